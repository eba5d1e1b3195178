import type { Object3D } from 'three';
import { SHADE_TOLERANCE } from '../../app/truth/Fight.js';
import { PERTURBATIONS } from './perturbations.js';
import { drawOf, type SurfacePass, type Through } from './SurfacePass.js';

/** Two objects, or two triangles of one, that lie next behind one another somewhere in the picture. */
export interface FightCandidate {
  readonly objects: readonly [Object3D, Object3D];
  /** The pixels in which they do that. */
  readonly overlap: number[];
  /** Of those, the ones that change with rounding or order alone, and the ones that change under any perturbation. */
  readonly byRounding: number[];
  readonly byAny: number[];
  /** How many of those change with a movement of the camera, and not only with another order of drawing. */
  byMovement: number;
  readonly layers: Layers;
}

/** What shows at each pixel, and what would without it. */
export interface Layers {
  readonly through: Through;
  readonly first: Uint32Array;
  readonly second: Uint32Array;
}

export class NothingInView extends Error {}

function contrast(a: number, b: number): number {
  return Math.max(...[0, 8, 16, 24].map((shift) => Math.abs(((a >>> shift) & 255) - ((b >>> shift) & 255))));
}

export const looksDifferent = (a: number, b: number) => a !== b && contrast(a, b) > SHADE_TOLERANCE;

export const pairKey = (things: readonly { id: number }[]) =>
  things
    .map(({ id }) => id)
    .sort()
    .join();

/**
 * The two nearest surfaces at each pixel, by depth peeling (Everitt, Interactive Order-Independent Transparency, 2001).
 * The first layer is peeled by its ids and not by its depth, since depth is what is in doubt.
 */
function layersOf(pass: SurfacePass, through: Through): Layers {
  const first = pass.draw({ fact: 'id', ...through });
  return { through, first, second: pass.draw({ fact: 'id', ...through, without: first }) };
}

/** Without these checks, a page that defeats the examination would be said to have no fight. */
function check({ first, second }: Layers): void {
  const covered = first.reduce((count, id) => count + (id ? 1 : 0), 0);
  if (covered === 0) throw new NothingInView('Nothing that it draws with a depth test is in view.');
  const kept = first.reduce((count, id, at) => count + (id && second[at] === id ? 1 : 0), 0);
  if (kept > covered / 2) throw new Error('Its surfaces could not be told apart.');
}

/** A fight shows through glass. So the opaque objects are examined by themselves too, and all that is behind one pane. */
function layersBehindGlass(pass: SurfacePass, { first }: Layers): Layers[] {
  const isBlended = (id: number) => pass.blended.has(drawOf(id));
  if (pass.blended.size === 0) return [];
  const peeled = first.map((id) => (isBlended(id) ? id : 0));
  const behind = layersOf(pass, { peeled });
  const hasMore = peeled.some(
    (id, at) => id && behind.second[at] && (isBlended(behind.first[at]) || isBlended(behind.second[at])),
  );
  return [layersOf(pass, { isOpaqueOnly: true }), ...(hasMore ? [behind] : [])];
}

/** A pixel is contested if a perturbation gives it to the second surface, while the first still covers it, and if the two differ in colour. */
function candidatesBetween(pass: SurfacePass, layers: Layers, colours: Uint32Array): FightCandidate[] {
  const { through, first, second } = layers;
  const ids = (more = {}) => pass.draw({ fact: 'id', ...through, ...more });
  const changes = new Uint8Array(first.length);
  const [BY_TURN, BY_ROUNDING, BY_MOVEMENT] = [1, 2, 4];
  for (const perturbation of PERTURBATIONS) {
    const shown = ids({ perturbation });
    const covering = perturbation.isTurn ? ids({ perturbation, only: first }) : first;
    for (let at = 0; at < first.length; at++)
      if (shown[at] === second[at] && second[at] && covering[at])
        changes[at] |=
          (perturbation.isTurn ? BY_TURN : BY_ROUNDING) | (perturbation.isMovement ? BY_MOVEMENT : 0);
  }
  // What a shader moves on every render changes without any perturbation.
  const again = ids();
  const behind = pass.draw({ fact: 'colour', without: first });
  // With several outputs there is no telling which of them shows.
  const hasOneOutput = (pass.pass.state.target?.textures?.length ?? 1) === 1;

  const candidates = new Map<number, FightCandidate>();
  for (let at = 0; at < first.length; at++) {
    const [a, b] = [drawOf(first[at]), drawOf(second[at])];
    if (!a || !b) continue;
    const key = Math.min(a, b) * 2 ** 20 + Math.max(a, b);
    let candidate = candidates.get(key);
    if (!candidate) {
      const objects = [pass.objects[a - 1], pass.objects[b - 1]] as const;
      if (!objects[0] || !objects[1])
        throw new Error('What this browser reads back from WebGL makes no sense.');
      candidates.set(
        key,
        (candidate = { objects, byRounding: [], byAny: [], byMovement: 0, overlap: [], layers }),
      );
    }
    candidate.overlap.push(at);
    if (!changes[at] || again[at] !== first[at] || (hasOneOutput && !looksDifferent(colours[at], behind[at])))
      continue;
    candidate.byAny.push(at);
    if (changes[at] & BY_ROUNDING) candidate.byRounding.push(at);
    if (changes[at] & BY_MOVEMENT) candidate.byMovement++;
  }
  return [...candidates.values()];
}

/** A frame's picture, its ids, and every pair that meets in it, by `pairKey`, even those with no contested pixel. */
export function findCandidates(pass: SurfacePass) {
  const colours = pass.draw({ fact: 'colour' });
  const front = layersOf(pass, {});
  check(front);
  const candidates = new Map<string, FightCandidate>();
  const allLayers = [front, ...layersBehindGlass(pass, front)];
  for (const layers of allLayers)
    for (const candidate of candidatesBetween(pass, layers, colours)) {
      const key = pairKey(candidate.objects);
      if (candidate.byAny.length > (candidates.get(key)?.byAny.length ?? -1)) candidates.set(key, candidate);
    }
  return { colours, first: front.first, allLayers, candidates };
}
