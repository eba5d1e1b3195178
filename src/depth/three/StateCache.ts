import { AdditiveBlending, AlwaysDepth, NoBlending, type WebGLRenderer } from 'three';

/** three.js skips GL calls that its record of the state says are needless. Changes made through here keep that record true. */
export class StateCache {
  private readonly gl: WebGL2RenderingContext;

  constructor(private readonly renderer: WebGLRenderer) {
    this.gl = renderer.getContext() as WebGL2RenderingContext;
  }

  useProgram(program: WebGLProgram): void {
    this.renderer.state.useProgram(program);
  }

  bindTexture(unit: number, texture: WebGLTexture | null): void {
    const { state } = this.renderer;
    state.activeTexture(this.gl.TEXTURE0 + unit);
    state.bindTexture(this.gl.TEXTURE_2D, texture as WebGLTexture);
  }

  setBlending(blending: 'none' | 'additive'): void {
    this.renderer.state.setBlending(blending === 'none' ? NoBlending : AdditiveBlending);
  }

  setPolygonOffset(factor: number, units: number): void {
    this.renderer.state.setPolygonOffset(true, factor, units);
  }

  setColourMask(writes: boolean): void {
    this.renderer.state.buffers.color.setMask(writes);
  }

  setDepthMask(writes: boolean): void {
    this.renderer.state.buffers.depth.setMask(writes);
  }

  setDepthTest(isOn: boolean): void {
    this.renderer.state.buffers.depth.setTest(isOn);
  }

  /** Lets every fragment of a triangle through, as it is. */
  passAllFragments(): void {
    const { gl } = this;
    const { state } = this.renderer;
    state.disable(gl.CULL_FACE);
    state.disable(gl.POLYGON_OFFSET_FILL);
    state.disable(gl.SAMPLE_ALPHA_TO_COVERAGE);
    state.buffers.depth.setFunc(AlwaysDepth);
  }

  setStencilMask(mask: number): void {
    this.renderer.state.buffers.stencil.setMask(mask);
  }

  setStencilFunc(func: number, reference: number, mask: number): void {
    this.renderer.state.buffers.stencil.setFunc(func, reference, mask);
  }

  setStencilOp(fail: number, depthFail: number, pass: number): void {
    this.renderer.state.buffers.stencil.setOp(fail, depthFail, pass);
  }

  /** Whether the stencil test is on whatever the materials say, as under a MaskPass. The lock cannot be read, so it is tried. */
  isStencilLocked(): boolean {
    this.renderer.state.buffers.stencil.setTest(false);
    return this.gl.isEnabled(this.gl.STENCIL_TEST);
  }

  /** Runs a task with the stencil test on and free to be set. Afterwards it is off, or locked as it was. */
  withStencilTest(task: () => void): void {
    const { gl } = this;
    const { stencil } = this.renderer.state.buffers;
    const read = (...names: number[]) =>
      names.map((name) => gl.getParameter(name)) as [number, number, number];
    const locked = this.isStencilLocked() && {
      func: read(gl.STENCIL_FUNC, gl.STENCIL_REF, gl.STENCIL_VALUE_MASK),
      op: read(gl.STENCIL_FAIL, gl.STENCIL_PASS_DEPTH_FAIL, gl.STENCIL_PASS_DEPTH_PASS),
    };
    stencil.setLocked(false);
    stencil.setTest(true);
    task();
    if (!locked) return stencil.setTest(false);
    stencil.setFunc(...locked.func);
    stencil.setOp(...locked.op);
    stencil.setLocked(true);
  }

  /** Runs a task with colour writes on, even if they are locked off, as they are while a MaskPass draws its mask. */
  withColourWrites(task: () => void): void {
    const { gl } = this;
    this.setColourMask(true);
    const [isWriting] = gl.getParameter(gl.COLOR_WRITEMASK) as boolean[];
    if (!isWriting) gl.colorMask(true, true, true, true);
    task();
    if (!isWriting) gl.colorMask(false, false, false, false);
  }
}
