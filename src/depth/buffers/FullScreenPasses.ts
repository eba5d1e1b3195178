import type { WebGLRenderer } from 'three';
import { ProgramUniforms } from '../shaders/ProgramUniforms.js';
import type { StateCache } from '../three/StateCache.js';

const HEADER = '#version 300 es\nprecision highp float;\nprecision highp int;\n';
const FULL_SCREEN_TRIANGLE =
  'void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }';
/** The samplers of all passes, in the order of their texture units. */
const SAMPLERS = ['colours', 'strategyDepths', 'destinationDepths'] as const;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface PassOptions {
  readonly writesColour?: boolean;
  readonly writesDepth?: boolean;
  /** Leaves blending and the stencil test as the caller has set them. Otherwise both are off. */
  readonly usesStencil?: boolean;
}

/**
 * Draws full-screen passes into whatever framebuffer is bound, within its scissor. They go round three.js's
 * `render`, which would count them, resolve the target and fire callbacks.
 */
export class FullScreenPasses {
  readonly gl: WebGL2RenderingContext;
  private readonly programs = new Map<string, { program: WebGLProgram; uniforms: ProgramUniforms }>();
  private vertexArray: WebGLVertexArrayObject | null = null;

  constructor(
    readonly renderer: WebGLRenderer,
    readonly state: StateCache,
  ) {
    this.gl = renderer.getContext() as WebGL2RenderingContext;
  }

  /** Binds the program of this name, which is first linked from these parts of a fragment shader if it is new. */
  useProgram(name: string, ...fragmentParts: string[]): ProgramUniforms {
    const { program, uniforms } = this.programs.get(name) ?? this.link(name, fragmentParts.join('\n'));
    this.state.useProgram(program);
    return uniforms;
  }

  bindTexture(sampler: (typeof SAMPLERS)[number], texture: WebGLTexture | null): void {
    this.state.bindTexture(SAMPLERS.indexOf(sampler), texture);
  }

  draw(
    { width, height }: Size,
    { writesColour = false, writesDepth = false, usesStencil }: PassOptions,
  ): void {
    const { gl, state } = this;
    // Through GL, since three.js may have been told to lock the stencil test on.
    const suspendsStencil = !usesStencil && gl.isEnabled(gl.STENCIL_TEST);
    const viewport = gl.getParameter(gl.VIEWPORT) as Int32Array;
    const vertexArray = gl.getParameter(gl.VERTEX_ARRAY_BINDING) as WebGLVertexArrayObject | null;
    if (suspendsStencil) gl.disable(gl.STENCIL_TEST);
    if (!usesStencil) state.setBlending('none');
    state.passAllFragments();
    state.setColourMask(writesColour);
    state.setDepthMask(true);
    // GL writes depth only while the test is on.
    state.setDepthTest(writesDepth);
    gl.viewport(0, 0, width, height);
    gl.bindVertexArray((this.vertexArray ??= gl.createVertexArray()));

    gl.drawArrays(gl.TRIANGLES, 0, 3);

    gl.bindVertexArray(vertexArray);
    gl.viewport(viewport[0], viewport[1], viewport[2], viewport[3]);
    state.setColourMask(true);
    state.setDepthTest(true);
    if (suspendsStencil) gl.enable(gl.STENCIL_TEST);
  }

  /** Afterwards both bindings are on the framebuffer that was bound for drawing. */
  blit(
    from: WebGLFramebuffer | null,
    to: WebGLFramebuffer | null,
    { width, height }: Size,
    buffers: number,
  ): void {
    const { gl } = this;
    const bound = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, from);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, to);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, buffers, gl.NEAREST);
    gl.bindFramebuffer(gl.FRAMEBUFFER, bound);
  }

  onContextLost(): void {
    this.programs.clear();
    this.vertexArray = null;
  }

  dispose(): void {
    for (const { program } of this.programs.values()) this.gl.deleteProgram(program);
    this.gl.deleteVertexArray(this.vertexArray);
    this.onContextLost();
  }

  private link(name: string, fragmentShader: string) {
    const { gl } = this;
    const program = gl.createProgram();
    const compile = (type: number, source: string) => {
      const shader = gl.createShader(type) as WebGLShader;
      gl.shaderSource(shader, HEADER + source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      // It lives on until its program is deleted.
      gl.deleteShader(shader);
      return shader;
    };
    compile(gl.VERTEX_SHADER, FULL_SCREEN_TRIANGLE);
    const fragment = compile(gl.FRAGMENT_SHADER, fragmentShader);
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
      const log = gl.getShaderInfoLog(fragment) || gl.getProgramInfoLog(program);
      throw new Error(`planet-depth could not compile its "${name}" pass: ${log}`);
    }
    const linked = { program, uniforms: new ProgramUniforms(gl, program) };
    this.programs.set(name, linked);
    this.state.useProgram(program);
    SAMPLERS.forEach((sampler, unit) => gl.uniform1i(linked.uniforms.location(sampler), unit));
    return linked;
  }
}
