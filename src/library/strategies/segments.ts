import piecewiseGlsl from '../../../shaders/library/strategies/piecewise.glsl?raw';
import segmentGlsl from '../../../shaders/library/strategies/segment.glsl?raw';
import type { Piecewise } from '../precision/Piecewise.js';
import type { Extent, ShaderPatch } from '../Strategy.js';

/* What the strategies whose curve comes in segments have in common. */

/** One segment, chosen for each draw. */
export const oneSegment: ShaderPatch = {
  key: 'segment',
  stage: 'vertex',
  glsl: segmentGlsl,
  shiftsEye: true,
};
/** The whole curve, looked up at each pixel. */
export const allSegments: ShaderPatch = {
  key: 'piecewise',
  stage: 'fragment',
  glsl: piecewiseGlsl,
  shiftsEye: true,
};

/** The segment that holds all of an object, if any. What is beyond the camera's planes is clipped, and does not count. */
export function segmentHolding({ near, far, isReliable }: Readonly<Extent>, curve: Piecewise): number | null {
  if (!isReliable) return null;
  const segment = curve.find(near);
  const isLast = segment + 1 === curve.segments;
  return isLast || far < curve.distance(segment + 1) ? segment : null;
}
