import { Piecewise } from '../precision/Piecewise.js';
import type { GlState } from './GlState.js';

/** The knots of a piecewise curve, in a uniform block. As plain uniforms they would take 64 of a material's 224 vectors. */
export class KnotBuffer {
  private buffer: WebGLBuffer | null = null;
  private readonly held = new Piecewise();
  private heldFor: object | null = null;

  constructor(private readonly state: GlState) {}

  /** `frame` stands for a frame during which the curve does not change, so that it is compared only once. */
  bind(curve: Piecewise, frame: object | null = null): void {
    const { gl } = this.state;
    this.state.bindUniformBlock((this.buffer ??= gl.createBuffer()));
    if (frame && frame === this.heldFor) return;
    this.heldFor = frame;
    // New storage each time, so that the driver need not wait for draws that read the old.
    if (!curve.equals(this.held))
      gl.bufferData(gl.UNIFORM_BUFFER, this.held.copy(curve).knots, gl.DYNAMIC_DRAW);
  }

  dispose(): void {
    this.state.gl.deleteBuffer(this.buffer);
  }
}
