import type { Camera, PerspectiveCamera, WebGLRenderer } from 'three';
import { unknownInternal } from './version.js';

/* three.js's own two depth flags. */

/** Before r179 the flag was `reverseDepthBuffer`. `resetState` turns it off, so the state is asked where it can be. */
export function isReversed({ state, capabilities }: WebGLRenderer): boolean {
  const depth = state.buffers.depth as { getReversed?(): boolean };
  return (
    depth.getReversed?.() ?? (capabilities as { reverseDepthBuffer?: boolean }).reverseDepthBuffer === true
  );
}

export const isLogarithmic = (renderer: WebGLRenderer) => renderer.capabilities.logarithmicDepthBuffer;

/** From r179, a reversed renderer changes a camera's matrix at its first draw. That would be after a frame had read it. */
export function reverseCamera(renderer: WebGLRenderer, camera: Camera): void {
  if (camera.reversedDepth !== false) return;
  (camera as Camera & { _reversedDepth: boolean })._reversedDepth = true;
  if (!camera.reversedDepth) throw unknownInternal("a camera's _reversedDepth", renderer);
  (camera as PerspectiveCamera).updateProjectionMatrix?.();
}
