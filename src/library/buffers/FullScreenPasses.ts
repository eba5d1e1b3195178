import type { GlState } from '../gl/GlState.js';
import { KnotBuffer } from '../gl/KnotBuffer.js';
import { ProgramUniforms } from '../shaders/ProgramUniforms.js';

const HEADER = '#version 300 es\nprecision highp float;\nprecision highp int;\n';
const FULL_SCREEN_TRIANGLE =
  'void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }';
/** The samplers of all passes, in the order of their texture units. */
const SAMPLERS = ['colours', 'strategyDepths', 'destinationDepths', 'destinationColours'] as const;
const ALWAYS_OFF = ['BLEND', 'CULL_FACE', 'POLYGON_OFFSET_FILL', 'SAMPLE_ALPHA_TO_COVERAGE'] as const;

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A fragment shader, in parts, under a name that no other has. */
export interface Pass {
  readonly name: string;
  readonly parts: readonly string[];
  /** In place of the full-screen triangle. */
  readonly vertices?: { readonly glsl: string; readonly count: number };
}

export interface PassOptions {
  readonly writesColour?: boolean;
  readonly writesDepth?: boolean;
  readonly usesStencil?: boolean;
  readonly vertices?: number;
}

interface PassProgram {
  readonly program: WebGLProgram;
  readonly fragment: WebGLShader;
  /** From its first use on. */
  uniforms?: ProgramUniforms;
}

/**
 * Draws full-screen passes into whatever framebuffer is bound, within its scissor. They go round three.js's
 * `render`, which would count them, resolve the target and fire callbacks. Callers restore the GlState afterwards.
 */
export class FullScreenPasses {
  readonly gl: WebGL2RenderingContext;
  readonly knots: KnotBuffer;
  private readonly programs = new Map<string, PassProgram>();
  private vertexArray: WebGLVertexArrayObject | null = null;

  constructor(readonly state: GlState) {
    this.gl = state.gl;
    this.knots = new KnotBuffer(state);
  }

  /** Has the driver start on a pass's program, and does not wait for it. */
  compile({ name, parts, vertices }: Pass): PassProgram {
    const { gl } = this;
    const known = this.programs.get(name);
    if (known) return known;
    const program = gl.createProgram();
    const attach = (type: number, source: string) => {
      const shader = gl.createShader(type) as WebGLShader;
      gl.shaderSource(shader, HEADER + source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      // It lives on until its program is deleted.
      gl.deleteShader(shader);
      return shader;
    };
    attach(gl.VERTEX_SHADER, vertices?.glsl ?? FULL_SCREEN_TRIANGLE);
    const compiled = { program, fragment: attach(gl.FRAGMENT_SHADER, parts.join('\n')) };
    gl.linkProgram(program);
    this.programs.set(name, compiled);
    return compiled;
  }

  use(pass: Pass): ProgramUniforms {
    const { gl } = this;
    const compiled = this.compile(pass);
    const { program, fragment } = compiled;
    if (!compiled.uniforms && !gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
      const log = gl.getShaderInfoLog(fragment) || gl.getProgramInfoLog(program);
      throw new Error(`planet-depth could not compile its "${pass.name}" pass: ${log}`);
    }
    this.state.program.override(program);
    if (compiled.uniforms) return compiled.uniforms;
    const uniforms = (compiled.uniforms = new ProgramUniforms(gl, program));
    SAMPLERS.forEach((sampler, unit) => gl.uniform1i(uniforms.location(sampler), unit));
    return uniforms;
  }

  bindTexture(sampler: (typeof SAMPLERS)[number], texture: WebGLTexture | null): void {
    this.state.bindTexture(SAMPLERS.indexOf(sampler), texture);
  }

  draw(
    { width, height }: Size,
    { writesColour = false, writesDepth = false, usesStencil = false, vertices = 3 }: PassOptions,
  ): void {
    const { gl, state } = this;
    for (const capability of ALWAYS_OFF) state.enabled[capability].override(false);
    state.enabled.STENCIL_TEST.override(usesStencil);
    // GL writes depth only while the test is on.
    state.enabled.DEPTH_TEST.override(writesDepth);
    state.depthFunc.override(gl.ALWAYS);
    state.depthMask.override(true);
    state.depthRange.override(0, 1);
    state.colourMask.override(writesColour, writesColour, writesColour, writesColour);
    state.viewport.override(0, 0, width, height);
    state.vertexArray.override((this.vertexArray ??= gl.createVertexArray()));
    gl.drawArrays(gl.TRIANGLES, 0, vertices);
  }

  blit(
    from: WebGLFramebuffer | null,
    to: WebGLFramebuffer | null,
    { width, height }: Size,
    buffers: number,
  ): void {
    const { gl, state } = this;
    state.readFramebuffer.override(from);
    state.drawFramebuffer.override(to);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, buffers, gl.NEAREST);
  }

  /** Tells the driver that it need not keep what these attachments hold. A phone then does not write them out of its tiles. */
  invalidate(framebuffer: WebGLFramebuffer, attachments: number[]): void {
    this.state.bindFramebuffer(framebuffer);
    this.gl.invalidateFramebuffer(this.gl.FRAMEBUFFER, attachments);
  }

  dispose(): void {
    for (const { program } of this.programs.values()) this.gl.deleteProgram(program);
    this.gl.deleteVertexArray(this.vertexArray);
    this.knots.dispose();
  }
}
