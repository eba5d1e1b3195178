import { hash } from '../../common/maths.js';

const GRADIENT_COUNT = 1024;
/** Unit gradients, four floats apart. A lattice point picks one by the hashes of its coordinates. */
const GRADIENTS = new Float32Array(4 * GRADIENT_COUNT);
for (let i = 0; i < GRADIENT_COUNT; i++) {
  const z = 2 * hash(i, 1) - 1;
  const angle = 2 * Math.PI * hash(i, 2);
  const radius = Math.sqrt(1 - z * z);
  GRADIENTS.set([radius * Math.cos(angle), radius * Math.sin(angle), z], 4 * i);
}

/** The x, y and z of many points. */
export type Coordinates = readonly [Float64Array, Float64Array, Float64Array];

/** The gradients at the eight corners of one cell of the lattice. */
const cell = new Float64Array(24);

/** 32 random bits for one of the eight corners of a cell of the lattice. The highest are the best mixed. */
export function cornerBits(i: number, j: number, k: number, corner: number): number {
  const key =
    Math.imul(i + (corner & 1), 0x27d4eb2d) ^
    Math.imul(j + ((corner >> 1) & 1), 0x165667b1) ^
    Math.imul(k + (corner >> 2), 0x3c6ef372);
  return Math.imul(key ^ (key >>> 15), 0x85ebca6b);
}

function loadCell(i: number, j: number, k: number): void {
  for (let corner = 0; corner < 8; corner++) {
    const at = (cornerBits(i, j, k, corner) >>> 22) << 2;
    cell[3 * corner] = GRADIENTS[at];
    cell[3 * corner + 1] = GRADIENTS[at + 1];
    cell[3 * corner + 2] = GRADIENTS[at + 2];
  }
}

/**
 * Adds gradient noise, roughly from −`amplitude` to `amplitude`, with features 1 / `scale` across. It does not
 * repeat on a planet. This is much of the time that the planet takes, so it works on many points in one call,
 * and neighbours in one cell share its gradients.
 */
export function addNoise(points: Coordinates, scale: number, amplitude: number, sums: Float64Array): void {
  const xs = points[0];
  const ys = points[1];
  const zs = points[2];
  const g = cell;
  let i = NaN;
  let j = NaN;
  let k = NaN;
  for (let at = 0; at < sums.length; at++) {
    const scaledX = xs[at] * scale;
    const scaledY = ys[at] * scale;
    const scaledZ = zs[at] * scale;
    if (Math.floor(scaledX) !== i || Math.floor(scaledY) !== j || Math.floor(scaledZ) !== k) {
      i = Math.floor(scaledX);
      j = Math.floor(scaledY);
      k = Math.floor(scaledZ);
      loadCell(i | 0, j | 0, k | 0);
    }
    // From the cell's least corner, and from its greatest.
    const x = scaledX - i;
    const y = scaledY - j;
    const z = scaledZ - k;
    const p = x - 1;
    const q = y - 1;
    const r = z - 1;
    const u = x * x * (3 - 2 * x);
    const v = y * y * (3 - 2 * y);
    const w = z * z * (3 - 2 * z);
    // Along each of the four edges in x, then between those in y, then in z.
    let a = g[0] * x + g[1] * y + g[2] * z;
    a += u * (g[3] * p + g[4] * y + g[5] * z - a);
    let b = g[6] * x + g[7] * q + g[8] * z;
    b += u * (g[9] * p + g[10] * q + g[11] * z - b);
    let c = g[12] * x + g[13] * y + g[14] * r;
    c += u * (g[15] * p + g[16] * y + g[17] * r - c);
    let d = g[18] * x + g[19] * q + g[20] * r;
    d += u * (g[21] * p + g[22] * q + g[23] * r - d);
    a += v * (b - a);
    c += v * (d - c);
    sums[at] += amplitude * 1.8 * (a + w * (c - a));
  }
}

const onePoint = [new Float64Array(1), new Float64Array(1), new Float64Array(1)] as const;
const oneSum = new Float64Array(1);

/** The same noise at one point, with features one unit across. */
export function noise(x: number, y: number, z: number): number {
  onePoint[0][0] = x;
  onePoint[1][0] = y;
  onePoint[2][0] = z;
  oneSum[0] = 0;
  addNoise(onePoint, 1, 1, oneSum);
  return oneSum[0];
}

/** How much of an octave to keep when sampling every `spacing`: none once it would alias. */
export const octaveWeight = (size: number, spacing: number) => Math.min(size / spacing - 1, 1);

/** Octaves of noise from `size` down to `finest`, each `ratio` times finer and `gain` times as strong. */
export interface Fractal {
  readonly size: number;
  readonly finest: number;
  readonly gain: number;
  readonly ratio?: number;
}

/** Adds the octaves from `below` down to just above `above`, so that a fractal can be summed in two parts. */
export function addOctaves(
  points: Coordinates,
  { size, finest, gain, ratio = 2.3 }: Fractal,
  sums: Float64Array,
  below = Infinity,
  above = 0,
): void {
  for (let amplitude = 1; size > finest && size > above; size /= ratio, amplitude *= gain)
    if (size <= below) addNoise(points, 1 / size, amplitude * octaveWeight(size, finest), sums);
}
