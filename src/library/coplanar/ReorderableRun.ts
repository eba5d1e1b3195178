import { EqualDepth, type Color, type LineBasicMaterial, type Material } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { MAX_CONTACTS } from '../contacts/ContactSearch.js';
import type { TrackedDrawable } from '../contacts/TrackedDrawable.js';
import { isBlended } from '../draws/isBlended.js';
import type { Item, RenderItems } from '../three/RenderItems.js';
import type { Batches } from './Batches.js';
import { compareItems, isPlain, isSolid, type CoplanarItem, type Pair } from './CoplanarItem.js';

/**
 * A CoplanarItem, with what it needs for the later of each pair to show. Only this file writes it. A partner is the
 * other item of a pair, and a mask has a bit for each batch.
 */
class Ordering implements CoplanarItem {
  readonly drawable: TrackedDrawable;
  readonly renderItem: Item;
  readonly material: Material;
  readonly sceneOrder: number;
  /** The index of the run in which the item is drawn. */
  run = 0;
  /** Whether the item is drawn in any other way than three.js would draw it. */
  isReordered = false;
  /** The batches in which a partner in the same run must show over this face. */
  coveredMask = 0;
  /** The batches in which this face leaves a biased depth, so that a decal in a later run passes the depth test. */
  biasedDepthMask = 0;
  /** The batches in which this face's colour is biased too, so that it stays under a partner that is drawn already. */
  biasedColourMask = 0;
  /** How many partners that are drawn already lie over this item, one on another. */
  layersAbove = 0;
  /** For a line: whether it must show over a line that is drawn before it. */
  coversLine = false;
  /** For a line: the size of the largest face that it lies on. */
  faceSize = 0;

  constructor({ drawable, renderItem, material, sceneOrder }: CoplanarItem) {
    this.drawable = drawable;
    this.renderItem = renderItem;
    this.material = material;
    this.sceneOrder = sceneOrder;
  }
}

export type OrderedItem = Readonly<Ordering>;

/**
 * A stretch of the render list within which the order of draws changes nothing: plain objects that follow one
 * another, or any other object by itself. No face is ever moved out of its run.
 */
export class ReorderableRun {
  /** The items that are reordered within the run, earliest first. */
  readonly faces: OrderedItem[] = [];
  readonly lines: OrderedItem[] = [];
  /** Lines of this run that are drawn again in a later run, after the faces that they lie on. */
  readonly earlyLines: OrderedItem[] = [];

  constructor(
    public last: Item,
    /** How many items before the run are not solid, and so must keep their order with all else. */
    readonly barriersBefore: number,
    readonly isOpaque: boolean,
  ) {}
}

function divideIntoRuns(items: RenderItems, orderings: ReadonlyMap<Item, Ordering>): ReorderableRun[] {
  const runs: ReorderableRun[] = [];
  let barriers = 0;
  for (const list of items.lists) {
    const isOpaque = list === items.opaque;
    let isInRun = false;
    for (const item of list) {
      const material = items.materialOf(item);
      const ordering = orderings.get(item);
      const joinsRun = isOpaque && isPlain(item.object, material);
      if (isInRun && joinsRun) runs[runs.length - 1].last = item;
      else if (joinsRun || ordering) runs.push(new ReorderableRun(item, barriers, isOpaque));
      if (ordering) ordering.run = runs.length - 1;
      if (!isSolid(material)) barriers++;
      isInRun = joinsRun;
    }
  }
  return runs;
}

/** A line is drawn after the last face that it lies on, if only solid objects are in the way. */
function putLinesOnFaces(pairs: readonly Pair<Ordering>[], runs: readonly ReorderableRun[]): void {
  const ownRuns = new Map<Ordering, ReorderableRun>();
  for (const { earlier, later } of pairs) {
    if (earlier.drawable.isLine === later.drawable.isLine) continue;
    const [line, face] = earlier.drawable.isLine ? [earlier, later] : [later, earlier];
    if (!face.material.depthWrite || !runs[face.run].isOpaque) continue;
    const own = ownRuns.get(line) ?? runs[line.run];
    if (face.run > line.run) {
      const isClear = runs[face.run].barriersBefore === own.barriersBefore;
      if (!isClear || !isPlain(line.drawable.object, line.material)) continue;
      ownRuns.set(line, own);
      line.run = face.run;
    }
    line.isReordered = true;
    line.faceSize = Math.max(line.faceSize, face.drawable.diameter);
  }
  for (const [line, run] of ownRuns) run.earlyLines.push(line);
}

/** The outlines of a building's parts meet all over, and it does not matter which of them shows. */
function looksTheSame({ earlier, later }: Pair): boolean {
  const [a, b] = [earlier.material, later.material] as LineBasicMaterial[];
  const isOneColour = ({ vertexColors, map, color }: LineBasicMaterial) =>
    !vertexColors && !map && color?.isColor;
  return isOneColour(a) && isOneColour(b) && a.color.equals(b.color as Color) && a.opacity === b.opacity;
}

/**
 * Whether a blended face goes over `face` whatever their order, as a decal should. A floor that is `transparent` but
 * fully opaque would hide its markings that way, so a blended face that is the larger of the two is no decal.
 */
const blendsOver = (face: CoplanarItem, { material, drawable }: CoplanarItem) =>
  isBlended(material) &&
  (material.opacity < 1 || drawable.diameter <= face.drawable.diameter || isBlended(face.material));

/**
 * Makes the later of two faces show, in the batches of `mask`. Take a floor, and a rug that is later:
 *
 *     they are in one run       the floor's colour is drawn first, and its depth is written last
 *     the floor's run is first  the floor's depth is biased away from the camera, so the rug passes the depth test
 *     the rug's run is first    the whole floor is biased away, so it fails the depth test under the rug
 */
function orderFaces({ earlier, later }: Pair<Ordering>, mask: number): void {
  const [first, second] = earlier.run > later.run ? [later, earlier] : [earlier, later];
  if (first.run === second.run) {
    if (earlier.material.depthWrite) earlier.isReordered = later.isReordered = true;
    earlier.coveredMask |= mask;
    // The search stops at MAX_CONTACTS, so such a face may lie under partners that are not known.
    if (later.drawable.contacts.size >= MAX_CONTACTS) later.coveredMask |= mask;
  } else if (!first.material.depthWrite) return;
  // A depth pre-pass, which writes no colour, must hide nothing in its own plane.
  else if (first === earlier || blendsOver(first, second) || !first.material.colorWrite) {
    first.biasedDepthMask |= mask;
    first.isReordered = true;
    second.isReordered ||= second.material.depthFunc === EqualDepth;
  } else return biasBehind(earlier, later.layersAbove + 1, mask);
  // A face that is biased away from the camera must still cover the faces under it, so those are biased too.
  if (later.biasedColourMask & mask) biasBehind(earlier, later.layersAbove, later.biasedColourMask & mask);
}

/** Of two lines that overlap, the one that is drawn second is biased: towards the camera if it should show, else away. */
function orderLines({ earlier, later }: Pair<Ordering>): void {
  const [first, second] = earlier.run > later.run ? [later, earlier] : [earlier, later];
  if (!first.material.depthWrite) return;
  if (second === later) later.coversLine = true;
  else earlier.layersAbove = Math.max(earlier.layersAbove, later.layersAbove + 1);
  second.isReordered = true;
  first.isReordered ||= first.run === second.run;
}

function biasBehind(face: Ordering, layers: number, mask: number): void {
  face.layersAbove = Math.max(face.layersAbove, layers);
  face.biasedColourMask |= mask;
  face.isReordered = true;
}

/** Divides a frame into runs, and works out what each coplanar item needs. */
export function orderRuns(items: RenderItems, coplanar: readonly Pair[], batches: Batches): ReorderableRun[] {
  const orderings = new Map<Item, Ordering>();
  const orderingOf = (item: CoplanarItem) => getOrAdd(orderings, item.renderItem, () => new Ordering(item));
  const pairs = coplanar.map(({ contact, earlier, later }) => ({
    contact,
    earlier: orderingOf(earlier),
    later: orderingOf(later),
  }));
  const runs = divideIntoRuns(items, orderings);
  putLinesOnFaces(pairs, runs);
  // From the top layer down, since the bias of a face depends on that of the faces over it.
  if (pairs.some(({ earlier, later }) => earlier.run > later.run))
    pairs.sort((a, b) => compareItems(b.later, a.later));
  for (const pair of pairs) {
    const { contact, earlier, later } = pair;
    if (earlier.drawable.isLine !== later.drawable.isLine) continue;
    if (!earlier.drawable.isLine) orderFaces(pair, batches.maskOf(contact));
    else if (!looksTheSame(pair)) orderLines(pair);
  }
  for (const item of [...orderings.values()].filter(({ isReordered }) => isReordered).sort(compareItems))
    runs[item.run][item.drawable.isLine ? 'lines' : 'faces'].push(item);
  return runs;
}
