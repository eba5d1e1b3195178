import { SRGBColorSpace, WebGLRenderTarget, type Vector4 } from 'three';
import type { DepthRenderer } from '../depth/DepthRenderer.js';
import { formatShare } from './Score.js';

/** A part of the canvas that is said to have been drawn under a strategy. Rectangles count from the lower left. */
export interface ClaimedPicture {
  readonly strategy: string;
  readonly viewport: Vector4;
  readonly scissor: Vector4;
}

/** One driver draws the same pixels twice. These leave room for a canvas that dithers, and for a stray pixel. */
const SHADE_TOLERANCE = 4;
const SHARE_TOLERANCE = 1e-4;

/**
 * Throws unless the canvas shows what the referee's figures are about. Those come from a render target, so the
 * scene is drawn into one in the same way, with its own materials, and the two pictures are compared.
 */
export function checkPicture(depth: DepthRenderer, claim: ClaimedPicture, drawScene: () => void): void {
  const { renderer } = depth;
  const gl = renderer.getContext();
  const { x, y, width, height } = claim.scissor;
  if (width * height === 0 || gl.isContextLost()) return;
  const [shown, redrawn] = [0, 1].map(() => new Uint8Array(4 * width * height));
  gl.readPixels(x, y, width, height, gl.RGBA, gl.UNSIGNED_BYTE, shown);

  const target = canvasLikeTarget(depth, claim);
  try {
    depth.setStrategy(claim.strategy);
    renderer.setRenderTarget(target);
    drawScene();
    renderer.readRenderTargetPixels(target, x, y, width, height, redrawn);
  } finally {
    renderer.setRenderTarget(null);
    target.dispose();
  }

  const share = countDifferent(shown, redrawn) / (width * height);
  if (share > SHARE_TOLERANCE)
    throw new Error(
      `The picture is not the one that was judged: ${formatShare(share)} of it differs from what "${claim.strategy}" draws off screen. So there are no figures for it.`,
    );
}

function canvasLikeTarget({ renderer, samples }: DepthRenderer, { viewport, scissor }: ClaimedPicture) {
  const { width, height } = renderer.domElement;
  const target = new WebGLRenderTarget(width, height, {
    depthBuffer: false,
    samples,
    colorSpace: SRGBColorSpace,
    internalFormat: 'RGBA8',
  });
  // That flag has three.js map tones and encode colours in its shaders, as it does for the canvas.
  return Object.assign(target, { isXRRenderTarget: true, viewport, scissor, scissorTest: true });
}

function countDifferent(a: Uint8Array, b: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < a.length; i += 4) {
    const most = Math.max(
      Math.abs(a[i] - b[i]),
      Math.abs(a[i + 1] - b[i + 1]),
      Math.abs(a[i + 2] - b[i + 2]),
    );
    if (most > SHADE_TOLERANCE) count++;
  }
  return count;
}
