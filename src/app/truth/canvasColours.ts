import { SRGBColorSpace, WebGLRenderTarget } from 'three';
import { SHADE_TOLERANCE } from './Fight.js';

/* Pictures that are drawn off screen in the canvas's own colours. */

export function canvasLikeTarget(width: number, height: number, samples = 0): WebGLRenderTarget {
  const target = new WebGLRenderTarget(width, height, {
    depthBuffer: false,
    samples,
    colorSpace: SRGBColorSpace,
    internalFormat: 'RGBA8',
  });
  // That flag has three.js map tones and encode colours in its shaders, as it does for the canvas.
  return Object.assign(target, { isXRRenderTarget: true });
}

/** Whether two RGBA pictures have different colours at a pixel. */
export function differsAt(a: Uint8Array, b: Uint8Array, pixel: number): boolean {
  for (let i = 4 * pixel; i < 4 * pixel + 3; i++) if (Math.abs(a[i] - b[i]) > SHADE_TOLERANCE) return true;
  return false;
}
