import type { Cause, Diagnosis, PageFight } from '../../schema.js';
import { libraryCures, logarithmCures } from './buffers.js';
import type { CureCandidate } from './CureCandidate.js';
import { originCures } from './origins.js';
import { duplicateCures, liftCures, offsetCures } from './parting.js';
import { planeCures } from './planes.js';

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
  const offsets = (some: readonly PageFight[], way: 'pull' | 'push' = 'pull') =>
    offsetCures(some, diagnosis, way);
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
    const origins = originCures(fights);
    return added(origins, [...origins, ...offsets(fights)]);
  }
  if (cause === 'precision') {
    const [ample, largest] = [false, true].map((isLargest) => planeCures(fights, diagnosis, isLargest));
    const rest = fights.filter((fight) => !ample.some(({ served }) => served.includes(fight)));
    return [
      ...added(
        ample,
        largest,
        [...ample, ...offsets(rest)],
        offsets(fights),
        logarithmCures(fights, diagnosis),
      ),
      ...withLibrary(false),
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
      'Store the vertices from a nearer origin, before they become float32.',
      '// points: your coordinates, as Vector3s in float64',
      'const origin = points[0].clone();',
      'mesh.geometry.setFromPoints(points.map((point) => point.clone().sub(origin)));',
      'mesh.position.copy(origin);',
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
