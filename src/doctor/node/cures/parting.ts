import type { Diagnosis, PageFight } from '../../schema.js';
import { codeFor, commentFor, type CureCandidate } from './CureCandidate.js';

/* The cures in plain three.js that part two surfaces. Each gives one cure, or none if it does not apply. */

/**
 * One layer of polygon offset, as factor and units. The factor is in pixels of slope: a quarter outweighs any driver's
 * snapping of faces, and a larger one lets hidden faces show along the edges. A line's pixels lie further from it.
 */
const LAYERS = { face: [0.25, 4], line: [1, 4] };
/** Nobody would paste more lines than these. */
const MAX_LINES = 12;

const unlessTooLong = (cure: CureCandidate) =>
  cure.code.length > 0 && cure.code.length <= MAX_LINES ? [cure] : [];

/**
 * Pulls the upper face of each pair forward, or pushes the lower one back, by a layer more than the other. A line takes
 * no offset, so its face is always pushed.
 */
export function offsetCures(
  fights: readonly PageFight[],
  { objects, views }: Diagnosis,
  way: 'pull' | 'push',
): CureCandidate[] {
  /** By material: an object that has it, and its new factor and units. */
  const chosen = new Map<number, { object: number; offset: number[] }>();
  const offsetOf = (object: number) =>
    objects[object].isLine
      ? [0, 0]
      : (chosen.get(objects[object].material)?.offset ?? objects[object].offset);
  const pairs = fights.filter(
    ({ members: [upper, lower], view }) =>
      // A logarithm is written by the fragment shader, which takes no notice of an offset.
      views[view].depth !== 'logarithmic' &&
      lower !== undefined &&
      objects[upper].material !== objects[lower].material,
  );
  const settled = new Set<PageFight>();
  // Each round carries the layers one further up a stack.
  for (let round = 0; round < pairs.length; round++) {
    for (const pair of pairs) {
      const [upper, lower] = pair.members;
      const isPulled = !objects[upper].isLine && (way === 'pull' || objects[lower].isLine);
      const [moved, other, sign] = isPulled ? [upper, lower, -1] : [lower, upper, 1];
      const isApart = settled.has(pair) && offsetOf(upper)[0] < offsetOf(lower)[0];
      if (isApart || objects[moved].isLine) continue;
      const further = (a: number, b: number) => sign * Math.max(sign * a, sign * b);
      const offset = LAYERS[objects[other].isLine ? 'line' : 'face'].map((layer, i) =>
        further(offsetOf(other)[i] + sign * layer, offsetOf(moved)[i]),
      );
      chosen.set(objects[moved].material, { object: moved, offset });
      settled.add(pair);
    }
  }
  const all = [...chosen.values()].filter(
    ({ object, offset }) => String(offset) !== String(objects[object].offset),
  );
  return unlessTooLong({
    name: 'a polygon offset',
    summary: 'Give the faces a polygon offset, so that the one named first is in front.',
    code: all.map(({ object, offset: [factor, units] }) => {
      const fields = `{ polygonOffset: true, polygonOffsetFactor: ${factor}, polygonOffsetUnits: ${units} }`;
      const material = `${codeFor(objects[object])}.material`;
      const line = objects[object].hasMaterialList
        ? `for (const each of ${material}) Object.assign(each, ${fields});`
        : `Object.assign(${material}, ${fields});`;
      return line + commentFor(objects[object]);
    }),
    changes: all.map(({ object, offset: [factor, units] }) => ({ kind: 'offset', object, factor, units })),
  });
}

export function liftCures(fights: readonly PageFight[], { objects }: Diagnosis): CureCandidate[] {
  const lifts = [
    ...new Map(
      fights.toReversed().flatMap(({ members, lift }) => (lift ? [[members[0], lift] as const] : [])),
    ),
  ];
  return unlessTooLong({
    name: 'a lift',
    summary:
      'Lift the one named first clear of the other. From much further away the gap will need to be larger.',
    code: lifts.map(
      ([object, [x, y, z]]) =>
        `${codeFor(objects[object])}.position.add({ x: ${x}, y: ${y}, z: ${z} });${commentFor(objects[object])}`,
    ),
    changes: lifts.map(([object, by]) => ({ kind: 'lift', object, by })),
  });
}

export function duplicateCures(fights: readonly PageFight[], { objects }: Diagnosis): CureCandidate[] {
  const copies = [
    ...new Set(fights.filter(({ isDuplicate }) => isDuplicate).map(({ members }) => members[1])),
  ];
  return unlessTooLong({
    name: 'removing a duplicate',
    summary: 'The same shape is drawn twice in one place. Remove one.',
    code: copies.map(
      (object) => `${codeFor(objects[object])}.visible = false;${commentFor(objects[object])}`,
    ),
    changes: copies.map((object) => ({ kind: 'hide', object })),
  });
}
