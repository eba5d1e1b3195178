import type { Material, Object3D } from 'three';
import { materialsOf } from '../../library/three/materialsOf.js';
import { pairKey, type FightCandidate } from './findCandidates.js';
import { isLine } from './sceneGraph.js';

/** Where surfaces cross, a line of pixels changes. One line has at most five in a square of five, and two have nine. */
const PATCH = { reach: 2, least: 10 };
/** A fight needs so many pixels in such patches. */
const MIN_IN_PATCHES = 8;
/** One that is too thin for patches needs so many in all. */
const MIN_PIXELS = 20;
/** And this share of its overlap. A line on a face changes in about a third of its pixels, and thin faces in most. */
const MIN_SHARE = { line: 0.1, face: 0.5 };

/** The same for pairs with the same two materials. */
export const kindOf = ({ objects }: { objects: readonly Object3D[] }) =>
  pairKey(objects.map((object) => materialsOf(object)[0] as Material & { id: number }));

/** Tells fights from the crossings of surfaces, which change under a perturbation too. */
export class Crossings {
  /** Pairs with the same two materials are counted together, as the windows of a town must be. */
  private readonly kinds = new Map<string, { contested: number; overlap: number }>();

  constructor(
    candidates: Iterable<FightCandidate>,
    private readonly width: number,
  ) {
    for (const candidate of candidates) {
      const { contested, overlap } = this.kinds.get(kindOf(candidate)) ?? { contested: 0, overlap: 0 };
      this.kinds.set(kindOf(candidate), {
        contested: contested + candidate.byAny.length,
        overlap: overlap + candidate.overlap.length,
      });
    }
  }

  /** Some of a candidate's pixels, if they are more than a crossing. Otherwise none. */
  unlessCrossing(pixels: number[], candidate: FightCandidate): number[] {
    const { objects } = candidate;
    const hasLine = objects.some(isLine);
    // The segments of one object meet at their ends.
    if (pixels.length === 0 || (hasLine && objects[0] === objects[1])) return [];
    const isMost = (contested: number, overlap: number) =>
      contested >= Math.max(MIN_PIXELS, MIN_SHARE[hasLine ? 'line' : 'face'] * overlap);
    const kind = this.kinds.get(kindOf(candidate));
    const isThinFight =
      isMost(pixels.length, candidate.overlap.length) || (kind && isMost(kind.contested, kind.overlap));
    return isThinFight || (!hasLine && this.hasPatches(pixels)) ? pixels : [];
  }

  private hasPatches(pixels: number[]): boolean {
    const marked = new Set(pixels);
    let inPatches = 0;
    for (const at of pixels) {
      let count = 0;
      for (let y = -PATCH.reach; y <= PATCH.reach; y++)
        for (let x = -PATCH.reach; x <= PATCH.reach; x++) if (marked.has(at + y * this.width + x)) count++;
      if (count >= PATCH.least && ++inPatches === MIN_IN_PATCHES) return true;
    }
    return false;
  }
}
