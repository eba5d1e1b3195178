import { hash } from '../common/maths.js';

const MASK = 1023;
/** Unit gradients, four floats apart. A lattice point picks one by a sum of its coordinates' hashes. */
const GRADIENTS = new Float32Array(4 * (MASK + 1));
for (let i = 0; i <= MASK; i++) {
  const z = 2 * hash(i, 1) - 1;
  const angle = 2 * Math.PI * hash(i, 2);
  const radius = Math.sqrt(1 - z * z);
  GRADIENTS.set([radius * Math.cos(angle), radius * Math.sin(angle), z], 4 * i);
}

const pick = (key: number) => (Math.imul(key ^ (key >>> 15), 0x85ebca6b) >>> 22) << 2;

/** Gradient noise with features one unit across, roughly in [−1, 1]. It does not repeat on a planet. */
export function noise(x: number, y: number, z: number): number {
  const i = Math.floor(x);
  const j = Math.floor(y);
  const k = Math.floor(z);
  x -= i;
  y -= j;
  z -= k;
  const i0 = Math.imul(i, 0x27d4eb2d);
  const j0 = Math.imul(j, 0x165667b1);
  const k0 = Math.imul(k, 0x3c6ef372);
  const i1 = (i0 + 0x27d4eb2d) | 0;
  const j1 = (j0 + 0x165667b1) | 0;
  const k1 = (k0 + 0x3c6ef372) | 0;
  const u = x * x * (3 - 2 * x);
  const v = y * y * (3 - 2 * y);
  const w = z * z * (3 - 2 * z);
  // Written out corner by corner: this is most of the time that the planet takes, and a call is not inlined.
  const g = GRADIENTS;
  const p = x - 1;
  const q = y - 1;
  const r = z - 1;
  let at = pick(i0 ^ j0 ^ k0);
  let a = g[at] * x + g[at + 1] * y + g[at + 2] * z;
  at = pick(i1 ^ j0 ^ k0);
  a += u * (g[at] * p + g[at + 1] * y + g[at + 2] * z - a);
  at = pick(i0 ^ j1 ^ k0);
  let b = g[at] * x + g[at + 1] * q + g[at + 2] * z;
  at = pick(i1 ^ j1 ^ k0);
  b += u * (g[at] * p + g[at + 1] * q + g[at + 2] * z - b);
  at = pick(i0 ^ j0 ^ k1);
  let c = g[at] * x + g[at + 1] * y + g[at + 2] * r;
  at = pick(i1 ^ j0 ^ k1);
  c += u * (g[at] * p + g[at + 1] * y + g[at + 2] * r - c);
  at = pick(i0 ^ j1 ^ k1);
  let d = g[at] * x + g[at + 1] * q + g[at + 2] * r;
  at = pick(i1 ^ j1 ^ k1);
  d += u * (g[at] * p + g[at + 1] * q + g[at + 2] * r - d);
  a += v * (b - a);
  c += v * (d - c);
  return 1.8 * (a + w * (c - a));
}

/** How much of an octave to keep when sampling every `spacing`: none once it would alias. */
export const octaveWeight = (size: number, spacing: number) => Math.min(size / spacing - 1, 1);

/**
 * Octaves of noise from `size` down to `spacing`, each `ratio` times finer and `gain` times as strong.
 * Only those from `below` down to just above `above` are summed, so that the sum can be made in two parts.
 */
export function fractal(
  x: number,
  y: number,
  z: number,
  size: number,
  spacing: number,
  gain: number,
  ratio = 2.3,
  below = Infinity,
  above = 0,
): number {
  let sum = 0;
  for (let amplitude = 1; size > spacing && size > above; size /= ratio, amplitude *= gain) {
    if (size > below) continue;
    const scale = 1 / size;
    sum += amplitude * Math.min(size / spacing - 1, 1) * noise(x * scale, y * scale, z * scale);
  }
  return sum;
}
