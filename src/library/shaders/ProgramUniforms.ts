import { FARTHEST } from '../precision/Piecewise.js';
import type { Encoding } from '../Encoding.js';
import { SURFACE_UNIT, UNIFORM_BLOCK_POINT } from '../gl/GlState.js';
import { limitPassedBy } from './limitPassedBy.js';

/** With a near plane at this share of the far one, the rasteriser places the far plane to within 1%. */
const MIN_CLIPPED_NEAR_SHARE = 2 ** -17;

/** A float uniform that is sent only when its value changes. */
class ScalarUniform {
  /** GL starts every uniform at 0. */
  private value = 0;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly location: WebGLUniformLocation | null,
  ) {}

  get isUsed(): boolean {
    return this.location !== null;
  }

  set(value: number): void {
    if (value === this.value || this.location === null) return;
    this.value = value;
    this.gl.uniform1f(this.location, value);
  }
}

/** The same for a vec4. */
class VectorUniform {
  private x = 0;
  private y = 0;
  private z = 0;
  private w = 0;

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly location: WebGLUniformLocation | null,
  ) {}

  set(x: number, y: number, z: number, w: number): void {
    if ((x === this.x && y === this.y && z === this.z && w === this.w) || this.location === null) return;
    this.gl.uniform4f(this.location, (this.x = x), (this.y = y), (this.z = z), (this.w = w));
  }
}

/** The scalars that may change from one draw to the next. The shader that declares each says what it means. */
const PER_DRAW = [
  // common.glsl
  'pdClipScale',
  // vertexMain.glsl
  'pdLargestTranslation',
  'pdPushShare',
  // fragmentMain.glsl
  'pdRangeShare',
  'pdRangeConstant',
  'pdOffsetFactor',
  'pdOffsetDepth',
  'pdOffsetShare',
  // ontoSurface.glsl
  'pdViewportX',
  'pdViewportY',
  'pdViewportHalfWidth',
  'pdViewportHalfHeight',
  'pdSampleX',
  'pdSampleY',
  'pdSnappingPixels',
  'pdLineBack',
  'pdRoundingDepth',
  'pdRoundingShare',
] as const;

/** Our uniforms in one linked program. three.js knows nothing of them, so they are set through GL. */
export class ProgramUniforms {
  readonly perDraw: Record<(typeof PER_DRAW)[number], ScalarUniform>;
  /** Of common.glsl and of segment.glsl. Under `fitted` these change for most draws. */
  readonly pdShiftedEye: VectorUniform;
  readonly pdSegment: VectorUniform;
  /** Whether it reads a KnotBuffer. */
  readonly hasKnots: boolean;
  /** What the driver says if the program did not link for want of uniforms or varyings. */
  readonly passedLimit: string | null;
  /** Stands for the frame whose encoding it holds. */
  heldFor: object | null = null;
  private readonly locations = new Map<string, WebGLUniformLocation | null>();

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly program: WebGLProgram,
  ) {
    this.passedLimit = limitPassedBy(gl, program);
    const uniforms = PER_DRAW.map((name) => [name, new ScalarUniform(gl, this.location(name))]);
    this.perDraw = Object.fromEntries(uniforms);
    this.pdShiftedEye = new VectorUniform(gl, this.location('pdShiftedEye'));
    this.pdSegment = new VectorUniform(gl, this.location('pdSegment'));
    this.hasKnots = this.location('pdSegments') !== null;
    if (this.hasKnots)
      gl.uniformBlockBinding(program, gl.getUniformBlockIndex(program, 'PdKnots'), UNIFORM_BLOCK_POINT);
  }

  /** Null if the program does not use it. GL ignores a value that is sent there. */
  location(name: string): WebGLUniformLocation | null {
    let location = this.locations.get(name);
    if (location === undefined) {
      location = this.passedLimit ? null : this.gl.getUniformLocation(this.program, name);
      this.locations.set(name, location);
    }
    return location;
  }

  /** Sets the uniforms that hold for a whole frame. */
  setEncoding(
    { near, far, background, parameters, curve, projection }: Encoding,
    hasClipControl: boolean,
    isMultisampled: boolean,
  ): void {
    const { gl } = this;
    gl.uniform1f(this.location('pdNear'), near);
    gl.uniform1f(this.location('pdFar'), Math.min(far, FARTHEST));
    const clipsAtFar = isMultisampled && projection.stockFar <= far && near / far > MIN_CLIPPED_NEAR_SHARE;
    gl.uniform1f(
      this.location('pdClipFar'),
      clipsAtFar ? 0 : Math.min(Math.max(far, projection.stockFar), FARTHEST),
    );
    gl.uniform1f(this.location('pdFarDepth'), background);
    gl.uniform1f(this.location('pdLowestZ'), hasClipControl ? 0 : -1);
    gl.uniform4fv(this.location('pdCurve'), parameters);
    gl.uniform2f(this.location('pdTilt'), projection.tiltX, projection.tiltY);
    gl.uniform1f(this.location('pdProjectionSlope'), projection.slope);
    gl.uniform1f(this.location('pdProjectionOffset'), projection.offset);
    gl.uniform1f(this.location('pdWindowEnd'), projection.windowEnd);
    gl.uniform1f(this.location('pdWindowSpan'), projection.windowSpan);
    gl.uniform1f(this.location('pdStockLog2Top'), projection.log2Top);
    if (projection.isReversed) gl.uniform2f(this.location('pdToPastFar'), -2, 0);
    else gl.uniform2f(this.location('pdToPastFar'), 1, -1);
    gl.uniform1i(this.location('pdSurfaceDepths'), SURFACE_UNIT);
    gl.uniform1i(this.location('pdSegments'), curve.segments);
  }
}
