import type { Object3D } from 'three';
import { PROBES } from './probes.js';
import { isLine } from './sceneGraph.js';
import { drawOf, type SurfacePass } from './SurfacePass.js';

/** The pixels at which two objects, or two triangles of one, show by turns. */
export interface Contest {
  readonly objects: readonly [Object3D, Object3D];
  /** Those that change with rounding or order alone, and those that change under any probe. */
  readonly byRounding: number[];
  readonly byAny: number[];
  /** All the pixels at which one lies next behind the other. */
  overlap: number;
  readonly layers: Layers;
}

/** What shows at each pixel, and what would without it. */
export interface Layers {
  readonly isOpaqueOnly: boolean;
  readonly first: Uint32Array;
  readonly second: Uint32Array;
}

/** Colours that differ by less than this in every channel, of 255, make no fight that anyone sees. */
const LEAST_CONTRAST = 16;
/** Where surfaces cross, a line of pixels changes. One line has at most five in a square of five, and two have nine. */
const PATCH = { reach: 2, least: 10 };
/** A fight needs so many pixels in such patches. */
const LEAST_PIXELS = 8;
/** A line on a face changes in about a third of its pixels, and one that passes through a face in one or two. */
const LEAST_OF_LINE = { pixels: 20, share: 0.1 };

function contrast(a: number, b: number): number {
  return Math.max(...[0, 8, 16, 24].map((shift) => Math.abs(((a >>> shift) & 255) - ((b >>> shift) & 255))));
}

/** The pixels, if they cover an area and do not merely follow a crossing. Otherwise none. */
export function ifWidespread(pixels: number[], { objects, overlap }: Contest, width: number): number[] {
  if (objects.some(isLine)) {
    // The segments of one object meet at their ends.
    const isMany = pixels.length >= Math.max(LEAST_OF_LINE.pixels, LEAST_OF_LINE.share * overlap);
    return isMany && objects[0] !== objects[1] ? pixels : [];
  }
  const marked = new Set(pixels);
  let inPatches = 0;
  for (const at of pixels) {
    let count = 0;
    for (let y = -PATCH.reach; y <= PATCH.reach; y++)
      for (let x = -PATCH.reach; x <= PATCH.reach; x++) if (marked.has(at + y * width + x)) count++;
    if (count >= PATCH.least && ++inPatches === LEAST_PIXELS) return pixels;
  }
  return [];
}

/** Without these checks, a page that defeats the examination would get a clean bill. */
function checkLayers(first: Uint32Array, second: Uint32Array): void {
  const covered = first.reduce((count, id) => count + (id ? 1 : 0), 0);
  if (covered === 0) throw new Error('Nothing that it draws with a depth test is in view.');
  const kept = first.reduce((count, id, at) => count + (id && second[at] === id ? 1 : 0), 0);
  if (kept > covered / 2) throw new Error('Its surfaces could not be told apart.');
}

/**
 * A pixel is contested if a probe gives it to the surface that lay next behind, while the first still covers it,
 * and if the two differ in colour. Every pair that meets in the picture is listed, even with no such pixel.
 */
export function findContests(pass: SurfacePass, colours: Uint32Array, isOpaqueOnly: boolean): Contest[] {
  const ids = (more = {}) => pass.draw({ fact: 'id', isOpaqueOnly, ...more });
  const first = ids();
  const second = ids({ without: first });
  if (!isOpaqueOnly) checkLayers(first, second);
  const changes = new Uint8Array(first.length);
  const [BY_TURN, BY_ROUNDING] = [1, 2];
  for (const probe of PROBES) {
    const shown = ids({ probe });
    const covering = probe.isTurn ? ids({ probe, only: first }) : first;
    for (let at = 0; at < first.length; at++)
      if (shown[at] === second[at] && second[at] && covering[at])
        changes[at] |= probe.isTurn ? BY_TURN : BY_ROUNDING;
  }
  // What a callback moves on every render changes without any probe.
  const again = ids();
  const behind = pass.draw({ fact: 'colour', without: first });

  const layers = { isOpaqueOnly, first, second };
  const contests = new Map<number, Contest>();
  for (let at = 0; at < first.length; at++) {
    const [a, b] = [drawOf(first[at]), drawOf(second[at])];
    if (!a || !b) continue;
    const key = Math.min(a, b) * 2 ** 20 + Math.max(a, b);
    let contest = contests.get(key);
    if (!contest) {
      const objects = [pass.objects[a - 1], pass.objects[b - 1]] as const;
      if (!objects[0] || !objects[1])
        throw new Error('What this browser reads back from WebGL makes no sense.');
      contests.set(key, (contest = { objects, byRounding: [], byAny: [], overlap: 0, layers }));
    }
    contest.overlap++;
    if (!changes[at] || again[at] !== first[at] || contrast(colours[at], behind[at]) < LEAST_CONTRAST)
      continue;
    contest.byAny.push(at);
    if (changes[at] & BY_ROUNDING) contest.byRounding.push(at);
  }
  return [...contests.values()];
}
