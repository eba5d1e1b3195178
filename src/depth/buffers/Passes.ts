import { AlwaysDepth, NoBlending, type WebGLRenderer } from 'three';
import common from '../../../shaders/depth/common.glsl?raw';
import handBack from '../../../shaders/depth/passes/handBack.frag.glsl?raw';
import stockDepth from '../../../shaders/depth/passes/stockDepth.glsl?raw';
import takeOver from '../../../shaders/depth/passes/takeOver.frag.glsl?raw';
import { viewDistanceGLSL, type Encoding } from '../Encoding.js';
import type { Lens } from '../Lens.js';
import { ProgramUniforms } from '../shaders/ProgramUniforms.js';

const HEAD = '#version 300 es\nprecision highp float;\nprecision highp int;\n';
const TRIANGLE =
  'void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }';
const UNITS = ['colours', 'depths', 'stocks'] as const;

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Depth that a frame left, and how it is handed to the destination. */
export interface Held {
  readonly texture: WebGLTexture | null;
  readonly encoding: Encoding;
  /** The projection whose stock depth the destination gets. */
  readonly lens: Lens;
  readonly viewport: Float32Array;
  /** See stockDepth.glsl. */
  readonly stockStep: Float32Array;
}

/**
 * Full-screen passes into whatever framebuffer is bound, within its scissor. They go round three.js's
 * `render`, which would count them, resolve the target and fire callbacks, but keep its state cache true.
 */
export class Passes {
  readonly gl: WebGL2RenderingContext;
  private readonly programs = new Map<string, { program: WebGLProgram; uniforms: ProgramUniforms }>();
  private vertices: WebGLVertexArrayObject | null = null;

  constructor(readonly renderer: WebGLRenderer) {
    this.gl = renderer.getContext() as WebGL2RenderingContext;
  }

  /** Copies colours, and depth as stock three.js would have written it. Either may be left out. */
  handBack(size: Size, colours: WebGLTexture | null, held: Held | null): void {
    const key = !held ? 'colour' : colours ? 'both' : 'depth';
    const uniforms =
      this.use(key) ??
      this.link(
        key,
        colours ? '#define COLOUR' : '',
        held ? `#define DEPTH\n${viewDistanceGLSL}${stockDepth}` : '',
        handBack,
      );
    if (colours) this.bind('colours', colours);
    if (held) this.setHeld(uniforms, held);
    this.draw(size, colours !== null, held !== null);
  }

  /** `source` and `worth` are explained in takeOver.frag.glsl. */
  takeOver(
    size: Size,
    into: Encoding,
    held: Held,
    stocks: WebGLTexture | null,
    source: number,
    worth: number,
  ): void {
    const key = `into ${into.perPixel?.key}`;
    const uniforms =
      this.use(key) ??
      this.link(
        key,
        viewDistanceGLSL,
        stockDepth,
        into.perPixel ? common + into.perPixel.glsl : '#define STOCK',
        takeOver,
      );
    uniforms.setEncoding(into, 0);
    this.setHeld(uniforms, held);
    this.bind('stocks', stocks);
    this.gl.uniform1f(uniforms.at('source'), source);
    this.gl.uniform1i(uniforms.at('held'), worth);
    this.draw(size, false, true);
  }

  use(key: string): ProgramUniforms | undefined {
    const linked = this.programs.get(key);
    if (linked) this.renderer.state.useProgram(linked.program);
    return linked?.uniforms;
  }

  link(key: string, ...fragment: string[]): ProgramUniforms {
    const { gl } = this;
    const program = gl.createProgram();
    for (const [type, source] of [
      [gl.VERTEX_SHADER, TRIANGLE],
      [gl.FRAGMENT_SHADER, fragment.join('\n')],
    ] as const) {
      const shader = gl.createShader(type) as WebGLShader;
      gl.shaderSource(shader, HEAD + source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      gl.deleteShader(shader);
    }
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost())
      throw new Error(`planet-depth could not compile its "${key}" pass: ${gl.getProgramInfoLog(program)}`);
    const uniforms = new ProgramUniforms(gl, program);
    this.programs.set(key, { program, uniforms });
    this.use(key);
    UNITS.forEach((name, unit) => gl.uniform1i(uniforms.at(name), unit));
    return uniforms;
  }

  bind(name: (typeof UNITS)[number], texture: WebGLTexture | null): void {
    const { gl, renderer } = this;
    renderer.state.activeTexture(gl.TEXTURE0 + UNITS.indexOf(name));
    renderer.state.bindTexture(gl.TEXTURE_2D, texture as WebGLTexture);
  }

  /** With `asSet`, blending and the stencil test are left as the caller has them. */
  draw({ width, height }: Size, writesColour: boolean, writesDepth: boolean, asSet = false): void {
    const { gl } = this;
    const { state } = this.renderer;
    const { color, depth } = state.buffers;
    // three.js may have been told to lock the stencil test on.
    const isMasked = !asSet && gl.isEnabled(gl.STENCIL_TEST);
    const viewport = gl.getParameter(gl.VIEWPORT) as Int32Array;
    const vertices = gl.getParameter(gl.VERTEX_ARRAY_BINDING) as WebGLVertexArrayObject | null;
    if (isMasked) gl.disable(gl.STENCIL_TEST);
    if (!asSet) state.setBlending(NoBlending);
    state.disable(gl.CULL_FACE);
    state.disable(gl.POLYGON_OFFSET_FILL);
    state.disable(gl.SAMPLE_ALPHA_TO_COVERAGE);
    color.setMask(writesColour);
    depth.setMask(true);
    depth.setFunc(AlwaysDepth);
    depth.setTest(writesDepth);
    gl.viewport(0, 0, width, height);
    gl.bindVertexArray((this.vertices ??= gl.createVertexArray()));
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    gl.bindVertexArray(vertices);
    gl.viewport(viewport[0], viewport[1], viewport[2], viewport[3]);
    color.setMask(true);
    depth.setTest(true);
    if (isMasked) gl.enable(gl.STENCIL_TEST);
  }

  /** Leaves both bindings, and three.js's record of them, on one framebuffer. */
  blit(
    from: WebGLFramebuffer | null,
    to: WebGLFramebuffer | null,
    { width, height }: Size,
    mask: number,
  ): void {
    const { gl } = this;
    const bound = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, from);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, to);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, mask, gl.NEAREST);
    gl.bindFramebuffer(gl.FRAMEBUFFER, bound);
  }

  /** After a lost context there is nothing left to delete. */
  dispose(isLost: boolean): void {
    for (const { program } of isLost ? [] : this.programs.values()) this.gl.deleteProgram(program);
    if (!isLost) this.gl.deleteVertexArray(this.vertices);
    this.programs.clear();
    this.vertices = null;
  }

  private setHeld(uniforms: ProgramUniforms, { texture, encoding, lens, viewport, stockStep }: Held): void {
    const { gl } = this;
    const { curve } = encoding;
    this.bind('depths', texture);
    gl.uniform4fv(uniforms.at('pdDecode'), encoding.family);
    gl.uniform4fv(uniforms.at('pdSlices'), curve.knots, 0, 4 * ((curve.segments + 2) >> 1));
    gl.uniform1i(uniforms.at('pdSliceCount'), curve.segments);
    gl.uniform1f(uniforms.at('pdBackground'), encoding.background);
    gl.uniform4fv(uniforms.at('viewport'), viewport);
    gl.uniform3fv(uniforms.at('stockStep'), stockStep);
    if (encoding.perPixel) uniforms.setLens('heldLens', lens);
    else gl.uniform4f(uniforms.at('heldLens'), 0, 0, 0, 0);
  }
}
