import glsl from '../../shaders/depth/viewDistance.glsl?raw';
import type { DepthFormat } from '../precision/formats.js';
import { Intervals } from '../precision/Intervals.js';
import { Piecewise } from '../precision/Piecewise.js';
import { Lens } from './Lens.js';
import type { ShaderPatch } from './shaders/ShaderPatch.js';

/**
 * GLSL for `float viewDistance(float depth)`, which turns a value from `DepthRenderer.depthTexture`
 * into metres along the view axis under any strategy. It also defines `float viewStep(float depth)`,
 * the buffer's resolution there in metres, and `bool isBackground(float depth)`.
 * Add `DepthRenderer.uniforms` to the material that uses it.
 */
export const viewDistanceGLSL: string = glsl;

/** The families of curve, numbered as in viewDistance.glsl. */
const Family = { piecewise: 0, logarithmic: 1, linear: 2 } as const;

/** What the values in a depth buffer mean. A strategy fills one in for each frame. */
export class Encoding {
  /** The buffer's, as asked for. */
  format: DepthFormat = 'd24';
  /** Its curve, for a fragment shader. Null if the values are stock depth. */
  perPixel: ShaderPatch | null = null;
  readonly lens = new Lens();
  /** The lens's planes, which a strategy may move. */
  near = 0;
  far = 0;
  /** The depth where nothing was drawn. */
  background = 1;
  /** `pdDecode`: the family, and its three parameters. */
  readonly family = new Float32Array(4);
  readonly curve = new Piecewise();
  /** For `fitted`: the stretches of distance that have slices of their own. */
  readonly slices = new Intervals();

  /** Depth follows `curve`, whose knots the caller then sets. */
  piecewise(): Piecewise {
    this.set(Family.piecewise, 0, 0, 0);
    return this.curve;
  }

  /** depth = log2(c·z + offset) / log2Top */
  logarithmic(c: number, offset: number, log2Top: number): void {
    this.set(Family.logarithmic, c, offset, log2Top);
  }

  linear(): void {
    this.set(Family.linear, this.near, this.far - this.near, 0);
  }

  copy(other: Encoding): void {
    this.format = other.format;
    this.perPixel = other.perPixel;
    Object.assign(this.lens, other.lens);
    this.near = other.near;
    this.far = other.far;
    this.background = other.background;
    this.family.set(other.family);
    this.curve.copy(other.curve);
    this.slices.copy(other.slices);
  }

  equals(other: Encoding): boolean {
    if (!this.perPixel || !other.perPixel) return this.perPixel === other.perPixel;
    return (
      this.lens.matches(other.lens) &&
      this.family.every((value, i) => value === other.family[i]) &&
      this.curve.equals(other.curve)
    );
  }

  private set(family: number, a: number, b: number, c: number): void {
    this.family[0] = family;
    this.family[1] = a;
    this.family[2] = b;
    this.family[3] = c;
    this.curve.start(this.near, 1 - this.background).to(this.far, this.background);
  }
}
