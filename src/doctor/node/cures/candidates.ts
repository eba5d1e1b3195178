import type { Cause, Diagnosis, PageFight } from '../../schema.js';
import { bitsCures, libraryCures, logarithmCures } from './buffers.js';
import type { CureCandidate } from './CureCandidate.js';
import { originCures } from './origins.js';
import { duplicateCures, liftCures, offsetCures } from './parting.js';
import { planeCures } from './planes.js';

/** An offset of a few steps pulls a face through whatever is that close. Up to this share of its distance, that is little. */
const MAX_OFFSET_STEP = 1e-3;
/** An offset mends only the pairs that were seen. Where more than this many fight, others will from another camera. */
const MAX_OFFSET_PAIRS = 3;

/** Other planes for the fights of precision. They cut off whatever comes closer, so they are safe only where they were tried. */
export function planeCandidates(diagnosis: Diagnosis, chosen: readonly CureCandidate[]): CureCandidate[][] {
  const fights = diagnosis.fights.filter(({ cause }) => cause === 'precision');
  return [false, true]
    .map((isLargest) => planeCures(fights, diagnosis, isLargest))
    .filter(({ length }) => length > 0)
    .map((cures) => [...chosen, ...cures]);
}

/**
 * The whole cures to try for the fights of one cause, the plainest first. `chosen` has the cures that the earlier
 * causes got.
 */
export function candidatesFor(
  cause: Cause,
  diagnosis: Diagnosis,
  chosen: readonly CureCandidate[],
): CureCandidate[][] {
  const fights = diagnosis.fights.filter((fight) => fight.cause === cause);
  // A logarithm is written by the fragment shader, which takes no notice of an offset.
  const hasLogarithm = chosen.some(({ changes }) => changes.some(({ kind }) => kind === 'logarithm'));
  const offsets = (some: readonly PageFight[], way: 'pull' | 'push' = 'pull') =>
    hasLogarithm ? [] : offsetCures(some, diagnosis, way);
  const forJitter = chosen.filter(({ changes }) =>
    changes.some(({ kind }) => kind === 'recentre' || kind === 'origin'),
  );
  const withLibrary = (coplanar: boolean) =>
    ['reversed-float', 'fitted']
      .map((strategy) => libraryCures(diagnosis, strategy, coplanar))
      .filter(({ length }) => length > 0)
      .map((cures) => [...forJitter, ...cures]);
  const added = (...plain: CureCandidate[][]) =>
    plain.filter(({ length }) => length > 0).map((cures) => [...chosen, ...cures]);

  if (cause === 'jitter') {
    // Rounding may have put two faces into one plane for good.
    const origins = originCures(fights, diagnosis);
    return added(origins, [...origins, ...offsets(fights)]);
  }
  if (cause === 'precision') {
    const bits = bitsCures(fights, diagnosis);
    const [offset, logarithm] = [offsets(fights), logarithmCures(fights, diagnosis)];
    const withBits = (cures: CureCandidate[]) => (cures.length > 0 ? added([...bits, ...cures]) : []);
    const suitsOffset =
      fights.length <= MAX_OFFSET_PAIRS &&
      fights.every(({ step, distance }) => step < MAX_OFFSET_STEP * Math.abs(distance));
    // The logarithm serves every pair from every camera, but would cancel the offsets that coplanar faces need.
    const needsOffsets = chosen.length > 0 || diagnosis.fights.some((fight) => fight.cause === 'coplanar');
    const plain = suitsOffset ? (needsOffsets ? [offset, logarithm] : [logarithm, offset]) : [logarithm];
    const hasOffset = chosen.some(({ changes }) => changes.some(({ kind }) => kind === 'offset'));
    // A camera that stands further off says nothing of how close the app lets its users come.
    const hasCloseUps = fights.every(({ view }) => diagnosis.views[view].hasCloseUp);
    return [
      ...added(bits),
      ...(hasCloseUps ? planeCandidates(diagnosis, chosen) : []),
      ...plain.filter((cures) => cures !== logarithm || !hasOffset).flatMap(withBits),
      ...withLibrary(false),
      ...(suitsOffset ? [] : withBits(offset)),
    ];
  }
  const removals = duplicateCures(fights, diagnosis);
  const rest = fights.filter(({ isDuplicate }) => !isDuplicate || removals.length === 0);
  const partings = [offsets(rest), offsets(rest, 'push'), liftCures(rest, diagnosis)];
  // If every whole cure does harm, one for the faces alone may do none.
  const ofFaces = rest.filter(({ members }) => members.every((member) => !diagnosis.objects[member].isLine));
  return [
    ...added(...partings.map((cures) => [...removals, ...cures])),
    ...withLibrary(true),
    ...added([...removals, ...offsets(ofFaces)]),
  ];
}

/** What may end a fight that no trial has. None of it can be tried in a running page. */
export function adviceFor({ cause, view }: PageFight, { views }: Diagnosis): CureCandidate {
  const advice = (summary: string, ...code: string[]) => ({ name: 'advice', summary, code, changes: [] });
  if (cause === 'jitter')
    return advice(
      'Store the vertices from an origin near the camera, before they become float32. That serves a line far wider than the view too.',
      '// points: your coordinates, as Vector3s in float64. In each frame, after the camera has moved:',
      'object.geometry.setFromPoints(points.map((point) => point.clone().sub(camera.position)));',
      'object.position.copy(camera.position);',
      'object.frustumCulled = false;',
    );
  if (views[view].library === 'in use')
    return cause === 'coplanar'
      ? advice('The page has the library already. Let the later face show.', "depth.coplanar = 'last';")
      : advice(
          'The page has the library already. Choose its finest strategy.',
          "depth.setStrategy('fitted');",
        );
  return advice(
    cause === 'coplanar'
      ? 'Remove one of the two where they overlap, or move it.'
      : 'Move the two further apart in the model.',
  );
}
