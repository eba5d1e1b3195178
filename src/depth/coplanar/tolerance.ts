import type { DepthFormat } from '../../precision/formats.js';
import type { Tolerance } from '../draws/Draw.js';

/* How close two surfaces must be to count as one plane. */

/** Snapping moves a face by up to half a grid step along both axes, and the other face as far the other way. */
export const TOLERANCE_IN_GRID_STEPS = 2;
/** For the rounding of two ways to the same depth, in steps of the buffer. */
const TOLERANCE_IN_STEPS: Record<DepthFormat, number> = { d16: 2, d24: 4, d32f: 8 };

/** `snapping` is the spacing of the driver's grid, in pixels. */
export const toleranceFor = (format: DepthFormat, snapping: number): Tolerance => ({
  pixels: TOLERANCE_IN_GRID_STEPS * snapping,
  steps: TOLERANCE_IN_STEPS[format],
});
