import { cornerBits, type Coordinates } from '../noise.js';

/** Like the sine of so many turns, from two parabolas. Its slope is continuous, and it is several times as fast. */
export function wave(turns: number): number {
  const t = turns - Math.floor(turns + 0.5);
  return 8 * t * (1 - 2 * Math.abs(t));
}

/**
 * The phases at the eight corners of one cell of the lattice, in turns. Each is 0 or a half, so the stripes stay the same
 * where the direction turns right round, as it does across a crest.
 */
const phases = new Float64Array(8);

function loadCell(i: number, j: number, k: number): void {
  for (let corner = 0; corner < 8; corner++) phases[corner] = (cornerBits(i, j, k, corner) >>> 31) / 2;
}

/** Where the waves of a cell cancel to less than this, the stripes fade out instead of twisting. */
const FADING_LENGTH = 0.24;

/**
 * Phasor noise (Tricard and others, 2019): stripes that run across a given direction, and fork now and then. Each corner
 * of a lattice sends out a wave, and their sum is scaled to unit length. `directions` are in waves to a cell.
 */
export function waveNoise(
  points: Coordinates,
  cellSize: number,
  directions: Coordinates,
  cosines: Float64Array,
  sines: Float64Array,
): void {
  const [xs, ys, zs] = points;
  const [alongX, alongY, alongZ] = directions;
  const scale = 1 / cellSize;
  let i = NaN;
  let j = NaN;
  let k = NaN;
  for (let at = 0; at < cosines.length; at++) {
    const scaledX = xs[at] * scale;
    const scaledY = ys[at] * scale;
    const scaledZ = zs[at] * scale;
    if (Math.floor(scaledX) !== i || Math.floor(scaledY) !== j || Math.floor(scaledZ) !== k) {
      i = Math.floor(scaledX);
      j = Math.floor(scaledY);
      k = Math.floor(scaledZ);
      loadCell(i | 0, j | 0, k | 0);
    }
    const x = scaledX - i;
    const y = scaledY - j;
    const z = scaledZ - k;
    const u = x * x * (3 - 2 * x);
    const v = y * y * (3 - 2 * y);
    const w = z * z * (3 - 2 * z);
    const a = alongX[at];
    const b = alongY[at];
    const c = alongZ[at];
    const fromCorner = a * x + b * y + c * z;
    let cos = 0;
    let sin = 0;
    // The two ends of each of the four edges in x.
    for (let edge = 0; edge < 4; edge++) {
      const north = edge & 1;
      const top = edge >> 1;
      const weight = (1 - v + north * (2 * v - 1)) * (1 - w + top * (2 * w - 1));
      const start = fromCorner - north * b - top * c;
      const first = start + phases[2 * edge];
      const second = start - a + phases[2 * edge + 1];
      cos += weight * ((1 - u) * wave(first + 0.25) + u * wave(second + 0.25));
      sin += weight * ((1 - u) * wave(first) + u * wave(second));
    }
    const toUnit = 1 / Math.sqrt(cos * cos + sin * sin + FADING_LENGTH * FADING_LENGTH);
    cosines[at] = cos * toUnit;
    sines[at] = sin * toUnit;
  }
}
