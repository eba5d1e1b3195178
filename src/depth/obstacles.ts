import type { ArrayCamera, Camera, PerspectiveCamera, WebGLRenderer } from 'three';

/** Why a frame must be left to stock three.js, and the cure; null if nothing is in the way. */
export function obstacleTo(renderer: WebGLRenderer, camera: Camera): string | null {
  if (renderer.xr.isPresenting || (camera as ArrayCamera).isArrayCamera) {
    return 'XR and ArrayCamera are drawn with stock depth. Call render once for each camera, with its viewport.';
  }
  if ((renderer.getRenderTarget()?.textures.length ?? 1) > 1) {
    return 'A render target with several textures is drawn with stock depth. Use a target with one.';
  }
  const e = camera.projectionMatrix.elements;
  const isOblique = e[2] !== 0 || e[6] !== 0 || e[3] !== 0 || e[7] !== 0;
  if (isOblique || (e[11] !== 0 && !(camera as PerspectiveCamera).isPerspectiveCamera)) {
    return 'A camera with a hand-made projection is drawn with stock depth. Use a PerspectiveCamera or an OrthographicCamera.';
  }
  return null;
}
