import { smoothstep } from '../../../common/maths.js';
import { wave } from '../planet/waveNoise.js';
import { OUTSKIRTS, type CityLayout } from './CityLayout.js';

/* What the houses on the hills and the ground under them must agree on. */

/** In metres of height. The roads on the hills follow these contour lines. */
const TERRACE = 52;

/** From 1 at the city's edge to 0 in open country. The hills are settled in hamlets. */
export const settlementAt = (city: CityLayout, x: number, y: number) =>
  smoothstep(
    OUTSKIRTS - 100,
    -300,
    city.distanceOutside(x, y) + 260 * (1 + wave(x / 910 + y / 2300) * wave(y / 830 - x / 1900)),
  ) ** 1.5;

/** In metres, on ground of this height and slope. */
export const toTerraceRoad = (height: number, slope: number) =>
  (TERRACE * Math.abs(((height / TERRACE) % 1) - 0.5)) / (slope + 1e-3);
