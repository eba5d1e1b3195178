import type { Draw } from '../draws/Draw.js';
import { isBlended } from '../draws/isBlended.js';
import type { Batch, Batches } from './Batches.js';
import { type Member } from './Member.js';
import type { Part } from './Split.js';
import type { Stage } from './Stage.js';

/** One draw of a member, or of a part of it. */
export interface Step {
  readonly member: Member;
  /** Null for all of it. */
  readonly part: Part | null;
  /** Null for a line, and for faces that share no plane. */
  readonly batch: Batch | null;
  readonly writes: Draw['writes'];
  /** How far it is pushed away from the eye, in tolerances. */
  readonly back: number;
  /** Whether it is a line that is brought in front of the face under it. */
  readonly isOnSurface: boolean;
}

/** A member's part in one batch. */
interface Layer {
  readonly member: Member;
  readonly part: Part;
  readonly batch: Batch;
  /** The batch's bit in a member's masks. */
  readonly bit: number;
}

function layerOf(member: Member, part: Part, label: number, { list }: Batches): Layer {
  return { member, part, batch: list[label - 1], bit: 1 << (label - 1) };
}

function stepOf({ member, part, batch }: Layer, writes: Step['writes'], back: number): Step {
  return { member, part, batch, writes, back, isOnSurface: false };
}

/** Each partner that it yields to may be pushed back by one, so it takes two to get behind that. */
const colourBack = ({ member, bit }: Layer) => (member.yieldsIn & bit ? 2 * member.yields : 0);
const staysBack = ({ member, bit }: Layer) => (member.staysBackIn & bit) !== 0;
const writesDepth = ({ member }: Layer) => member.material.depthWrite;
const pushedDepth = (layer: Layer) => stepOf(layer, 'depth', colourBack(layer) + 1);

/** Whether something else must show over it, so that its true depth cannot be written with its colour. */
const isHeldBack = ({ member, bit }: Layer) =>
  ((member.coveredIn | member.staysBackIn | member.yieldsIn) & bit) !== 0;

/**
 * Paints the lower layers in order, with no write of depth, then draws the top ones, and then writes the depth of the
 * lower. Layers in one plane need no more. Otherwise the depth of the lower goes first as well, pushed back, so that
 * a layer shows unless another is nearer by over the tolerance.
 */
function paint(steps: Step[], layers: readonly Layer[], isOnePlane: boolean): void {
  const lower = layers.filter(isHeldBack);
  const writers = lower.filter(writesDepth);
  if (!isOnePlane) for (const layer of writers) steps.push(pushedDepth(layer));
  for (const layer of lower) steps.push(stepOf(layer, 'colour', colourBack(layer)));
  for (const layer of layers) if (!isHeldBack(layer)) steps.push(stepOf(layer, 'all', 0));
  for (const layer of writers) {
    if (!staysBack(layer)) steps.push(stepOf(layer, 'depth', 0));
    else if (isOnePlane) steps.push(pushedDepth(layer));
  }
}

/** By the numbers of their batches. */
function layersOf(faces: readonly Member[], batches: Batches): Layer[][] {
  const layers = batches.list.map((): Layer[] => []);
  for (const member of faces)
    for (const [label, part] of batches.splitOf(member.body).parts)
      if (label > 0) layers[label - 1].push(layerOf(member, part, label, batches));
  return layers.filter(({ length }) => length > 0);
}

const asStock = (member: Member, part: Part | null, writes: Step['writes'] = 'all'): Step => ({
  member,
  part,
  batch: null,
  writes,
  back: 0,
  isOnSurface: false,
});

/** The faces of a member that share no plane, if it has any. */
export function restOf(member: Member, batches: Batches): Step[] {
  const part = batches.splitOf(member.body).parts.get(0);
  return part ? [asStock(member, part)] : [];
}

/** In case a callback clears the depth before its faces come. It writes none, which would be taken for theirs. */
export const earlyDrawOf = (line: Member) => asStock(line, null, 'colour');

/**
 * A blended member is alone in its stage. Its triangles keep their order, and those that share a plane write their
 * depth afterwards, pushed back. Null if it has to be drawn as it is.
 */
export function blendedStepsOf(member: Member, batches: Batches): Step[] | null {
  const { runs } = batches.splitOf(member.body);
  if (!runs || member.body.look.placing === 'moved') return null;
  return runs.flatMap((part) => {
    if (part.label === 0) return asStock(member, part);
    const layer = layerOf(member, part, part.label, batches);
    return [stepOf(layer, 'colour', colourBack(layer)), ...(writesDepth(layer) ? [pushedDepth(layer)] : [])];
  });
}

/** What is drawn when all else of a stage has been, and so is tested against that at its true depth. */
export function closingStepsOf({ faces, lines }: Stage, batches: Batches): Step[] {
  const steps: Step[] = [];
  const solid = faces.filter(({ material }) => !isBlended(material));
  // Depth that stays pushed back would let a later batch through.
  const ordered = layersOf(solid, batches).sort(
    (a, b) => Number(a.some(staysBack)) - Number(b.some(staysBack)),
  );
  for (const layers of ordered)
    paint(
      steps,
      layers,
      layers[0].batch.plane !== null && layers.every(({ member }) => member.body.look.placing === 'exact'),
    );

  for (const line of lines) steps.push(...lineStepsOf(line));
  return steps;
}

/** A line that is pulled over another still leaves its true depth. */
function lineStepsOf(line: Member): Step[] {
  const step = (writes: Step['writes'], back: number) => ({
    ...asStock(line, null, writes),
    back,
    isOnSurface: true,
  });
  if (line.yields > 0 || !line.isOnLine) return [step('all', line.yields)];
  if (!line.material.depthWrite) return [step('all', -1)];
  const steps = [step('depth', 0), step('colour', -1)];
  return isBlended(line.material) ? steps.reverse() : steps;
}
