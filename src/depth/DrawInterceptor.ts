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
  type WebGLProgram,
  type WebGLRenderer,
} from 'three';
import farPlaneGlsl from '../../shaders/depth/farPlane.glsl?raw';
import type { Extent } from './Extent.js';
import type { Drawable, ExtentFinder } from './ExtentFinder.js';
import type { MaterialVariants } from './MaterialVariants.js';
import type { Draw, Frame, ShaderPatch, Technique } from './Strategy.js';

interface ClipControl {
  LOWER_LEFT_EXT: number;
  ZERO_TO_ONE_EXT: number;
  NEGATIVE_ONE_TO_ONE_EXT: number;
  clipControlEXT(origin: number, depth: number): void;
}

/** One call to three.js's renderBufferDirect. */
interface Call {
  camera: Camera;
  scene: Scene;
  geometry: BufferGeometry;
  material: Material;
  object: Object3D;
  group: GeometryGroup;
}

const REVERSED_TEST: Partial<Record<DepthModes, DepthModes>> = {
  [LessDepth]: GreaterDepth,
  [LessEqualDepth]: GreaterEqualDepth,
  [GreaterDepth]: LessDepth,
  [GreaterEqualDepth]: LessEqualDepth,
};
const farPlanePatch: ShaderPatch = { key: 'far-plane', stage: 'vertex', glsl: farPlaneGlsl };
/** A finer buffer resolves the rounding noise between coplanar triangles, so one offset unit is several steps. */
const STEPS_PER_OFFSET_UNIT = 8;
/** Stands for an infinite far plane in float32. */
const FARTHEST = 1e37;

/**
 * Steps into a WebGLRenderer for the length of one frame and hands each draw to a technique.
 * Shadow maps and nested renders (mirrors, environment maps) pass through with stock depth.
 */
export class DrawInterceptor implements Draw {
  blended = false;
  rangeStart = 0;
  rangeEnd = 1;
  shift = 0;

  private technique!: Technique;
  private frame!: Frame;
  /** The smallest depth change that the buffer holds; negative for a float buffer, where it is relative. */
  private unit = 0;
  private readonly call = {} as Call;
  private readonly stock = {} as Pick<WebGLRenderer, 'render' | 'renderBufferDirect' | 'clear'> & {
    shadows: WebGLRenderer['shadowMap']['render'];
    setMaterial: WebGLRenderer['state']['setMaterial'];
  };
  private nesting = 0;
  /** The twin being drawn, if any. */
  private patched: Material | null = null;
  private atFarPlane = false;
  private readonly gl = { zeroToOne: false, start: 0, end: 1 };
  private readonly vector = new Float32Array(4);

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly stockRender: WebGLRenderer['render'],
    private readonly variants: MaterialVariants,
    private readonly extents: ExtentFinder,
  ) {}

  attach(technique: Technique, frame: Frame, unit: number): void {
    const { renderer, stock } = this;
    this.technique = technique;
    this.frame = frame;
    this.unit = unit;
    this.nesting = 0;
    stock.render = renderer.render;
    stock.renderBufferDirect = renderer.renderBufferDirect;
    stock.clear = renderer.clear;
    stock.shadows = renderer.shadowMap.render;
    stock.setMaterial = renderer.state.setMaterial;
    renderer.render = this.renderNested;
    renderer.renderBufferDirect = this.intercept;
    renderer.clear = this.clear;
    renderer.shadowMap.render = this.renderShadows;
    renderer.state.setMaterial = this.setMaterial;
  }

  detach(): void {
    const { renderer, stock } = this;
    renderer.render = stock.render;
    renderer.renderBufferDirect = stock.renderBufferDirect;
    renderer.clear = stock.clear;
    renderer.shadowMap.render = stock.shadows;
    renderer.state.setMaterial = stock.setMaterial;
    this.patched = null;
    this.setDepthMapping(false, 0, 1);
  }

  extent(): Readonly<Extent> {
    return this.extents.measure(this.call.object as Drawable, this.call.camera);
  }

  submit(patch: ShaderPatch | null): void {
    const { camera, scene, geometry, material, object, group } = this.call;
    this.patched = patch && this.variants.variant(material, this.variants.familyOf(material), patch);
    this.stock.renderBufferDirect.call(
      this.renderer,
      camera,
      scene,
      geometry,
      this.patched ?? material,
      object,
      group,
    );
    this.patched = null;
  }

  private readonly intercept: WebGLRenderer['renderBufferDirect'] = (
    camera,
    scene,
    geometry,
    material,
    object,
    group,
  ) => {
    if (this.nesting > 0 || !material.depthTest) {
      this.stock.renderBufferDirect.call(this.renderer, camera, scene, geometry, material, object, group);
      return;
    }
    const { call } = this;
    call.camera = camera;
    call.scene = scene;
    call.geometry = geometry;
    call.material = material;
    call.object = object;
    call.group = group;
    this.blended =
      material.blending !== NoBlending && (material.transparent || material.blending !== NormalBlending);
    this.rangeStart = this.shift = 0;
    this.rangeEnd = 1;
    this.atFarPlane = this.variants.familyOf(material).atFarPlane;
    if (this.atFarPlane) this.submit(farPlanePatch);
    else this.technique.draw(this, this.frame);
  };

  private readonly renderNested: WebGLRenderer['render'] = (scene, camera) => {
    this.nesting++;
    try {
      this.stockRender.call(this.renderer, scene, camera);
    } finally {
      this.nesting--;
    }
  };

  /** three.js calls this on every frame, with or without shadows, just after it has walked the scene. */
  private readonly renderShadows: WebGLRenderer['shadowMap']['render'] = (lights, scene, camera) => {
    if (this.nesting === 0) this.technique.begin(this.frame);
    this.nesting++;
    this.stock.shadows.call(this.renderer.shadowMap, lights, scene, camera);
    this.nesting--;
  };

  private readonly clear: WebGLRenderer['clear'] = (color, depth, stencil) => {
    const reversed = this.nesting === 0 && this.technique.reversed;
    if (reversed) this.renderer.state.buffers.depth.setClear(0);
    this.stock.clear.call(this.renderer, color, depth, stencil);
    if (reversed) this.renderer.state.buffers.depth.setClear(1);
  };

  /** three.js calls this between binding a program and drawing with it: the place for per-draw state. */
  private readonly setMaterial: WebGLRenderer['state']['setMaterial'] = (material, frontFaceCW, clipping) => {
    const { state } = this.renderer;
    if (material !== this.patched) {
      this.setDepthMapping(false, 0, 1);
      this.stock.setMaterial.call(state, material, frontFaceCW, clipping);
      return;
    }
    const { reversed, clipControl = false } = this.technique;
    const own = this.call.material;
    const sign = reversed ? -1 : 1;
    // These land on the twin, hiding the values that it inherits.
    material.depthFunc = (reversed && REVERSED_TEST[own.depthFunc]) || own.depthFunc;
    if (own.polygonOffset) {
      material.polygonOffsetFactor = sign * own.polygonOffsetFactor;
      material.polygonOffsetUnits = sign * own.polygonOffsetUnits * STEPS_PER_OFFSET_UNIT;
    }
    this.setDepthMapping(clipControl, this.rangeStart, this.rangeEnd);
    this.stock.setMaterial.call(state, material, frontFaceCW, clipping);
    this.setUniforms(material);
  };

  /** Through typed arrays, because passing numbers one by one would box them on every draw. */
  private setUniforms(twin: Material): void {
    const { renderer, frame, vector, shift, technique } = this;
    const { camera, object } = this.call;
    const gl = renderer.getContext();
    const { currentProgram } = renderer.properties.get(twin) as { currentProgram: WebGLProgram };
    const uniforms = currentProgram.getUniforms() as unknown as {
      setValue(gl: WebGLRenderingContext, name: string, value: Float32Array): void;
    };
    vector[0] = frame.near;
    vector[1] = Math.min(frame.far, FARTHEST);
    vector[2] = -camera.projectionMatrix.elements[10];
    vector[3] = camera.projectionMatrix.elements[14];
    uniforms.setValue(gl, 'pdRange', vector);

    for (let i = 0; i < 4; i++) vector[i] = frame.curve[i];
    if (this.atFarPlane) vector[0] = technique.reversed ? (technique.clipControl ? 0 : -1) : 1;
    uniforms.setValue(gl, 'pdCurve', vector);

    // These two sums are the float64 step that `fitted` rests on.
    vector[0] = shift;
    vector[1] = object.modelViewMatrix.elements[14] + shift;
    vector[2] = camera.matrixWorldInverse.elements[14] + shift;
    uniforms.setValue(gl, 'pdDraw', vector);

    vector.fill(0);
    if (twin.polygonOffset) {
      vector[0] = twin.polygonOffsetFactor;
      vector[this.unit > 0 ? 1 : 2] = twin.polygonOffsetUnits * Math.abs(this.unit);
    }
    uniforms.setValue(gl, 'pdOffset', vector);
  }

  private setDepthMapping(zeroToOne: boolean, start: number, end: number): void {
    const { gl: current, renderer } = this;
    if (zeroToOne !== current.zeroToOne) {
      const clip = renderer.extensions.get('EXT_clip_control') as ClipControl | null;
      clip?.clipControlEXT(
        clip.LOWER_LEFT_EXT,
        zeroToOne ? clip.ZERO_TO_ONE_EXT : clip.NEGATIVE_ONE_TO_ONE_EXT,
      );
      current.zeroToOne = zeroToOne;
    }
    if (start !== current.start || end !== current.end) {
      renderer.getContext().depthRange(start, end);
      current.start = start;
      current.end = end;
    }
  }
}
