import type { Camera, Object3D, WebGLRenderer, WebGLRenderTarget } from 'three';
import type { DepthRenderer } from './DepthRenderer.js';

/** For an EffectComposer, in place of its RenderPass. */
export class DepthPass {
  readonly isPass = true;
  enabled = true;
  needsSwap = false;
  clear = true;
  /** With `clear` off: draw over what is there, whatever its depth. */
  clearDepth = false;
  renderToScreen = false;

  constructor(
    readonly depth: DepthRenderer,
    public scene: Object3D,
    public camera: Camera,
  ) {}

  render(renderer: WebGLRenderer, _write: WebGLRenderTarget, read: WebGLRenderTarget): void {
    const { autoClear } = renderer;
    renderer.autoClear = this.clear;
    renderer.setRenderTarget(this.renderToScreen ? null : read);
    try {
      if (this.clearDepth) renderer.clearDepth();
      this.depth.render(this.scene, this.camera);
    } finally {
      renderer.autoClear = autoClear;
    }
  }

  /** The DepthRenderer follows the size of whatever it draws to. */
  setSize(): void {}

  /** The DepthRenderer owns every resource; dispose of that. */
  dispose(): void {}
}
