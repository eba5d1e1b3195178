import piecewiseGlsl from '../../../shaders/depth/strategies/piecewise.glsl?raw';
import segmentGlsl from '../../../shaders/depth/strategies/segment.glsl?raw';
import type { ShaderPatch } from '../Strategy.js';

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
