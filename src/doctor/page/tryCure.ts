import type { Change, Trial } from '../schema.js';
import { analyse, isNewIn, pictureOf, type CanvasAnalysis } from './CanvasAnalysis.js';
import type { Detection, LocatedFight } from './detect.js';
import { pairKey } from './findCandidates.js';
import { harmOf, type Baseline } from './harm.js';
import { withCure } from './withCure.js';

/** One analysis, made again with a cure in place, and the pixels that the cure has spoilt in it. */
export interface Retake {
  readonly before: CanvasAnalysis;
  readonly after: CanvasAnalysis;
  readonly harmedPixels: number;
}

/** Matches the fights that are left with those that were detected. */
export function trialOf(
  { fights, described }: Pick<Detection, 'fights' | 'described'>,
  retakes: readonly Retake[],
): Trial {
  const left = { jitter: 0, precision: 0, coplanar: 0 };
  const shares = new Map<LocatedFight | undefined, number>();
  for (const { before, after } of retakes) {
    for (const { pass, findings, steady } of after.views) {
      const here = fights.filter((each) => each.analysis === before && each.pass === pass);
      const earlier = new Map(here.map((each) => [pairKey(each.objects), each]));
      // A fight that has only become steady may have been settled the wrong way.
      const remaining = [...findings, ...steady.filter(({ objects }) => earlier.has(pairKey(objects)))];
      // From one of the user's own cameras, a pair counts even if it is listed under another.
      const isGiven = before.alternateCamera?.vantage.way === 'given';
      for (const { objects, fight } of remaining.filter((each) => isGiven || isNewIn(before, each))) {
        const same = earlier.get(pairKey(objects));
        shares.set(same, fight.share);
        left[(same?.fight ?? fight).cause] += fight.share;
      }
    }
  }
  const areaOf = ({ inspector: { size } }: CanvasAnalysis) => size.width * size.height;
  return {
    shares: described.map((fight) => shares.get(fight) ?? 0),
    left,
    harmedPixels: Math.max(0, ...retakes.map(({ harmedPixels }) => harmedPixels)),
    changedElsewhere: Math.max(
      0,
      ...retakes.map(({ before, harmedPixels }) => harmedPixels / areaOf(before)),
    ),
  };
}

/** Examines the same moment again with a cure in place, and then takes the cure off. */
export function tryCure(
  detection: Detection,
  baselines: readonly Baseline[],
  changes: readonly Change[],
): Trial {
  const retakes = withCure(changes, detection.targets, (cure) =>
    baselines.map((baseline) => {
      const after = analyse(baseline.analysis, cure);
      return {
        before: baseline.analysis,
        after,
        harmedPixels: harmOf(baseline, after, pictureOf(after, [...cure, ...baseline.hiding])),
      };
    }),
  );
  return trialOf(detection, retakes);
}
