import type { CityLayout } from '../city/CityLayout.js';
import { EQUATOR_RADIUS } from '../ellipsoid.js';
import type { Paint } from './paintGround.js';
import type { Terrain } from './Relief.js';
import type { SamplePoints } from './SamplePoints.js';

/* Packs a tile's samples into textures. Those have a texel for each sample but the outermost. */

/** Nothing grows wild within this many metres of the city. */
const CITY_MARGIN = 150;

/** The colour, with the shoreline in alpha. */
export function colourTexels(
  { side }: SamplePoints,
  { r, g, b }: Paint,
  { coast }: Terrain,
  texelSize: number,
) {
  const texels = new Uint8ClampedArray(4 * (side - 2) ** 2);
  for (let j = 1, out = 0; j < side - 1; j++) {
    for (let at = j * side + 1; at < (j + 1) * side - 1; at++, out += 4) {
      texels[out] = 255 * r[at];
      texels[out + 1] = 255 * g[at];
      texels[out + 2] = 255 * b[at];
      texels[out + 3] = 127.5 + (127.5 * coast[at]) / texelSize;
    }
  }
  return texels;
}

/** How the ground's normal differs from the ellipsoid's, in Earth-centred axes, with `alpha` in alpha. */
export function tiltTexels(
  { side, x, y, z }: SamplePoints,
  { height, coast }: Terrain,
  alpha: Float64Array,
  texelSize: number,
) {
  const texels = new Uint8ClampedArray(4 * (side - 2) ** 2).fill(128);
  // Coarse samples average slopes away; steepening them again keeps mountains visible from orbit.
  const perMetre = Math.min(1 + texelSize / 2500, 5) / (2 * texelSize);
  for (let j = 1, out = 0; j < side - 1; j++) {
    for (let at = j * side + 1; at < (j + 1) * side - 1; at++, out += 4) {
      texels[out + 3] = 255 * alpha[at];
      if (coast[at] < 0) continue;
      // The ways to the next sample across and the next up, each then made as long as the slope that way.
      const acrossX = x[at + 1] - x[at];
      const acrossY = y[at + 1] - y[at];
      const acrossZ = z[at + 1] - z[at];
      const upX = x[at + side] - x[at];
      const upY = y[at + side] - y[at];
      const upZ = z[at + side] - z[at];
      const slopeAcross = perMetre * (Math.max(height[at + 1], 0) - Math.max(height[at - 1], 0));
      const slopeUp = perMetre * (Math.max(height[at + side], 0) - Math.max(height[at - side], 0));
      const across = slopeAcross / Math.sqrt(acrossX * acrossX + acrossY * acrossY + acrossZ * acrossZ);
      const up = slopeUp / Math.sqrt(upX * upX + upY * upY + upZ * upZ);
      const levelX = x[at] / EQUATOR_RADIUS;
      const levelY = y[at] / EQUATOR_RADIUS;
      const levelZ = z[at] / EQUATOR_RADIUS;
      const normalX = levelX - across * acrossX - up * upX;
      const normalY = levelY - across * acrossY - up * upY;
      const normalZ = levelZ - across * acrossZ - up * upZ;
      const toUnit = 1 / Math.sqrt(normalX * normalX + normalY * normalY + normalZ * normalZ);
      texels[out] = 128 + 127 * (normalX * toUnit - levelX);
      texels[out + 1] = 128 + 127 * (normalY * toUnit - levelY);
      texels[out + 2] = 128 + 127 * (normalZ * toUnit - levelZ);
    }
  }
  return texels;
}

/** The chances of some kind of thing, which are none at sea and in the city. */
export function chanceTexels(
  { side }: SamplePoints,
  chances: Float64Array,
  { coast, east, north }: Terrain,
  city: CityLayout,
) {
  const texels = new Float32Array((side - 2) ** 2);
  for (let j = 1, out = 0; j < side - 1; j++) {
    for (let at = j * side + 1; at < (j + 1) * side - 1; at++, out++)
      if (coast[at] >= 0 && city.distanceOutside(east[at], north[at]) > CITY_MARGIN)
        texels[out] = chances[at];
  }
  return texels;
}
