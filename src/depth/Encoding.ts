import glsl from '../../shaders/depth/viewDistance.glsl?raw';
import type { DepthFormat } from '../precision/formats.js';
import { Intervals } from '../precision/Intervals.js';
import { Piecewise } from '../precision/Piecewise.js';
import { Projection } from './Projection.js';
import type { ShaderPatch } from './shaders/ShaderPatch.js';

/**
 * GLSL for `float viewDistance(float depth)`, which turns a value from `DepthRenderer.depthTexture`
 * into metres along the view axis under any strategy. It also defines `float viewStep(float depth)`,
 * the buffer's resolution there in metres, and `bool isBackground(float depth)`.
 * Add `DepthRenderer.uniforms` to the material that uses it.
 */
export const viewDistanceGLSL: string = glsl;

/** The families of curve that can be decoded, numbered as in viewDistance.glsl. */
const Family = { piecewise: 0, logarithmic: 1, linear: 2 } as const;

/**
 * What the values in a depth buffer mean. A strategy's shaders write the depth; this says how to read it back,
 * which every frame does to leave stock depth in its destination. So in `begin`, a strategy must call the
 * one of the `use…` methods that matches its shaders.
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
  /** The family, and up to three numbers that it needs. Shaders get them as `pdCurve` and `pdDecode`. */
  readonly parameters = new Float32Array(4);
  readonly curve = new Piecewise();
  /** For `fitted`: the stretches of distance that have slices of their own. */
  readonly slices = new Intervals();

  /** Depth follows `curve`. That starts as one segment of 1/z from near to far, and the caller may set other knots. */
  usePiecewise(): Piecewise {
    this.use(Family.piecewise);
    return this.curve;
  }

  /** depth = log2(c·z + offset) / log2Top */
  useLogarithm(c: number, offset: number, log2Top: number): void {
    this.use(Family.logarithmic, c, offset, log2Top);
  }

  /** depth = (z − near) / (far − near) */
  useLinear(): void {
    this.use(Family.linear, this.near, this.far - this.near);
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

  equals(other: Encoding): boolean {
    if (!this.perPixel || !other.perPixel) return this.perPixel === other.perPixel;
    return (
      this.projection.matches(other.projection) &&
      this.parameters.every((value, i) => value === other.parameters[i]) &&
      this.curve.equals(other.curve)
    );
  }

  private use(family: number, a = 0, b = 0, c = 0): void {
    this.parameters.set([family, a, b, c]);
    this.curve.start(this.near, 1 - this.background).to(this.far, this.background);
  }
}
