import type { CityLayout } from '../city/CityLayout.js';
import { EQUATOR_RADIUS } from '../ellipsoid.js';
import type { GroundPaint } from './GroundPaint.js';
import type { Terrain } from './Terrain.js';
import type { SamplePoints } from './SamplePoints.js';
import type { TileGrid } from './TileGrid.js';

/* Packs a tile's samples into the textures that ground.frag.glsl reads. Those have a texel for each sample but the outermost. */

/** Nothing grows wild within this many metres of the city. */
const CITY_MARGIN = 150;

/** Four fields, each from 0 to 1. */
function texelsOf(
  { side }: SamplePoints,
  r: Float64Array,
  g: Float64Array,
  b: Float64Array,
  a: Float64Array,
) {
  const texels = new Uint8ClampedArray(4 * (side - 2) ** 2);
  for (let j = 1, out = 0; j < side - 1; j++) {
    for (let at = j * side + 1; at < (j + 1) * side - 1; at++, out += 4) {
      texels[out] = 255 * r[at];
      texels[out + 1] = 255 * g[at];
      texels[out + 2] = 255 * b[at];
      texels[out + 3] = 255 * a[at];
    }
  }
  return texels;
}

/** The colour of open ground or of water, with the shoreline in alpha. */
export const colourTexels = (points: SamplePoints, { r, g, b, dry }: GroundPaint) =>
  texelsOf(points, r, g, b, dry);

/** The shares that the shader turns into sharp edges. */
export const coverTexels = (points: SamplePoints, { snow, rock, forest, lamps }: GroundPaint) =>
  texelsOf(points, snow, rock, forest, lamps);

/** The normal's parts along the tile's x axis, made level, and across that. Then the two horizons, if there are any. */
export function reliefTexels(
  grid: TileGrid,
  points: SamplePoints,
  { height, shore }: Terrain,
  horizons: readonly Float32Array[],
) {
  const { side, x, y, z } = points;
  const [axisX, axisY, axisZ] = grid.frame.elements;
  const texels = new Uint8ClampedArray(4 * (side - 2) ** 2);
  // Coarse samples average slopes away; steepening them again keeps mountains visible from orbit.
  const steepening = Math.min(1 + Math.sqrt(grid.spacing / 650), 5);
  for (let j = 1, out = 0; j < side - 1; j++) {
    for (let at = j * side + 1; at < (j + 1) * side - 1; at++, out += 4) {
      texels[out] = texels[out + 1] = 128;
      if (shore[at] < 0) continue;
      const upX = x[at] / EQUATOR_RADIUS;
      const upY = y[at] / EQUATOR_RADIUS;
      const upZ = z[at] / EQUATOR_RADIUS;
      const rising = axisX * upX + axisY * upY + axisZ * upZ;
      const toUnit = 1 / Math.sqrt(1 - rising * rising);
      // The second axis is the vertical crossed with the first.
      const secondX = upY * axisZ - upZ * axisY;
      const secondY = upZ * axisX - upX * axisZ;
      const secondZ = upX * axisY - upY * axisX;
      // The steps between the neighbours across and between those up, in the two axes. They are not at right angles.
      const acrossX = x[at + 1] - x[at - 1];
      const acrossY = y[at + 1] - y[at - 1];
      const acrossZ = z[at + 1] - z[at - 1];
      const alongX = x[at + side] - x[at - side];
      const alongY = y[at + side] - y[at - side];
      const alongZ = z[at + side] - z[at - side];
      const a = acrossX * axisX + acrossY * axisY + acrossZ * axisZ;
      const b = acrossX * secondX + acrossY * secondY + acrossZ * secondZ;
      const c = alongX * axisX + alongY * axisY + alongZ * axisZ;
      const d = alongX * secondX + alongY * secondY + alongZ * secondZ;
      const riseAcross = Math.max(height[at + 1], 0) - Math.max(height[at - 1], 0);
      const riseAlong = Math.max(height[at + side], 0) - Math.max(height[at - side], 0);
      const scale = steepening / (toUnit * (a * d - b * c));
      const first = scale * (riseAcross * d - riseAlong * b);
      const second = scale * (riseAlong * a - riseAcross * c);
      const toByte = 127 / Math.sqrt(1 + first * first + second * second);
      texels[out] = 128 - toByte * first;
      texels[out + 1] = 128 - toByte * second;
    }
  }
  horizons.forEach((sines, which) => {
    for (let at = 0; at < sines.length; at++) texels[4 * at + 2 + which] = 255 * sines[at];
  });
  return texels;
}

/** The chances of some kind of thing, which are none in water and in the city. */
export function chanceTexels(
  { side }: SamplePoints,
  chances: Float64Array,
  dry: Float64Array,
  { east, north }: Terrain,
  city: CityLayout,
) {
  const texels = new Float32Array((side - 2) ** 2);
  for (let j = 1, out = 0; j < side - 1; j++) {
    for (let at = j * side + 1; at < (j + 1) * side - 1; at++, out++)
      if (dry[at] >= 1 && city.distanceOutside(east[at], north[at]) > CITY_MARGIN) texels[out] = chances[at];
  }
  return texels;
}
