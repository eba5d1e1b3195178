import { median } from '../../common/maths.js';
import { MOST_FIGHTS } from '../Fight.js';
import type { LocatedFight } from '../types.js';
import type { ProjectedTriangle } from './ProjectedTriangle.js';

/** A pixel at which two triangles fight. `x` and `y` count from the middle of the picture. */
export interface ContestedPixel {
  readonly nearest: ProjectedTriangle;
  readonly other: ProjectedTriangle;
  readonly x: number;
  readonly y: number;
  /** Whether they lie closer together than their coordinates were rounded. */
  readonly isTie: boolean;
}

/** A pair's gap and distance are measured at no more pixels than this. */
const MOST_SAMPLES = 101;
/** In metres. Rounding that leaves tied faces further apart than this comes of coordinates far from their origin. */
const LEAST_JITTER = 1e-3;

/** Sorts the pixels of a picture by the names of the surfaces that fight there. The largest fights come first. */
export function listFights(
  size: number,
  contestAt: (pixel: number) => ContestedPixel | null,
): LocatedFight[] {
  const groups = new Map<string, number[]>();
  let [last, pixels] = [{ nearest: '', other: '', isTie: false }, [] as number[]];
  for (let at = 0; at < size; at++) {
    const contest = contestAt(at);
    if (!contest) continue;
    const { nearest, other, isTie } = contest;
    if (nearest.name !== last.nearest || other.name !== last.other || isTie !== last.isTie) {
      last = { nearest: nearest.name, other: other.name, isTie };
      const key = JSON.stringify([...[nearest.name, other.name].sort(), isTie]);
      groups.set(key, (pixels = groups.get(key) ?? []));
    }
    pixels.push(at);
  }
  const largest = [...groups.values()].sort((a, b) => b.length - a.length).slice(0, MOST_FIGHTS);
  return largest.map((group) => describe(group, size, contestAt as (pixel: number) => ContestedPixel));
}

function describe(
  pixels: number[],
  size: number,
  contestAt: (pixel: number) => ContestedPixel,
): LocatedFight {
  const stride = Math.ceil(pixels.length / MOST_SAMPLES);
  const samples = pixels
    .filter((_, i) => i % stride === 0)
    .map((at) => {
      const { nearest, other, x, y, isTie } = contestAt(at);
      const objects = [nearest.name, other.name] as const;
      return { objects, isTie, gap: nearest.gapTo(other, x, y), distance: 1 / nearest.inverseDistance(x, y) };
    });
  const gap = median(samples.map((sample) => sample.gap));
  const { objects, isTie } = samples.find((sample) => sample.gap === gap) ?? samples[0];
  const tie = gap > LEAST_JITTER ? 'jitter' : 'coplanar';
  return {
    objects,
    gap,
    distance: median(samples.map((sample) => sample.distance)),
    cause: isTie ? tie : 'precision',
    share: pixels.length / size,
    pixels: Uint32Array.from(pixels),
  };
}
