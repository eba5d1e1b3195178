import { Piecewise } from '../../precision/Piecewise.js';
import type { GlState } from './GlState.js';

/** The knots of a piecewise curve, in a uniform block. As plain uniforms they would take 64 of a material's 224 vectors. */
export class KnotBuffer {
  private buffer: WebGLBuffer | null = null;
  private readonly held = new Piecewise();

  constructor(private readonly state: GlState) {}

  bind(curve: Piecewise): void {
    const { gl } = this.state;
    this.state.bindUniformBlock((this.buffer ??= gl.createBuffer()));
    // New storage each time, so that the driver need not wait for draws that read the old.
    if (!curve.equals(this.held))
      gl.bufferData(gl.UNIFORM_BUFFER, this.held.copy(curve).knots, gl.DYNAMIC_DRAW);
  }

  dispose(): void {
    this.state.gl.deleteBuffer(this.buffer);
  }
}
