import glsl from '../../shaders/depth/viewDistance.glsl?raw';
import { MAX_SLICES } from '../precision/slices.js';

/**
 * GLSL for `float viewDistance(float depth)`, which turns a value from `DepthRenderer.depthTexture`
 * into metres along the view axis under any strategy. It also defines `float viewStep(float depth)`,
 * the buffer's resolution there in metres, and `bool isBackground(float depth)`.
 * Add `DepthRenderer.uniforms` to the material that uses it.
 */
export const viewDistanceGLSL: string = glsl;

/** The uniforms behind `viewDistanceGLSL`. */
export class DepthDecoder {
  readonly uniforms = {
    pdDecode: { value: new Float32Array(4) },
    pdSlices: { value: new Float32Array(3 * MAX_SLICES) },
    pdSpacing: { value: 0 },
    pdBackground: { value: 1 },
  };

  slice(index: number, count: number, atZero: number, atOne: number): void {
    this.set(0, count, 0, 0);
    const { value } = this.uniforms.pdSlices;
    value[3 * index] = 1 / atZero;
    value[3 * index + 1] = 1 / atOne;
    // In a thin slice float32 could not take this difference.
    value[3 * index + 2] = Math.abs(1 / atZero - 1 / atOne);
  }

  logarithmic(c: number, offset: number, log2Top: number): void {
    this.set(1, c, offset, log2Top);
  }

  linear(atZero: number, atOne: number): void {
    this.set(2, atZero, atOne - atZero, 0);
  }

  private set(kind: number, a: number, b: number, c: number): void {
    const { value } = this.uniforms.pdDecode;
    value[0] = kind;
    value[1] = a;
    value[2] = b;
    value[3] = c;
  }
}
