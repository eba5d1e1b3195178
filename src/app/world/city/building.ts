/* What a builder needs for the city. It is loaded when the city first comes into view. */
export { buildCityChunk } from './buildCityChunk.js';
export { castFarShadows, castNearShadows } from './castShadows.js';
