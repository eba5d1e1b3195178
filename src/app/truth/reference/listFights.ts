import { median } from '../../../common/maths.js';
import { MIN_JITTER } from '../../../common/vertexError.js';
import { keyOfFight, worstFights, type Fight } from '../Fight.js';
import type { ComparedContest, LocatedFight } from '../types.js';
import { spreadOver, type ContestedPixel } from './findFightingPixels.js';

/** A pair's gap and distance are measured at no more pixels than this. */
const MAX_SAMPLES = 101;

/** Joins the contests that a reader could not tell apart, and describes the worst. */
export function listFights(
  contests: readonly ComparedContest[],
  size: number,
  contestAt: (pixel: number) => ContestedPixel,
): LocatedFight[] {
  const groups = new Map<string, { visible: boolean; share: number; parts: Uint32Array[] }>();
  for (const contest of contests) {
    const { pixels, visible } = contest;
    const key = keyOfFight(contest);
    const group = groups.get(key) ?? { visible, share: 0, parts: [] };
    groups.set(key, group);
    group.parts.push(pixels);
    group.share += pixels.length / size;
  }
  return worstFights([...groups.values()]).map((group) => {
    const pixels = joined(group.parts);
    return { ...describe(pixels, contestAt), share: pixels.length / size, visible: group.visible, pixels };
  });
}

function joined(parts: readonly Uint32Array[]): Uint32Array {
  const all = new Uint32Array(parts.reduce((sum, part) => sum + part.length, 0));
  let end = 0;
  for (const part of parts) {
    all.set(part, end);
    end += part.length;
  }
  return all.sort();
}

function describe(
  pixels: Uint32Array,
  contestAt: (pixel: number) => ContestedPixel,
): Omit<Fight, 'share' | 'visible'> {
  const samples = spreadOver(pixels, MAX_SAMPLES).map((at) => {
    const { nearest, other, x, y, cause } = contestAt(at);
    const objects = [nearest.name, other.name] as const;
    const rounding = Math.max(nearest.storedRounding, other.storedRounding);
    return {
      objects,
      cause,
      rounding,
      gap: nearest.gapTo(other, x, y),
      distance: 1 / nearest.inverseDistance(x, y),
    };
  });
  const gap = median(samples.map((sample) => sample.gap));
  const { objects, cause, rounding } = samples.find((sample) => sample.gap === gap) ?? samples[0];
  return {
    objects,
    gap,
    distance: median(samples.map((sample) => sample.distance)),
    // Rounding may have left two faces a little apart, or have put them in one plane.
    cause: cause === 'coplanar' && Math.max(gap, rounding) > MIN_JITTER ? 'jitter' : cause,
  };
}
