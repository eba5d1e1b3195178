import { InputError } from '../../common/InputError.js';

/** The near and far planes, in metres. */
export interface Range {
  readonly near: number;
  readonly far: number;
}

/** A monotonic map between view distance, from `near` to `far`, and depth in [0, 1]. */
export interface Curve extends Range {
  /** True when depth falls with distance. */
  readonly reversed: boolean;
  encode(distance: number): number;
  decode(depth: number): number;
}

export function checkRange({ near, far }: Range): void {
  if (!(near > 0 && Number.isFinite(near))) throw new InputError(`near ${near} must be greater than 0.`);
  if (!(far > near && Number.isFinite(far))) {
    throw new InputError(`far ${far} must be finite and greater than near (${near}).`);
  }
}

/** What the hardware does by itself: depth is linear in 1/z. */
export function hyperbolicCurve({ near, far }: Range): Curve {
  return {
    near,
    far,
    reversed: false,
    encode: (z) => (far * (z - near)) / (z * (far - near)),
    decode: (d) => 1 / ((1 - d) / near + d / far),
  };
}

/** 1 at near and 0 at far, which may be infinite. */
export function reversedCurve({ near, far }: Range): Curve {
  return {
    near,
    far,
    reversed: true,
    encode: (z) => (near / z - near / far) / (1 - near / far),
    decode: (d) => 1 / (d / near + (1 - d) / far),
  };
}

export function linearCurve({ near, far }: Range): Curve {
  return {
    near,
    far,
    reversed: false,
    encode: (z) => (z - near) / (far - near),
    decode: (d) => near + d * (far - near),
  };
}

/**
 * log(c·z + offset) / log(c·far + offset), the form that every published log curve takes.
 * It is 0 at z = (1 − offset) / c, so nothing nearer can be drawn, whatever the near plane.
 */
export function logCurve({ near, far }: Range, c: number, offset: number): Curve {
  const zero = (1 - offset) / c;
  if (zero >= far) {
    throw new InputError(`c=${c} with offset=${offset} starts at ${zero} m, beyond far (${far}). Raise c.`);
  }
  const top = Math.log(c * far + offset);
  return {
    near: offset === 0 && Math.abs(zero / near - 1) < 1e-12 ? near : Math.max(near, zero),
    far,
    reversed: false,
    encode: (z) => Math.log(c * z + offset) / top,
    decode: (d) => (Math.exp(d * top) - offset) / c,
  };
}
