import { clamp, smoothstep } from '../../../common/maths.js';
import type { SamplePoints } from './SamplePoints.js';
import { SLOPE } from './Valleys.js';

/** In metres: the height from one hard bed to the next, and the height of its cliff. The thin beds make ledges. */
const BEDS = [
  { interval: 74, cliff: 30 },
  { interval: 17, cliff: 4.5 },
];
/** The slope of a cliff. A steeper one would need finer meshes. */
const CLIFF_SLOPE = 1.3;
/** Ground that is more level than this has no cliffs. Its contour lines wander, and theirs would too. */
const MIN_SLOPE = 0.022;

/**
 * Dry country shows its strata: each hard bed stands as a cliff, with a bench above it. This steps `relief` as far as
 * the field `bedded` asks, and fills `cliffs` with the share of each sample that is such a cliff.
 */
export function cutTerraces(points: SamplePoints, finest: number): void {
  const { relief, bedded, cliffs, crags } = points.named(['relief', 'bedded', 'cliffs', 'crags']);
  const { slopeX, slopeY, slopeZ } = points.named(SLOPE);
  const hardness = points.fractal('hardness', { size: 900, finest: Math.max(finest, 60), gain: 0.6 }, 'xzy');
  for (const { interval, cliff } of BEDS) {
    for (let at = 0; at < relief.length; at++) {
      const slope = Math.sqrt(slopeX[at] ** 2 + slopeY[at] ** 2 + slopeZ[at] ** 2);
      if (slope <= MIN_SLOPE) continue;
      const level = (relief[at] + slope * (38 * hardness[at] + 9 * crags[at])) / interval;
      const bed = Math.floor(level);
      // A bed is harder here and softer there, so its cliff comes and goes. Valley floors lie under their own sediment.
      const height =
        cliff *
        bedded[at] *
        smoothstep(-0.45, 0.35, bed & 1 ? hardness[at] : -hardness[at]) *
        smoothstep(0, 30, relief[at]) *
        smoothstep(MIN_SLOPE, 3 * MIN_SLOPE, slope);
      // Both are halves, in intervals. A cliff that is narrower than two samples is spread over them.
      const trueWidth = (0.5 * slope * cliff) / (CLIFF_SLOPE * interval);
      const width = Math.max(trueWidth, (0.9 * slope * finest) / interval);
      if (width >= 0.5) continue;
      const fromCliff = level - bed - 0.5;
      const step = clamp(fromCliff / (2 * width), -0.5, 0.5);
      relief[at] += height * (step - fromCliff);
      const onCliff = smoothstep(1.5 * width, 0.5 * width, Math.abs(fromCliff)) * smoothstep(0.5, 0.3, width);
      cliffs[at] = Math.max(cliffs[at], (height / cliff) * onCliff * Math.min((3 * trueWidth) / width, 1));
    }
  }
}
