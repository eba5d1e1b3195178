import { FARTHEST } from '../../precision/Piecewise.js';
import type { Encoding } from '../Encoding.js';
import type { Lens } from '../Lens.js';

/** The uniforms of one linked program that are ours. A value that it already has is not sent again. */
export class ProgramUniforms {
  /** The frame whose encoding it holds. */
  frame = -1;
  private readonly locations = new Map<string, WebGLUniformLocation | null>();
  /** Those that may change from one draw to the next, with their last values. */
  readonly eye: Vec4;
  readonly line: Vec4;
  readonly offset: Vec4;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly program: WebGLProgram,
  ) {
    [this.eye, this.line, this.offset] = ['pdEye', 'pdLine', 'pdOffset'].map(
      (name) => new Vec4(gl, this.at(name)),
    );
  }

  at(name: string): WebGLUniformLocation | null {
    let location = this.locations.get(name);
    if (location === undefined)
      this.locations.set(name, (location = this.gl.getUniformLocation(this.program, name)));
    return location;
  }

  /** What common.glsl declares. `lowestZ` is where clip z / w starts: 0 with clip control, else −1. */
  setEncoding({ near, far, background, family, curve, lens }: Encoding, lowestZ: number): void {
    const { gl } = this;
    gl.uniform4f(this.at('pdRange'), near, Math.min(far, FARTHEST), background, lowestZ);
    gl.uniform4fv(this.at('pdFamily'), family);
    this.setLens('pdLens', lens);
    if (!this.at('pdKnots')) return;
    gl.uniform1i(this.at('pdSegments'), curve.segments);
    gl.uniform4fv(this.at('pdKnots'), curve.knots, 0, 4 * ((curve.segments + 2) >> 1));
  }

  setLens(name: string, { tiltX, tiltY, slope, offset }: Lens): void {
    this.gl.uniform4f(this.at(name), tiltX, tiltY, slope, offset);
  }
}

class Vec4 {
  private readonly held = new Float32Array(4);

  constructor(
    private readonly gl: WebGL2RenderingContext,
    readonly location: WebGLUniformLocation | null,
  ) {}

  /** Through typed arrays, because passing numbers one by one would box them on every draw. */
  set(value: Float32Array): void {
    const { held } = this;
    if (held[0] === value[0] && held[1] === value[1] && held[2] === value[2] && held[3] === value[3]) return;
    for (let i = 0; i < 4; i++) held[i] = value[i];
    this.gl.uniform4fv(this.location, value);
  }
}
