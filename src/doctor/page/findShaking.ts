import type { Object3D } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { looksDifferent } from './findCandidates.js';
import { largeNumbersOf, stepInPixels } from './largeNumbers.js';
import { JITTER_PERTURBATIONS } from './perturbations.js';
import { drawOf, type SurfacePass } from './SurfacePass.js';

/** A smaller error, in pixels, is lost in the rasteriser's own rounding. */
const MIN_ERROR = 0.5;
/** The probes change about a hundredth of a steady object's edges, and most of one's that shakes. */
const MIN_SHARE_OF_EDGES = 0.1;
const MIN_PIXELS = 20;

/** A frame as it was drawn: its picture, and the id and distance of what shows at each pixel. */
interface DrawnFrame {
  readonly colours: Uint32Array;
  readonly first: Uint32Array;
  readonly distances: Float32Array;
}

/** The objects whose numbers are large enough to shake them, each with its least distance. */
export function suspectsIn(pass: SurfacePass, { first, distances }: DrawnFrame): Map<Object3D, number> {
  const { camera } = pass.pass;
  const nearest = new Float32Array(pass.objects.length + 1).fill(Infinity);
  first.forEach((id, at) => (nearest[drawOf(id)] = Math.min(nearest[drawOf(id)], Math.abs(distances[at]))));
  const shown = pass.objects
    .map((object, i) => [object, nearest[i + 1]] as const)
    .filter(([, distance]) => distance < Infinity);
  return new Map(
    shown.filter(
      ([object, distance]) =>
        stepInPixels(largeNumbersOf(object, camera).size, distance, camera, pass.height) >= MIN_ERROR,
    ),
  );
}

/** Those of some objects that do shake, each with the pixels that change when the camera turns by next to nothing. */
export function findShaking(
  pass: SurfacePass,
  { colours, first }: Omit<DrawnFrame, 'distances'>,
  suspects: ReadonlySet<Object3D>,
): Map<Object3D, number[]> {
  const [changed, edges] = [new Map<Object3D, number[]>(), new Map<Object3D, number>()];
  if (suspects.size === 0) return changed;
  const turned = JITTER_PERTURBATIONS.map((perturbation) => pass.draw({ fact: 'colour', perturbation }));
  // What a shader moves on every render changes without any perturbation.
  const again = pass.draw({ fact: 'colour' });
  first.forEach((id, at) => {
    const object = pass.objects[drawOf(id) - 1];
    const differs = (colour = colours[at]) => looksDifferent(colour, colours[at]);
    if (!suspects.has(object) || differs(again[at])) return;
    if ([1, -1, pass.width, -pass.width].some((step) => differs(colours[at + step])))
      edges.set(object, (edges.get(object) ?? 0) + 1);
    if (turned.some((picture) => differs(picture[at]))) getOrAdd(changed, object, () => []).push(at);
  });
  return new Map(
    [...changed].filter(
      ([object, { length }]) => length >= Math.max(MIN_PIXELS, MIN_SHARE_OF_EDGES * (edges.get(object) ?? 0)),
    ),
  );
}
