import type { DepthFormat } from './precision/formats.js';
import { Intervals } from './precision/Intervals.js';
import { Piecewise } from './precision/Piecewise.js';
import { Projection } from './Projection.js';
import type { ShaderPatch } from './shaders/ShaderPatch.js';

/** In place of a decoder's id: a piecewise curve that is linear in distance. viewDistance.glsl has the same number. */
export const PIECEWISE_LINEAR = -1;

/**
 * What the values in a depth buffer mean. A strategy's shaders write the depth; this says how to read it back,
 * which every frame does to leave stock depth in its destination. A strategy either has a `decoder`, and gives it
 * its numbers with `setParameters`, or follows a piecewise curve, whose knots are here.
 */
export class Encoding {
  /** The buffer's, as asked for. */
  format: DepthFormat = 'd24';
  /** Its curve, for a fragment shader. Null if the values are stock depth. */
  perPixel: ShaderPatch | null = null;
  readonly projection = new Projection();
  /** The projection's planes, which a strategy may move. */
  near = 0;
  far = 0;
  /** The depth where nothing was drawn. */
  background = 1;
  /** The decoder's id, and up to three numbers. Shaders get them as `pdCurve` and `pdDecode`. */
  readonly parameters = new Float32Array(4);
  /** Unused by a strategy that has a decoder. */
  readonly curve = new Piecewise();
  /** For `fitted`: the stretches of distance that have slices of their own. */
  readonly slices = new Intervals();

  /** Starts a frame, once `projection` has been read. */
  reset(format: DepthFormat, perPixel: ShaderPatch | null, isReversed: boolean, decoderId: number): void {
    this.format = format;
    this.perPixel = perPixel;
    this.near = this.projection.near;
    this.background = isReversed ? 0 : 1;
    this.parameters.set([decoderId, 0, 0, 0]);
    this.slices.count = 0;
    this.setFar(this.projection.far);
  }

  /** Moves the far plane, and makes `curve` one segment of 1/z that ends there. */
  setFar(far: number): void {
    this.far = far;
    this.curve.start(this.near, 1 - this.background).to(far, this.background);
  }

  setDecoder(id: number): void {
    this.parameters[0] = id;
  }

  /** These reach the strategy's patch as `pdCurve.yzw`, and its decoder as `pdDecode.yzw`. */
  setParameters(y: number, z = 0, w = 0): void {
    this.parameters.set([y, z, w], 1);
  }

  copy(other: Encoding): void {
    this.format = other.format;
    this.perPixel = other.perPixel;
    this.projection.copy(other.projection);
    this.near = other.near;
    this.far = other.far;
    this.background = other.background;
    this.parameters.set(other.parameters);
    this.curve.copy(other.curve);
    this.slices.copy(other.slices);
  }

  /** Whether a later frame could have the same, once its strategy has filled that in. */
  canBeContinuedBy(later: Encoding): boolean {
    return this.perPixel === later.perPixel && this.projection.matches(later.projection);
  }

  equals(other: Encoding): boolean {
    if (!this.perPixel || !other.perPixel) return this.perPixel === other.perPixel;
    return (
      this.projection.matches(other.projection) &&
      this.parameters.every((value, i) => value === other.parameters[i]) &&
      this.curve.equals(other.curve)
    );
  }
}
