import {
  GreaterDepth,
  GreaterEqualDepth,
  LessDepth,
  LessEqualDepth,
  NoBlending,
  NormalBlending,
  type BufferGeometry,
  type Camera,
  type DepthModes,
  type GeometryGroup,
  type Material,
  type Object3D,
  type Scene,
  type WebGLProgram as ThreeProgram,
  type WebGLRenderer,
} from 'three';
import type { DepthFormat } from '../precision/formats.js';
import type { DepthMapping } from './DepthMapping.js';
import type { Encoding } from './Encoding.js';
import {
  NEEDS_TWIN,
  type Compiled,
  type MaterialVariants,
  type Variant,
} from './shaders/MaterialVariants.js';
import type { ShaderEdit } from './shaders/logShadows.js';
import { ProgramUniforms } from './shaders/ProgramUniforms.js';
import type { Draw, Extent, ShaderPatch, Technique } from './Strategy.js';
import type { Surveyor } from './Surveyor.js';
import { unknownThree } from './Warnings.js';

export interface Tools {
  readonly renderer: WebGLRenderer;
  readonly gl: WebGL2RenderingContext;
  readonly mapping: DepthMapping;
  readonly variants: MaterialVariants;
  readonly programs: WeakMap<ThreeProgram, ProgramUniforms>;
  readonly drawStock: WebGLRenderer['renderBufferDirect'];
}

const REVERSED_TEST: Partial<Record<DepthModes, DepthModes>> = {
  [LessDepth]: GreaterDepth,
  [LessEqualDepth]: GreaterEqualDepth,
  [GreaterDepth]: LessDepth,
  [GreaterEqualDepth]: LessEqualDepth,
};
/** A finer buffer resolves the rounding noise between coplanar triangles, so one offset unit is several steps. */
const STEPS_PER_OFFSET_UNIT = 8;
/** The depth that one of those steps stands for in a fragment shader; negative where it is a share of the depth. */
const OFFSET_STEPS: Record<DepthFormat, number> = { d16: 2 ** -18, d24: 2 ** -24, d32f: -(2 ** -23) };
/** Further from the world's origin than this, in metres, a float32 world position is coarser than 0.25 mm. */
const FAR_FROM_ORIGIN = 4096;
/** Rasterisers multiply two w's together in float32, so beyond this distance clip space is scaled down. */
const VAST = 1e12;

let framesBegun = 0;

/** Draws one object after another through a technique: chooses each one's twin, and sets its state and uniforms. */
export class Painter implements Draw {
  rangeStart = 0;
  rangeEnd = 1;
  shift = 0;
  /** Whether anything was drawn with gl_FragDepth. */
  wrotePerPixel = false;
  /** What shadow maps ask of the shaders just now. */
  edit: ShaderEdit | null = null;

  private technique!: Technique;
  private allPerPixel = false;
  private frame = 0;
  private isPrepared = false;
  /* The call to renderBufferDirect that is in hand. */
  private camera!: Camera;
  private scene!: Scene;
  private geometry!: BufferGeometry;
  private material!: Material;
  private object!: Object3D;
  private group!: GeometryGroup;
  private variant: Variant | null = null;
  private program: ThreeProgram | null = null;
  private uniforms!: ProgramUniforms;
  private readonly lineValue = new Float32Array(4);
  private readonly vector = new Float32Array(4);

  constructor(
    private readonly tools: Tools,
    private readonly encoding: Encoding,
    private readonly surveyor: Surveyor,
  ) {}

  get blended(): boolean {
    const { blending, transparent } = this.material;
    return blending !== NoBlending && (transparent || blending !== NormalBlending);
  }

  begin(technique: Technique, allPerPixel: boolean): void {
    this.technique = technique;
    this.allPerPixel = allPerPixel;
    this.frame = ++framesBegun;
    this.wrotePerPixel = false;
    this.variant = null;
  }

  paint(
    camera: Camera,
    scene: Scene,
    geometry: BufferGeometry,
    material: Material,
    object: Object3D,
    group: GeometryGroup,
  ): void {
    const { technique } = this;
    this.camera = camera;
    this.scene = scene;
    this.geometry = geometry;
    this.material = material;
    this.object = object;
    this.group = group;
    this.rangeStart = this.shift = 0;
    this.rangeEnd = 1;
    if (technique.draw && !this.allPerPixel) technique.draw(this, this.encoding);
    else this.submit(technique.perPixel as ShaderPatch);
  }

  line(perDistance: number, perBeyond: number, constant: number): void {
    this.lineValue[0] = perDistance;
    this.lineValue[1] = perBeyond;
    this.lineValue[2] = constant;
  }

  extent(): Readonly<Extent> {
    return this.surveyor.measure(this.object, this.geometry, this.material);
  }

  submit(patch: ShaderPatch): boolean {
    const { tools } = this;
    const { material } = this;
    const { twin, compiled } = (this.variant = tools.variants.variant(
      material,
      patch,
      this.technique.perPixel,
      this.edit,
    ));
    this.isPrepared = false;
    try {
      if (compiled.__version !== material.version || !this.drawInPlaceOfTwin(compiled))
        tools.drawStock(this.camera, this.scene, this.geometry, twin, this.object, this.group);
      if (!this.isPrepared) throw unknownThree();
      return this.variant.applied === patch;
    } finally {
      this.variant = null;
    }
  }

  /** What three.js is to take for its record of a material, if that is being drawn in its twin's place. */
  recordOf(object: unknown): Compiled | undefined {
    return object === this.material && this.variant?.compiled.isLent ? this.variant.compiled : undefined;
  }

  /** The depth test to use in place of a material's own. */
  testFor(depthFunc: DepthModes): DepthModes {
    return (this.variant !== null && this.technique.reversed && REVERSED_TEST[depthFunc]) || depthFunc;
  }

  /** Called once three.js has bound a material's program and set its state. Returns false if that is not one of ours. */
  prepare(): boolean {
    const { variant, material, tools } = this;
    if (variant === null) return false;
    this.isPrepared = true;
    const { reversed = false, clipControl = false } = this.technique;
    const isPerPixel = variant.applied.stage === 'fragment';
    this.wrotePerPixel ||= isPerPixel;
    if (isPerPixel) tools.mapping.set(clipControl, 0, 1);
    else tools.mapping.set(clipControl, this.rangeStart, this.rangeEnd);
    const factor = material.polygonOffset ? (reversed ? -1 : 1) * material.polygonOffsetFactor : 0;
    const units = material.polygonOffset
      ? (reversed ? -1 : 1) * material.polygonOffsetUnits * STEPS_PER_OFFSET_UNIT
      : 0;
    if (material.polygonOffset) tools.renderer.state.setPolygonOffset(true, factor, units);

    tools.variants.noteLights(material, variant);
    const { currentProgram } = variant.compiled;
    if (currentProgram !== this.program) {
      this.program = currentProgram;
      this.uniforms =
        tools.programs.get(currentProgram) ??
        new ProgramUniforms(tools.gl, currentProgram.program as WebGLProgram);
      tools.programs.set(currentProgram, this.uniforms);
    }
    const { uniforms } = this;
    if (uniforms.frame !== this.frame) uniforms.setEncoding(this.encoding, clipControl ? 0 : -1);
    uniforms.frame = this.frame;
    if (variant.applied.stage === 'vertex') return true;
    // A line that makes no use of the shifted distance leaves the eye as it is, which saves an upload.
    if (isPerPixel || this.lineValue[1] !== 0) this.setEye(variant.applied);
    if (isPerPixel) this.setOffset(factor, units);
    else uniforms.line.set(this.lineValue);
    return true;
  }

  /** The sums here are the float64 step that `fitted` rests on. */
  private setEye({ stage, isShifted }: ShaderPatch): void {
    const { vector, object } = this;
    const origin = -object.modelViewMatrix.elements[14];
    const isPerPixel = stage === 'fragment';
    // Vertices are as exact as they can be when measured from their own origin.
    const shift = !isPerPixel
      ? this.shift
      : isShifted && this.encoding.lens.isAxial
        ? Math.fround(origin)
        : 0;
    const world = object.matrixWorld.elements;
    const folds =
      shift !== 0 && Math.abs(world[12]) + Math.abs(world[13]) + Math.abs(world[14]) > FAR_FROM_ORIGIN;
    const reach = isPerPixel && this.encoding.far > VAST ? this.extent().far : 0;
    const isUsed = !isPerPixel || isShifted === true;
    vector[0] = shift;
    vector[1] = isUsed ? shift - origin : 0;
    vector[2] = folds ? shift - origin : isUsed ? shift + this.camera.matrixWorldInverse.elements[14] : 0;
    vector[3] =
      (folds ? -1 : 1) * (reach > VAST && reach < Infinity ? 2 ** -Math.ceil(Math.log2(reach / VAST)) : 1);
    this.uniforms.eye.set(vector);
  }

  private setOffset(factor: number, units: number): void {
    const { vector } = this;
    const step = OFFSET_STEPS[this.encoding.format];
    vector[0] = factor;
    vector[1] = Math.max(step, 0) * units;
    vector[2] = Math.max(-step, 0) * units;
    vector[3] = 0;
    this.uniforms.offset.set(vector);
  }

  private drawInPlaceOfTwin(compiled: Compiled): boolean {
    compiled.isLent = true;
    try {
      this.tools.drawStock(this.camera, this.scene, this.geometry, this.material, this.object, this.group);
      return true;
    } catch (error) {
      if (error !== NEEDS_TWIN) throw error;
      return false;
    } finally {
      compiled.isLent = false;
    }
  }
}
