export const DEGREE = Math.PI / 180;

export const clamp = (x: number, low: number, high: number) => (x < low ? low : x > high ? high : x);
export const mix = (a: number, b: number, t: number) => a + (b - a) * t;

export const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function smoothstep(from: number, to: number, x: number): number {
  const t = clamp((x - from) / (to - from), 0, 1);
  return t * t * (3 - 2 * t);
}

/** A repeatable number in [0, 1) for up to three integers. */
export function hash(a: number, b = 0, c = 0): number {
  let h = Math.imul(a, 0x27d4eb2d) ^ Math.imul(b, 0x165667b1) ^ Math.imul(c + 1, 0x9e3779b1);
  h = Math.imul(h ^ (h >>> 15), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return ((h ^ (h >>> 16)) >>> 0) / 2 ** 32;
}

/** A repeatable stream of random choices. */
export class Random {
  private readonly seed: number;
  private drawn = 0;

  constructor(a: number, b = 0, c = 0) {
    this.seed = hash(a, b, c) * 2 ** 32;
  }

  between(low = 0, high = 1): number {
    return mix(low, high, hash(this.seed, this.drawn++));
  }

  chance(probability: number): boolean {
    return this.between() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.between(0, choices.length))];
  }
}
