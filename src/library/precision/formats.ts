import { InputError } from '../../common/InputError.js';

export const DEPTH_FORMATS = ['d16', 'd24', 'd32f'] as const;
export type DepthFormat = (typeof DEPTH_FORMATS)[number];

/** The depth between two stored values; 0 for a float, where it varies. */
export const SPACINGS: Record<DepthFormat, number> = { d16: 1 / 0xffff, d24: 1 / 0xffffff, d32f: 0 };

/** How depths in [0, 1] are stored. */
export interface Storage {
  readonly float: boolean;
  readonly bits: number;
  /** The distance from `depth` to its neighbour above (+1) or below (−1). */
  spacing(depth: number, direction: number): number;
  /** The nearest value that can be stored. */
  round(depth: number): number;
}

const FLOAT32: Storage = {
  float: true,
  bits: 32,
  spacing(depth, direction) {
    let exponent = Math.floor(Math.log2(Math.abs(depth)));
    // Just below a power of two the floats are twice as dense.
    if (2 ** exponent > depth || (direction < 0 && 2 ** exponent === depth)) exponent--;
    return 2 ** (Math.max(exponent, -126) - 23);
  },
  round: Math.fround,
};

/** The storage of a named format, or of an integer buffer with 8 to 32 bits. */
export function storageOf(format: DepthFormat | number): Storage {
  if (format === 'd32f') return FLOAT32;
  const bits = typeof format === 'number' ? format : Number(format.slice(1));
  if (!Number.isInteger(bits) || bits < 8 || bits > 32) {
    throw new InputError(`bits "${format}" must be a whole number from 8 to 32.`);
  }
  const top = 2 ** bits - 1;
  return { float: false, bits, spacing: () => 1 / top, round: (depth) => Math.round(depth * top) / top };
}

/** The most by which float32 rounds a number, as a share of it. */
export const FLOAT32_ROUNDING = 2 ** -24;
/** Depth from a vertex shader passes through [−1, 1], where it is rounded however small it is. */
export const THROUGH_CLIP_SPACE = { distance: FLOAT32_ROUNDING, depth: FLOAT32_ROUNDING / 2 };

/** From a number of this size to the next float. Float32 has 23 bits of fraction, so at the Earth's radius it steps by 0.5 m. */
export const floatSpacing = (size: number, fractionBits = 23) =>
  size > 0 ? 2 ** (Math.floor(Math.log2(size)) - fractionBits) : 0;
