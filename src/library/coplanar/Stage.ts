import { EqualDepth, type Color, type LineBasicMaterial } from 'three';
import { MOST_CONTACTS } from '../contacts/ContactSearch.js';
import { isBlended } from '../draws/isBlended.js';
import type { Item, RenderItems } from '../three/RenderItems.js';
import type { Batches } from './Batches.js';
import { compareMembers, isPlain, isSolid, type Member, type Pair } from './Member.js';

/**
 * A stretch of the render list within which the order of draws changes nothing: plain objects that follow one
 * another, or any other object by itself. No face is ever moved out of its stage.
 */
export class Stage {
  /** Those that it has to order, earliest first. */
  readonly faces: Member[] = [];
  readonly lines: Member[] = [];
  /** Lines of this stage that are drawn again in a later one, when their faces are there. */
  readonly earlyLines: Member[] = [];

  constructor(
    public last: Item,
    /** How many items before it are not solid, and so must keep their order with all else. */
    readonly barriersBefore: number,
    readonly isOpaque: boolean,
  ) {}
}

function divide(items: RenderItems, members: ReadonlyMap<Item, Member>): Stage[] {
  const stages: Stage[] = [];
  let barriers = 0;
  for (const list of items.lists) {
    const isOpaque = list === items.opaque;
    let isInRun = false;
    for (const item of list) {
      const material = items.materialOf(item);
      const member = members.get(item);
      const joinsRun = isOpaque && isPlain(item.object, material);
      if (isInRun && joinsRun) stages[stages.length - 1].last = item;
      else if (joinsRun || member) stages.push(new Stage(item, barriers, isOpaque));
      if (member) member.stage = stages.length - 1;
      if (!isSolid(material)) barriers++;
      isInRun = joinsRun;
    }
  }
  return stages;
}

/** A line is drawn after the last face that it lies on, if only solid objects are in the way. */
function putLinesOnFaces(pairs: readonly Pair[], stages: readonly Stage[]): void {
  const ownStages = new Map<Member, Stage>();
  for (const { earlier, later } of pairs) {
    if (earlier.body.isLine === later.body.isLine) continue;
    const [line, face] = earlier.body.isLine ? [earlier, later] : [later, earlier];
    if (!face.material.depthWrite || !stages[face.stage].isOpaque) continue;
    const own = ownStages.get(line) ?? stages[line.stage];
    if (face.stage > line.stage) {
      const isClear = stages[face.stage].barriersBefore === own.barriersBefore;
      if (!isClear || !isPlain(line.body.object, line.material)) continue;
      ownStages.set(line, own);
      line.stage = face.stage;
    }
    line.isOrdered = true;
    line.faceSize = Math.max(line.faceSize, face.body.diameter);
  }
  for (const [line, stage] of ownStages) stage.earlyLines.push(line);
}

/** The outlines of a building's parts meet all over, and it does not matter which shows. */
function looksTheSame({ earlier, later }: Pair): boolean {
  const [a, b] = [earlier.material, later.material] as LineBasicMaterial[];
  const isOneColour = ({ vertexColors, map, color }: LineBasicMaterial) =>
    !vertexColors && !map && color?.isColor;
  return isOneColour(a) && isOneColour(b) && a.color.equals(b.color as Color) && a.opacity === b.opacity;
}

/**
 * Whether a blended face goes over another whatever their order. A floor that is `transparent` but fully opaque would
 * hide its markings that way. It is told from a decal by being the larger.
 */
const blendsOver = (face: Member, { material, body }: Member) =>
  isBlended(material) &&
  (material.opacity < 1 || body.diameter <= face.body.diameter || isBlended(face.material));

/**
 * Sees to it that the later of two faces shows, in the batches of `mask`.
 *
 *     they are in one stage             the earlier is painted first, and its depth is written last
 *     the earlier one's stage is first  its depth stays pushed back
 *     the later one's stage is first    the earlier yields: it is drawn pushed back
 */
function settle({ earlier, later }: Pair, mask: number): void {
  const [first, second] = earlier.stage > later.stage ? [later, earlier] : [earlier, later];
  if (first.stage === second.stage) {
    if (earlier.material.depthWrite) earlier.isOrdered = later.isOrdered = true;
    earlier.coveredIn |= mask;
    // In a heap, some of the pairs are not known.
    if (later.body.contacts.size >= MOST_CONTACTS) later.coveredIn |= mask;
  } else if (!first.material.depthWrite) return;
  // A depth pre-pass hides nothing in its own plane.
  else if (first === earlier || blendsOver(first, second) || !first.material.colorWrite) {
    first.staysBackIn |= mask;
    first.isOrdered = true;
    second.isOrdered ||= second.material.depthFunc === EqualDepth;
  } else return yieldTo(earlier, later.yields + 1, mask);
  // What yields must still show over its own earlier partners.
  if (later.yieldsIn & mask) yieldTo(earlier, later.yields, later.yieldsIn & mask);
}

/** The line that is drawn second is moved, forward or back. */
function settleLines({ earlier, later }: Pair): void {
  const [first, second] = earlier.stage > later.stage ? [later, earlier] : [earlier, later];
  if (!first.material.depthWrite) return;
  if (second === later) later.isOnLine = true;
  else earlier.yields = Math.max(earlier.yields, later.yields + 1);
  second.isOrdered = true;
  first.isOrdered ||= first.stage === second.stage;
}

function yieldTo(member: Member, layers: number, mask: number): void {
  member.yields = Math.max(member.yields, layers);
  member.yieldsIn |= mask;
  member.isOrdered = true;
}

/** Divides a frame into stages, and works out what each member needs. */
export function stagesOf(
  items: RenderItems,
  members: ReadonlyMap<Item, Member>,
  pairs: Pair[],
  batches: Batches,
): Stage[] {
  const stages = divide(items, members);
  putLinesOnFaces(pairs, stages);
  // From the top down, so that each knows what it yields before those under it ask.
  if (pairs.some(({ earlier, later }) => earlier.stage > later.stage))
    pairs.sort((a, b) => compareMembers(b.later, a.later));
  for (const pair of pairs) {
    const { contact, earlier, later } = pair;
    if (earlier.body.isLine !== later.body.isLine) continue;
    if (!earlier.body.isLine) settle(pair, batches.maskOf(contact));
    else if (!looksTheSame(pair)) settleLines(pair);
  }
  for (const member of [...members.values()].filter(({ isOrdered }) => isOrdered).sort(compareMembers))
    stages[member.stage][member.body.isLine ? 'lines' : 'faces'].push(member);
  return stages;
}
