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
import type { MaterialVariants, Variant } from './shaders/MaterialVariants.js';
import { ProgramUniforms } from './shaders/ProgramUniforms.js';
import type { Draw, Extent, ShaderPatch, Technique } from './Strategy.js';
import type { Surveyor } from './Surveyor.js';

export interface Tools {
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

  private technique!: Technique;
  private allPerPixel = false;
  private frame = 0;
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

  submit(patch: ShaderPatch): void {
    const { tools } = this;
    const { twin } = (this.variant = tools.variants.variant(
      this.material,
      patch,
      this.technique.perPixel as ShaderPatch,
    ));
    tools.drawStock(this.camera, this.scene, this.geometry, twin, this.object, this.group);
    this.variant = null;
  }

  /** Called once three.js has bound a material's program. Returns false if that is not one of ours. */
  prepare(twin: Material): boolean {
    const { variant, material, tools } = this;
    if (variant === null || twin !== variant.twin) return false;
    const { reversed = false, clipControl = false } = this.technique;
    const isPerPixel = variant.applied.stage === 'fragment';
    this.wrotePerPixel ||= isPerPixel;
    if (isPerPixel) tools.mapping.set(clipControl, 0, 1);
    else tools.mapping.set(clipControl, this.rangeStart, this.rangeEnd);
    // These land on the twin, hiding the values that it inherits.
    const depthFunc = (reversed && REVERSED_TEST[material.depthFunc]) || material.depthFunc;
    if (depthFunc !== variant.depthFunc) twin.depthFunc = variant.depthFunc = depthFunc;
    if (material.polygonOffset) {
      twin.polygonOffsetFactor = (reversed ? -1 : 1) * material.polygonOffsetFactor;
      twin.polygonOffsetUnits = (reversed ? -1 : 1) * material.polygonOffsetUnits * STEPS_PER_OFFSET_UNIT;
    }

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
    if (uniforms.eye.location) this.setEye(variant.applied);
    if (isPerPixel) this.setOffset(twin);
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

  private setOffset(twin: Material): void {
    const { vector } = this;
    vector[0] = vector[1] = vector[2] = vector[3] = 0;
    if (this.material.polygonOffset) {
      const step = OFFSET_STEPS[this.encoding.spec.format];
      vector[0] = twin.polygonOffsetFactor;
      vector[step > 0 ? 1 : 2] = twin.polygonOffsetUnits * Math.abs(step);
    }
    this.uniforms.offset.set(vector);
  }
}
