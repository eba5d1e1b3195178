/* The entry `/tools`: what a program that measures or teaches depth needs beside the library, as our app does. */
export { measureSnapping } from './buffers/measureSnapping.js';
export { findCoplanar } from './contacts/findCoplanar.js';
export { parseCoplanar } from './coplanar/Coplanar.js';
export { checkRange, logCurve } from './precision/curves.js';
export { floatSpacing, storageOf } from './precision/formats.js';
export { STRATEGY_PATHS } from './strategies/index.js';
export { DerivedMaterials } from './three/DerivedMaterials.js';
export { withChunks, type ShaderEdit } from './three/shaderSource.js';
export { isAboutCoplanar, WARNINGS } from './warnings.js';
