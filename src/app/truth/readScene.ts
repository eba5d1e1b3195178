import type { Camera, Scene, WebGLRenderTarget } from 'three';
import type { DepthRenderer } from '../../library/lean.js';

/** Draws a scene off screen, with no MSAA, over a clear background. Returns its RGBA bytes, rows from the bottom. */
export function readScene(
  depth: DepthRenderer,
  strategy: string,
  scene: Scene,
  camera: Camera,
  target: WebGLRenderTarget,
): Uint8Array {
  const { renderer, samples } = depth;
  const { width, height } = target;
  const bytes = new Uint8Array(4 * width * height);
  const alpha = renderer.getClearAlpha();
  depth.setStrategy(strategy);
  depth.samples = 0;
  renderer.setRenderTarget(target);
  renderer.setClearAlpha(0);
  depth.render(scene, camera);
  renderer.readRenderTargetPixels(target, 0, 0, width, height, bytes);
  renderer.setRenderTarget(null);
  renderer.setClearAlpha(alpha);
  depth.samples = samples;
  return bytes;
}
