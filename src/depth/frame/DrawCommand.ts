import {
  NoBlending,
  NormalBlending,
  type BufferGeometry,
  type Camera,
  type GeometryGroup,
  type Material,
  type Object3D,
  type Scene,
} from 'three';
import { SPACINGS, type DepthFormat } from '../../precision/formats.js';
import type { StrategyFramebuffer } from '../buffers/StrategyFramebuffer.js';
import { DEPTH, WHOLE, type CoplanarDraws, type Step } from '../coplanar/CoplanarDraws.js';
import { lineKindOf, onSurface, setLineRadius } from '../coplanar/lines.js';
import { TOLERANCE_IN_GRID_STEPS, TOLERANCE_IN_STEPS } from '../coplanar/tolerance.js';
import type { Encoding } from '../Encoding.js';
import { windowEndOf, windowSpanOf } from '../Projection.js';
import type { ProgramUniforms } from '../shaders/ProgramUniforms.js';
import type { Draw, Extent, ShaderPatch, Technique } from '../Strategy.js';
import type { DerivedMaterial } from '../three/DerivedMaterials.js';
import type { Item, RenderItems } from '../three/RenderItems.js';
import type { ShaderEdit } from '../three/shaderSource.js';
import { unknownThree } from '../three/version.js';
import { distanceToOrigin, largestTranslation, setEyeShift } from './eyeShift.js';
import type { FrameSettings } from './FrameSettings.js';
import type { ObjectExtents } from './ObjectExtents.js';
import type { RendererResources } from './RendererResources.js';

const [LESS, EQUAL, LEQUAL, GREATER, GEQUAL] = [0x201, 0x202, 0x203, 0x204, 0x206];
const OPPOSITE_DEPTH_FUNC: Record<number, number | undefined> = {
  [LESS]: GREATER,
  [LEQUAL]: GEQUAL,
  [GREATER]: LESS,
  [GEQUAL]: LEQUAL,
};
/** A finer buffer resolves the rounding noise between coplanar triangles, so one polygon offset unit is several steps. */
const STEPS_PER_OFFSET_UNIT = 8;
/** One such step, for a fragment shader: so much depth, plus a share of the depth. For d16 a unit comes to two stored values. */
const OFFSET_STEP: Record<DepthFormat, { depth: number; share: number }> = {
  d16: { depth: 2 ** -18, share: 0 },
  d24: { depth: 2 ** -24, share: 0 },
  d32f: { depth: 0, share: 2 ** -23 },
};
/** SwiftShader's setup overflows float32 from a w of about 1e11, as would a product of three with a triangle's area. */
const LARGEST_W = 1e9;
/** With depth from the vertex shader only its clipper overflows, by squaring a w of 1e19. */
const LARGEST_CLIPPED_W = 1e15;

/** The power of two by which to scale clip space, for an object that reaches this far. */
const clipScaleFor = (far: number) =>
  far > LARGEST_W && far < Infinity ? 2 ** -Math.ceil(Math.log2(far / LARGEST_W)) : 1;

let nextFrameId = 0;

/**
 * Draws one object through a technique, and is then used again for the next:
 *
 * 1. `execute` takes the arguments of three.js's `renderBufferDirect`, and hands itself to the technique.
 * 2. The technique calls `submit`, which has three.js draw the object with a derived material.
 * 3. In the middle of that, once three.js has bound the program, `setState` adds our GL state and uniforms.
 */
export class DrawCommand implements Draw {
  /** Whether anything in this frame was drawn with gl_FragDepth. */
  hasWrittenFragDepth = false;

  /** Null unless the frame orders coplanar surfaces. */
  coplanar: CoplanarDraws | null = null;
  /** What is being drawn into. */
  framebuffer!: StrategyFramebuffer;

  /* For the frame. */
  private frameId = 0;
  private settings!: FrameSettings;
  private technique!: Technique;
  private allPerPixel = false;
  private shadowEdit: ShaderEdit | null = null;

  /* From three.js. */
  private camera!: Camera;
  private scene!: Scene;
  private geometry!: BufferGeometry;
  private material!: Material;
  private object!: Object3D;
  private group!: GeometryGroup;

  /* From the technique. */
  private readonly depthRange = { start: 0, end: 1 };
  private readonly clipZ = { perDistance: 0, perBeyond: 0, constant: 0, eyeShift: 0 };

  /** Set for the length of `submit`. While it is null, three.js's draws are none of ours. */
  private submitted: DerivedMaterial | null = null;
  private hasSetState = false;
  private steps = WHOLE;
  private step: Step = 'whole';

  constructor(
    private readonly resources: RendererResources,
    private readonly encoding: Encoding,
    private readonly extents: ObjectExtents,
  ) {}

  beginFrame(
    settings: FrameSettings,
    technique: Technique,
    allPerPixel: boolean,
    shadowEdit: ShaderEdit | null,
  ): void {
    this.frameId = nextFrameId++;
    this.settings = settings;
    this.technique = technique;
    this.allPerPixel = allPerPixel;
    this.shadowEdit = shadowEdit;
    this.hasWrittenFragDepth = false;
  }

  execute(
    camera: Camera,
    scene: Scene,
    geometry: BufferGeometry,
    material: Material,
    object: Object3D,
    group: GeometryGroup,
    steps?: readonly Step[],
  ): void {
    const { technique } = this;
    this.camera = camera;
    this.scene = scene;
    this.geometry = geometry;
    this.material = material;
    this.object = object;
    this.group = group;
    this.setDepthRange(0, 1);
    const perPixel = technique.perPixel as ShaderPatch;
    const lineKind = this.coplanar && lineKindOf(object, material);
    this.steps = steps ?? this.coplanar?.stepsFor(material, lineKind !== null) ?? WHOLE;
    if (lineKind && this.steps[0] === 'line') {
      this.coplanar?.findSurfaces(this.framebuffer);
      this.submit(onSurface(perPixel, lineKind));
      this.resources.state.restore();
    } else if (technique.draw && !this.allPerPixel && !this.hasOwnRange) technique.draw(this, this.encoding);
    else this.submit(perPixel);
  }

  /** The depth of objects that three.js has not come to yet. */
  drawDepthAhead(camera: Camera, scene: Scene, run: readonly Item[], items: RenderItems): void {
    for (const item of run) {
      const { object, geometry, group } = item;
      // As three.js does before a draw.
      object.modelViewMatrix.multiplyMatrices(camera.matrixWorldInverse, object.matrixWorld);
      object.normalMatrix.getNormalMatrix(object.modelViewMatrix);
      this.execute(
        camera,
        scene,
        geometry,
        items.materialOf(item),
        object,
        group as unknown as GeometryGroup,
        DEPTH,
      );
    }
  }

  get isBlended(): boolean {
    const { blending, transparent } = this.material;
    return blending !== NoBlending && (transparent || blending !== NormalBlending);
  }

  extent(): Readonly<Extent> {
    return this.extents.of(this.object, this.geometry, this.material);
  }

  setDepthRange(start: number, end: number): void {
    this.depthRange.start = start;
    this.depthRange.end = end;
  }

  setClipZ(perDistance: number, perBeyond: number, constant: number, eyeShift: number): void {
    this.clipZ.perDistance = perDistance;
    this.clipZ.perBeyond = perBeyond;
    this.clipZ.constant = constant;
    this.clipZ.eyeShift = eyeShift;
  }

  submit(patch: ShaderPatch): boolean {
    const { materials, hooks } = this.resources;
    const derived = materials.get(this.material, patch, this.technique.perPixel, this.shadowEdit);
    this.submitted = derived;
    this.hasSetState = false;
    try {
      for (const step of this.steps) {
        this.step = step;
        hooks.draw(this.camera, this.scene, this.geometry, derived.material, this.object, this.group);
      }
    } finally {
      this.submitted = null;
      // A callback may clear, or draw by itself.
      if (this.coplanar?.runs.continues === false) this.resources.state.depthMask.restore();
    }
    if (!this.hasSetState) throw unknownThree(this.resources.renderer);
    return derived.appliedPatch === patch;
  }

  setState(): void {
    const { submitted, resources, encoding, material } = this;
    const { state } = resources;
    if (!submitted) return state.restore();
    const { clipControl = false, reversed = false } = this.technique;
    const patch = submitted.appliedPatch as ShaderPatch;
    const uniforms = resources.uniformsOf(submitted.program, material, this.settings);
    this.hasSetState = true;
    submitted.recordLights();
    if (uniforms.frameId !== this.frameId) {
      uniforms.frameId = this.frameId;
      uniforms.setEncoding(encoding, clipControl);
    }
    if (uniforms.hasKnots) resources.passes.knots.bind(encoding.curve);
    const { pdLargestTranslation } = uniforms.perDraw;
    if (pdLargestTranslation.isUsed) pdLargestTranslation.set(largestTranslation(this.object, this.camera));

    const [asked] = state.depthFunc.host;
    const nearerOrEqual = encoding.projection.isReversed ? GEQUAL : LEQUAL;
    const stockFunc = this.step === 'colour' && asked === EQUAL ? nearerOrEqual : asked;
    const isOpposite = reversed !== encoding.projection.isReversed;
    state.depthFunc.override((isOpposite && OPPOSITE_DEPTH_FUNC[stockFunc]) || stockFunc);
    state.setClipControl(clipControl);
    this.coplanar?.setState(this.step, material);
    const isOffset = material.polygonOffset || this.step === 'depth';
    state.enabled.POLYGON_OFFSET_FILL.override(isOffset && patch.stage === 'vertex');
    if (isOffset) state.polygonOffset.override(this.offsetFactor, this.offsetSteps(1));
    if (this.step === 'line') this.setLineUniforms(uniforms);
    if (patch.stage === 'fragment') {
      state.depthRange.override(0, 1);
      this.setPerPixelUniforms(uniforms, patch);
      this.hasWrittenFragDepth ||= this.step !== 'line';
    } else {
      state.depthRange.override(this.depthRange.start, this.depthRange.end);
      if (patch.shiftsEye) this.setSegmentUniforms(uniforms);
      // Its origin is near enough to go by, and saves measuring every object.
      const distance = distanceToOrigin(this.object);
      uniforms.perDraw.pdClipScale.set(distance > LARGEST_CLIPPED_W ? clipScaleFor(distance) : 1);
    }
  }

  private setSegmentUniforms(uniforms: ProgramUniforms): void {
    const { perDistance, perBeyond, constant, eyeShift } = this.clipZ;
    uniforms.perDraw.pdPerDistance.set(perDistance);
    uniforms.perDraw.pdPerBeyond.set(perBeyond);
    uniforms.perDraw.pdConstant.set(constant);
    // The shift differs for every object, so it is sent only where it counts.
    if (perBeyond !== 0) setEyeShift(uniforms, eyeShift, this.object, this.camera);
  }

  private setPerPixelUniforms(uniforms: ProgramUniforms, { shiftsEye }: ShaderPatch): void {
    const { object, encoding } = this;
    const offsetSteps = this.offsetSteps(
      encoding.format === 'd16' ? SPACINGS.d16 / OFFSET_STEP.d16.depth : 1,
    );
    if (shiftsEye) {
      // Vertices are as exact as they can be when measured from their own origin.
      const shift = encoding.projection.isAxial ? Math.fround(distanceToOrigin(object)) : 0;
      setEyeShift(uniforms, shift, object, this.camera);
    }
    uniforms.perDraw.pdClipScale.set(encoding.far > LARGEST_W ? clipScaleFor(this.extent().far) : 1);
    const step = OFFSET_STEP[encoding.format];
    uniforms.perDraw.pdOffsetFactor.set(this.offsetFactor);
    uniforms.perDraw.pdOffsetDepth.set(step.depth * offsetSteps);
    uniforms.perDraw.pdOffsetShare.set(step.share * offsetSteps);
    this.setRangeUniforms(uniforms);
  }

  /** Whether a callback has changed gl.depthRange since the frame began, as is done to keep a gizmo or a cockpit in front. */
  private get hasOwnRange(): boolean {
    const { kind, isReversed, log2Top, windowEnd, windowSpan } = this.encoding.projection;
    const { host } = this.resources.state.depthRange;
    if (kind !== 'perspective' || log2Top > 0) return false;
    return windowEndOf(host, isReversed) !== windowEnd || windowSpanOf(host, isReversed) !== windowSpan;
  }

  /** Such a draw goes to the distance that has the same stock depth under the frame's range. */
  private setRangeUniforms({ perDraw }: ProgramUniforms): void {
    const { isReversed, windowEnd, windowSpan, slope, offset } = this.encoding.projection;
    const { host } = this.resources.state.depthRange;
    const { hasOwnRange } = this;
    const share = hasOwnRange ? windowSpanOf(host, isReversed) / windowSpan - 1 : 0;
    const shift = hasOwnRange ? (windowEndOf(host, isReversed) - windowEnd) / windowSpan : 0;
    perDraw.pdRangeShare.set(share);
    perDraw.pdRangeConstant.set((2 * shift + share * slope) / offset);
  }

  private setLineUniforms(uniforms: ProgramUniforms): void {
    const { format } = this.encoding;
    setLineRadius(uniforms, this.material, this.camera, this.resources.state.viewport.host[3]);
    uniforms.perDraw.pdRoundingDepth.set(TOLERANCE_IN_STEPS[format] * SPACINGS[format]);
    uniforms.perDraw.pdRoundingShare.set(TOLERANCE_IN_STEPS[format] * OFFSET_STEP[format].share);
  }

  /* The material's polygon offset, with the tolerance of a coplanar depth step; turned round for a reversed buffer. */

  private get offsetFactor(): number {
    const { material, coplanar, step } = this;
    const own = material.polygonOffset ? material.polygonOffsetFactor : 0;
    const tolerance = coplanar && step === 'depth' ? TOLERANCE_IN_GRID_STEPS * coplanar.snapping : 0;
    return (this.technique.reversed ? -1 : 1) * (own + tolerance);
  }

  /** `perStoredStep` is how many of the steps that it counts make one of the buffer's. */
  private offsetSteps(perStoredStep: number): number {
    const { material, step, encoding } = this;
    const own = material.polygonOffset ? material.polygonOffsetUnits * STEPS_PER_OFFSET_UNIT : 0;
    const tolerance = step === 'depth' ? TOLERANCE_IN_STEPS[encoding.format] * perStoredStep : 0;
    return (this.technique.reversed ? -1 : 1) * (own + tolerance);
  }
}
