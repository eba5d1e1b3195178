import { hyperbolicCurve, type Curve, type Range } from './curves.js';

export const MAX_SLICES = 8;

/** One of `count` slices: a 1/z curve of its own, in an equal share of the depth buffer. */
export function sliceCurve(slice: Range, index: number, count: number): Curve {
  const own = hyperbolicCurve(slice);
  return {
    ...own,
    encode: (z) => (index + own.encode(z)) / count,
    decode: (d) => own.decode(d * count - index),
  };
}

/** The whole range in `MAX_SLICES` slices of equal ratio: the plan when all of it is occupied. */
export function evenlySlicedCurve({ near, far }: Range): Curve {
  const edge = (i: number) => near * (far / near) ** (i / MAX_SLICES);
  const at = (share: number) => {
    const i = Math.min(Math.max(Math.floor(share * MAX_SLICES), 0), MAX_SLICES - 1);
    return sliceCurve({ near: edge(i), far: edge(i + 1) }, i, MAX_SLICES);
  };
  return {
    near,
    far,
    reversed: false,
    encode: (z) => at(Math.log(z / near) / Math.log(far / near)).encode(z),
    decode: (d) => at(d).decode(d),
  };
}

/**
 * Fitted precision depends on what is in view, so charts and the probe state a scene: a subject
 * 1 km deep around `distance` (less when it is close), and something else in a second slice.
 */
export function assumedSubject(distance: number, range: Range): Range {
  return {
    near: Math.max(distance / 2, distance - 500, range.near),
    far: Math.min(distance * 2, distance + 500, range.far),
  };
}
