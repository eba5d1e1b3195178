import type { Draw } from '../draws/Draw.js';
import { isBlended } from '../draws/isBlended.js';
import type { Batch, Batches } from './Batches.js';
import type { TriangleRange } from './Split.js';
import type { OrderedItem, ReorderableRun } from './ReorderableRun.js';

/** One draw of an item, or of a part of it. */
export interface CoplanarDraw {
  readonly item: OrderedItem;
  /** Null for all of it. */
  readonly part: TriangleRange | null;
  /** Null for a line, and for faces that share no plane. */
  readonly batch: Batch | null;
  readonly writes: Draw['writes'];
  /** Its depth bias away from the camera, in multiples of the Tolerance. */
  readonly bias: number;
  /** Whether it is a line that is brought in front of the face under it. */
  readonly isOnSurface: boolean;
}

/** An item's part in one batch. */
interface PaintLayer {
  readonly item: OrderedItem;
  readonly part: TriangleRange;
  readonly batch: Batch;
  /** The batch's bit in an item's masks. */
  readonly bit: number;
}

function layerOf(item: OrderedItem, part: TriangleRange, label: number, { list }: Batches): PaintLayer {
  return { item, part, batch: list[label - 1], bit: 1 << (label - 1) };
}

function drawOf(
  { item, part, batch }: PaintLayer,
  writes: CoplanarDraw['writes'],
  bias: number,
): CoplanarDraw {
  return { item, part, batch, writes, bias, isOnSurface: false };
}

/** Each face above may itself have a bias of one, so it takes two to get behind each. */
const colourBias = ({ item, bit }: PaintLayer) => (item.biasedColourMask & bit ? 2 * item.layersAbove : 0);
const keepsBias = ({ item, bit }: PaintLayer) => (item.biasedDepthMask & bit) !== 0;
const writesDepth = ({ item }: PaintLayer) => item.material.depthWrite;
const biasedDepth = (layer: PaintLayer) => drawOf(layer, 'depth', colourBias(layer) + 1);

/** For a layer that writes colour and depth at once. */
const biasInOneDraw = (layer: PaintLayer) => colourBias(layer) + (keepsBias(layer) ? 1 : 0);

/** Whether another face must show over this layer, so that its true depth cannot be written with its colour. */
const isCovered = ({ item, bit }: PaintLayer) =>
  ((item.coveredMask | item.biasedDepthMask | item.biasedColourMask) & bit) !== 0;

/**
 * Paints the lower layers in order, with no write of depth, then draws the top ones, and then writes the depth of the
 * lower. Layers in one plane need no more. Otherwise the depth of the lower goes first as well, biased, so that
 * a layer shows unless another is nearer by over the tolerance.
 */
function paint(draws: CoplanarDraw[], layers: readonly PaintLayer[], isOnePlane: boolean): void {
  const lower = layers.filter(isCovered);
  const writers = lower.filter(writesDepth);
  if (!isOnePlane) for (const layer of writers) draws.push(biasedDepth(layer));
  for (const layer of lower) draws.push(drawOf(layer, 'colour', colourBias(layer)));
  for (const layer of layers) if (!isCovered(layer)) draws.push(drawOf(layer, 'all', 0));
  for (const layer of writers) {
    if (!keepsBias(layer)) draws.push(drawOf(layer, 'depth', 0));
    else if (isOnePlane) draws.push(biasedDepth(layer));
  }
}

/** By the numbers of their batches. */
function layersOf(faces: readonly OrderedItem[], batches: Batches): PaintLayer[][] {
  const layers = batches.list.map((): PaintLayer[] => []);
  for (const item of faces)
    for (const [label, part] of batches.splitOf(item.drawable).parts)
      if (label > 0) layers[label - 1].push(layerOf(item, part, label, batches));
  return layers.filter(({ length }) => length > 0);
}

const asStock = (
  item: OrderedItem,
  part: TriangleRange | null,
  writes: CoplanarDraw['writes'] = 'all',
): CoplanarDraw => ({
  item,
  part,
  batch: null,
  writes,
  bias: 0,
  isOnSurface: false,
});

/** The faces of an item that share no plane, if it has any. */
export function nonCoplanarDrawsOf(item: OrderedItem, batches: Batches): CoplanarDraw[] {
  const part = batches.splitOf(item.drawable).parts.get(0);
  return part ? [asStock(item, part)] : [];
}

/**
 * A line that waits for its faces is also drawn in its own turn, in case a callback clears the depth in between. That
 * draw writes no depth, since the later draw reads the buffer to find the depth of the faces.
 */
export const earlyDrawOf = (line: OrderedItem) => asStock(line, null, 'colour');

/**
 * A blended item is alone in its run, and its triangles keep their order. A flat stretch that shares a plane cannot
 * hide itself, so it writes its depth afterwards, biased. Any other must write depth as it goes, as stock does.
 * Null if the item has to be drawn as it is.
 */
export function blendedDrawsOf(item: OrderedItem, batches: Batches): CoplanarDraw[] | null {
  const { traits, assembly } = item.drawable;
  const { stretches, parts } = batches.splitOf(item.drawable);
  if (traits.positions === 'deformed') return null;
  const isFlat = assembly?.face != null;
  // Each part of an instanced mesh is drawn for all instances at once, which would change their order.
  if (!stretches || (!isFlat && assembly?.pieces.length !== 1)) {
    const layers = [...parts].flatMap(([label, part]) =>
      label > 0 ? layerOf(item, part, label, batches) : [],
    );
    const biased = layers.find((layer) => biasInOneDraw(layer) > 0);
    return biased ? [{ ...drawOf(biased, 'all', biasInOneDraw(biased)), part: null }] : null;
  }
  return stretches.flatMap((part) => {
    if (part.label === 0) return asStock(item, part);
    const layer = layerOf(item, part, part.label, batches);
    if (writesDepth(layer) && !isFlat && !part.isFlat) return drawOf(layer, 'all', biasInOneDraw(layer));
    return [drawOf(layer, 'colour', colourBias(layer)), ...(writesDepth(layer) ? [biasedDepth(layer)] : [])];
  });
}

/** The draws that end a run. They are tested against the unbiased depth of all else in the run. */
export function closingDrawsOf({ faces, lines }: ReorderableRun, batches: Batches): CoplanarDraw[] {
  const draws: CoplanarDraw[] = [];
  const solid = faces.filter(({ material }) => !isBlended(material));
  // Depth that stays biased would let a later batch through.
  const ordered = layersOf(solid, batches).sort(
    (a, b) => Number(a.some(keepsBias)) - Number(b.some(keepsBias)),
  );
  for (const layers of ordered)
    paint(
      draws,
      layers,
      layers[0].batch.plane !== null &&
        layers.every(({ item }) => item.drawable.traits.positions === 'exact'),
    );

  for (const line of lines) draws.push(...lineDrawsOf(line));
  return draws;
}

/** A line that is biased over another line still leaves its true depth in the buffer. */
function lineDrawsOf(line: OrderedItem): CoplanarDraw[] {
  const draw = (writes: CoplanarDraw['writes'], bias: number) => ({
    ...asStock(line, null, writes),
    bias,
    isOnSurface: true,
  });
  if (line.layersAbove > 0 || !line.coversLine) return [draw('all', line.layersAbove)];
  if (!line.material.depthWrite) return [draw('all', -1)];
  const draws = [draw('depth', 0), draw('colour', -1)];
  return isBlended(line.material) ? draws.reverse() : draws;
}
