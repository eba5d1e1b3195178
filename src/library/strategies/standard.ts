import { hyperbolicCurve } from '../precision/curves.js';
import { THROUGH_CLIP_SPACE } from '../precision/formats.js';
import type { Strategy, Technique } from '../Strategy.js';
import { allSegments, oneSegment } from './segments.js';

/**
 * depth = far·(z − near) / (z·(far − near)), straight from the projection matrix.
 *
 * Half the buffer goes on the stretch from near to 2·near, and the step grows with z². A float
 * buffer does not help: distant depths crowd towards 1, where a float has only its 24 bits.
 */
export const standard: Strategy<'standard'> = {
  name: 'standard',
  summary: 'The hardware’s 1/z. Free, but its step grows with the square of the distance.',
  defaultFormat: 'd24',
  options: {},
  curve: (_, range) => hyperbolicCurve(range),
  rounding: THROUGH_CLIP_SPACE,
  costs: () => [],
  technique: () => ({
    path: 'hardware 1/z',
    perPixel: null,
  }),
};

/** The same curve where stock shaders would not give it: under three.js's own depth flags, or a host's depth range. */
export const patchedStandard: Technique = {
  path: 'hardware 1/z',
  perPixel: allSegments,
  patches: [oneSegment],
  describe(draws, { near, far }) {
    const share = near / far;
    const { clipZ } = draws.add(oneSegment);
    clipZ.perDistance = (1 + share) / (1 - share);
    clipZ.constant = (-2 * near) / (1 - share);
  },
};
