import type { WebGLRenderer } from 'three';
import { FramebufferCache } from '../buffers/FramebufferCache.js';
import { FullScreenPasses } from '../buffers/FullScreenPasses.js';
import { ProgramUniforms } from '../shaders/ProgramUniforms.js';
import { DerivedMaterials } from '../three/DerivedMaterials.js';
import { RendererHooks, type RenderListener } from '../three/RendererHooks.js';
import { StateCache } from '../three/StateCache.js';
import { BoundsCache } from './BoundsCache.js';
import { DepthRangeState } from './DepthRangeState.js';
import { ShadowMaps } from './ShadowMaps.js';

/** What all the frames of one WebGLRenderer share. */
export class RendererResources {
  readonly gl: WebGL2RenderingContext;
  readonly canvasAttributes: WebGLContextAttributes;
  readonly hooks: RendererHooks;
  readonly state: StateCache;
  readonly depthRange: DepthRangeState;
  readonly materials: DerivedMaterials;
  readonly framebuffers: FramebufferCache;
  readonly shadowMaps: ShadowMaps;
  readonly bounds = new BoundsCache();
  private readonly passes: FullScreenPasses;
  private readonly uniforms = new WeakMap<WebGLProgram, ProgramUniforms>();

  constructor(
    readonly renderer: WebGLRenderer,
    listener: RenderListener,
  ) {
    this.gl = renderer.getContext() as WebGL2RenderingContext;
    this.canvasAttributes = this.gl.getContextAttributes() ?? {};
    this.hooks = new RendererHooks(renderer, listener);
    this.state = new StateCache(renderer);
    this.depthRange = new DepthRangeState(renderer);
    this.materials = new DerivedMaterials(renderer);
    this.passes = new FullScreenPasses(renderer, this.state);
    this.framebuffers = new FramebufferCache(this.passes);
    this.shadowMaps = new ShadowMaps(renderer);
    renderer.domElement.addEventListener('webglcontextlost', this.onContextLost);
  }

  uniformsOf(program: WebGLProgram): ProgramUniforms {
    let uniforms = this.uniforms.get(program);
    if (!uniforms) this.uniforms.set(program, (uniforms = new ProgramUniforms(this.gl, program)));
    return uniforms;
  }

  dispose(): void {
    this.renderer.domElement.removeEventListener('webglcontextlost', this.onContextLost);
    for (const owned of [this.hooks, this.materials, this.framebuffers, this.passes, this.shadowMaps])
      owned.dispose();
  }

  /** GL objects die with their context, so there are none to delete. */
  private readonly onContextLost = () => {
    this.materials.dispose();
    for (const owned of [this.hooks, this.depthRange, this.framebuffers, this.passes]) owned.onContextLost();
  };
}
