import type { Vector4 } from 'three';
import type { DepthRenderer } from '../../library/lean.js';
import { canvasLikeTarget, differsAt } from './canvasColours.js';
import { formatShare } from '../../common/units.js';

/** A part of the canvas that is said to have been drawn under a strategy. Rectangles count from the lower left. */
export interface ClaimedPicture {
  readonly strategy: string;
  readonly viewport: Vector4;
  readonly scissor: Vector4;
}

/** One driver draws the same pixels twice. This leaves room for a stray pixel. */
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

  const target = canvasLikeTarget(renderer.domElement.width, renderer.domElement.height, depth.samples);
  Object.assign(target, { viewport: claim.viewport, scissor: claim.scissor, scissorTest: true });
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

function countDifferent(a: Uint8Array, b: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < a.length / 4; at++) if (differsAt(a, b, at)) count++;
  return count;
}
