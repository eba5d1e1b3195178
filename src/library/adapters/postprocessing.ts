import { RenderPass } from 'postprocessing';
import type { Camera, Object3D, PerspectiveCamera, Scene, WebGLRenderer, WebGLRenderTarget } from 'three';
import { Hook } from '../three/Hook.js';
import { isLogarithmic, isReversed } from '../three/hostDepth.js';
import { DepthRenderer, InputError } from '../lean.js';
import { MovedNearPlane } from './MovedNearPlane.js';
import { DepthRemapper } from './DepthRemapper.js';

/**
 * For an EffectComposer of pmndrs `postprocessing`, in place of its RenderPass. The effects after it get an
 * ordinary depth buffer and camera, with the near plane moved up to the nearest thing in the picture. The plane is moved
 * only once a frame has shown that no later pass needs it where it is.
 */
export class DepthRenderPass extends RenderPass {
  /** The near plane for effects. Setting it saves the search, which waits for the GPU; whatever is nearer is flattened. */
  effectsNear: number | null = null;
  private remapper?: DepthRemapper;
  private plane?: MovedNearPlane;

  /** With null for `depth`, it uses the DepthRenderer that is installed, as by `<Depth>`. */
  constructor(
    private readonly depth: DepthRenderer | null,
    scene?: Scene,
    camera?: Camera,
  ) {
    super(scene, camera);
    this.name = 'DepthRenderPass';
  }

  override render(
    renderer: WebGLRenderer,
    input: WebGLRenderTarget | null,
    output: WebGLRenderTarget | null,
    deltaTime?: number,
    stencilTest?: boolean,
  ): void {
    const depth = this.depth ?? DepthRenderer.installedOn(renderer);
    if (depth?.renderer !== renderer)
      throw new InputError(
        'DepthRenderPass needs a DepthRenderer of the composer’s renderer: pass one, or install one.',
      );
    const camera = this.camera as PerspectiveCamera;
    (this.plane ??= new MovedNearPlane(renderer)).restore();
    const routed: Hook<WebGLRenderer, 'render'> = new Hook(
      renderer,
      'render',
      (scene: Object3D, from: Camera) =>
        scene === this.scene ? depth.render(scene, from) : routed.original.call(renderer, scene, from),
    );
    routed.insert();
    try {
      super.render(renderer, input, output, deltaTime, stencilTest);
    } finally {
      routed.remove();
    }
    if (this.renderToScreen || !input?.depthTexture || !camera.isPerspectiveCamera || !depth.depthTexture)
      return;
    // Under three.js's own depth flags, effects decode depth that is fine already.
    if (isLogarithmic(renderer) || isReversed(renderer)) return;
    if (this.effectsNear !== null || this.plane.isHarmless) this.moveNear(depth, this.plane, input, camera);
    this.plane.watch(camera);
  }

  private moveNear(
    depth: DepthRenderer,
    plane: MovedNearPlane,
    input: WebGLRenderTarget,
    camera: PerspectiveCamera,
  ): void {
    if (this.remapper?.depth !== depth) {
      this.remapper?.dispose();
      this.remapper = new DepthRemapper(depth);
    }
    const near = Math.min(this.effectsNear ?? this.remapper.findNearest(input, camera.near), camera.far / 2);
    this.remapper.write(input, near, camera.far);
    plane.move(camera, near);
  }

  /** The DepthRenderer is not its own, and stays. */
  override dispose(): void {
    this.remapper?.dispose();
    this.plane?.dispose();
    this.remapper = undefined;
    super.dispose();
  }
}

/** For the `renderPass` property of react-three's `<EffectComposer>`, beside a `<Depth>`. */
export const depthRenderPass = (scene: Scene, camera: Camera) => new DepthRenderPass(null, scene, camera);
