import type { Camera, Material, WebGLRenderer } from 'three';
import { FramebufferCache } from '../buffers/FramebufferCache.js';
import { FullScreenPasses } from '../buffers/FullScreenPasses.js';
import { measureResolvedSample, type SamplePlace } from '../buffers/measureResolvedSample.js';
import { measureSnapping } from '../buffers/measureSnapping.js';
import { GlState } from '../gl/GlState.js';
import type { Projection } from '../Projection.js';
import { ProgramUniforms } from '../shaders/ProgramUniforms.js';
import { DerivedMaterials } from '../three/DerivedMaterials.js';
import { isLogarithmic, isReversed, reverseCamera } from '../three/hostDepth.js';
import { RendererHooks, type RenderListener } from '../three/RendererHooks.js';
import { WARNINGS } from '../warnings.js';
import { BoundsCache } from './BoundsCache.js';
import type { FrameSettings } from './FrameSettings.js';
import { ShadowMaps } from './ShadowMaps.js';

/** An app that compares the rule with its absence turns it off for fewer renders than this. */
const MAX_FRAMES_WITHOUT_RULE = 64;

/** What all the frames of one WebGLRenderer share. */
export class RendererResources {
  readonly gl: WebGL2RenderingContext;
  readonly hooks: RendererHooks;
  readonly materials: DerivedMaterials;
  readonly shadowMaps: ShadowMaps;
  readonly bounds = new BoundsCache();
  /** The coplanar rule keeps its plans under this key, weakly. */
  coplanarKey: object = {};
  /* These die with the context, and `openContext` makes them again. */
  canvasAttributes!: WebGLContextAttributes;
  state!: GlState;
  passes!: FullScreenPasses;
  framebuffers!: FramebufferCache;
  private hasContext = false;
  private framesWithoutRule = 0;
  /** The version of each material that `isOverLimit`. Null while there is none, which saves a look-up for each draw. */
  private overLimit: WeakMap<Material, number> | null = null;
  private measuredSnapping?: number;
  private readonly resolvedSamples = new Map<number, SamplePlace>();
  private readonly uniforms = new WeakMap<WebGLProgram, ProgramUniforms>();

  constructor(
    readonly renderer: WebGLRenderer,
    listener: RenderListener,
  ) {
    this.gl = renderer.getContext() as WebGL2RenderingContext;
    this.hooks = new RendererHooks(renderer, listener);
    this.materials = new DerivedMaterials(renderer);
    this.shadowMaps = new ShadowMaps(renderer);
    this.openContext();
    renderer.domElement.addEventListener('webglcontextlost', this.onContextLost);
  }

  /** Returns false while the context is lost. */
  openContext(): boolean {
    if (this.gl.isContextLost()) return false;
    if (this.hasContext) return true;
    this.canvasAttributes = this.gl.getContextAttributes() ?? {};
    this.state = GlState.acquire(this.gl);
    this.passes = new FullScreenPasses(this.state);
    this.framebuffers = new FramebufferCache(this.renderer, this.passes);
    return (this.hasContext = true);
  }

  /** The spacing of the driver's grid for vertices, in pixels. */
  snapping(): number {
    return (this.measuredSnapping ??= measureSnapping(this.gl));
  }

  /** Where in a pixel of so many samples its resolved depth is from. */
  resolvedSample(samples: number): SamplePlace {
    const place =
      this.resolvedSamples.get(samples) ?? (samples ? measureResolvedSample(this.gl, samples) : [0, 0]);
    this.resolvedSamples.set(samples, place);
    return place;
  }

  readProjection(camera: Camera, into: Projection): void {
    const { renderer, state } = this;
    const host = {
      isReversed: isReversed(renderer),
      isLogarithmic: isLogarithmic(renderer),
      range: state.depthRange.host,
    };
    if (host.isReversed) reverseCamera(renderer, camera);
    into.read(camera, host);
  }

  /** Whether what we add to a material is known to keep it from linking on this device. */
  isOverLimit(material: Material): boolean {
    return this.overLimit !== null && this.overLimit.get(material) === material.version;
  }

  /** At a program's first use, finds out whether it is over a limit, and warns of that. */
  uniformsOf(program: WebGLProgram, material: Material, settings: FrameSettings): ProgramUniforms {
    let uniforms = this.uniforms.get(program);
    if (!uniforms) this.uniforms.set(program, (uniforms = new ProgramUniforms(this.gl, program)));
    if (!uniforms.passedLimit) return uniforms;
    (this.overLimit ??= new WeakMap()).set(material, material.version);
    const name = material.name ? `The material "${material.name}"` : `A ${material.type}`;
    settings.warn(WARNINGS.tooLarge(name, settings.spec.strategy.name, uniforms.passedLimit));
    return uniforms;
  }

  /** Counts a frame. What the coplanar rule knows of a scene would keep removed objects alive, so it goes once the rule is off. */
  noteFrame(ordersCoplanar: boolean): void {
    this.framesWithoutRule = ordersCoplanar ? 0 : this.framesWithoutRule + 1;
    if (this.framesWithoutRule === MAX_FRAMES_WITHOUT_RULE) this.coplanarKey = {};
  }

  dispose(): void {
    this.renderer.domElement.removeEventListener('webglcontextlost', this.onContextLost);
    this.hooks.watchClears(false);
    this.materials.dispose();
    this.shadowMaps.dispose();
    if (!this.hasContext) return;
    this.framebuffers.dispose();
    this.passes.dispose();
    this.state.release();
  }

  /** GL objects die with their context, so there are none to delete. */
  private readonly onContextLost = () => {
    if (!this.hasContext) return;
    this.hasContext = false;
    this.materials.dispose();
    this.measuredSnapping = undefined;
    this.resolvedSamples.clear();
    this.hooks.watchClears(false);
    this.framebuffers.onContextLost();
    this.state.release({ isLost: true });
  };
}
