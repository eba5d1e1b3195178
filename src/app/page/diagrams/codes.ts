import type { Storage } from '../../../library/lean.js';

/** The values that a depth buffer can hold, numbered in ascending order from 0. */
export interface Codes {
  /** The code of depth 1. */
  readonly last: number;
  /** The code of the value that a depth rounds to. */
  codeOf(depth: number): number;
  depthOf(code: number): number;
}

export function integerCodes(bits: number): Codes {
  const last = 2 ** bits - 1;
  return { last, codeOf: (depth) => Math.round(depth * last), depthOf: (code) => code / last };
}

const float = new Float32Array(1);
const floatBits = new Uint32Array(float.buffer);

/** Positive floats are in the order of their bits. */
export const FLOAT32_CODES: Codes = {
  last: 0x3f800000,
  codeOf(depth) {
    float[0] = Math.max(depth, 0);
    return floatBits[0];
  },
  depthOf(code) {
    floatBits[0] = code;
    return float[0];
  },
};

/** A float with so few bits that its values can be counted. It has subnormals, and is scaled so that its largest value is 1. */
export function toyFloatCodes(exponentBits: number, mantissaBits: number): Codes {
  const perOctave = 2 ** mantissaBits;
  const unscaled = Array.from({ length: 2 ** (exponentBits + mantissaBits) }, (_, code) => {
    const [exponent, mantissa] = [Math.floor(code / perOctave), code % perOctave];
    return exponent === 0 ? mantissa : (perOctave + mantissa) * 2 ** (exponent - 1);
  });
  const last = unscaled.length - 1;
  const depths = unscaled.map((value) => value / unscaled[last]);
  return {
    last,
    codeOf: (depth) =>
      depths.findIndex((value, code) => code === last || depth < (value + depths[code + 1]) / 2),
    depthOf: (code) => depths[code],
  };
}

export const codesOf = (storage: Storage): Codes =>
  storage.float ? FLOAT32_CODES : integerCodes(storage.bits);
