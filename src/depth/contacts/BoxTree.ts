import type { Matrix4 } from 'three';

/** Boxes are six numbers each: the least x, y and z, and then the greatest. */
export const BOX = 6;
type Boxes = Float32Array | Float64Array;

/** The tree keeps float32, so a box may have shrunk by this share of its coordinates. */
const ROUNDING = 2 ** -23;

/** Finds which of many boxes overlap. Each branch halves its items along their longest side. */
export class BoxTree {
  /** One for each node, depth first. The first holds all. */
  readonly boxes: Float32Array;
  /** The items, as the leaves have them from left to right. */
  readonly order: Uint32Array;

  constructor(items: Boxes) {
    const count = items.length / BOX;
    this.order = new Uint32Array(count).map((_, i) => i);
    this.boxes = new Float32Array(BOX * Math.max(2 * count - 1, 0));
    if (count > 0) this.build(items, 0, 0, count);
  }

  /** Visits the items whose boxes overlap the one that starts at `at` in `boxes`. */
  eachIn(
    boxes: Boxes,
    at: number,
    visit: (item: number) => void,
    node = 0,
    from = 0,
    to = this.order.length,
  ) {
    if (to === from || !overlap(this.boxes, BOX * node, boxes, at, 0)) return;
    if (to - from === 1) return visit(this.order[from]);
    const middle = (from + to) >> 1;
    this.eachIn(boxes, at, visit, node + 1, from, middle);
    this.eachIn(boxes, at, visit, node + 2 * (middle - from), middle, to);
  }

  private build(items: Boxes, node: number, from: number, to: number): void {
    const { boxes, order } = this;
    const at = BOX * node;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = from; i < to; i++) {
        low = Math.min(low, items[BOX * order[i] + axis]);
        high = Math.max(high, items[BOX * order[i] + axis + 3]);
      }
      boxes[at + axis] = low;
      boxes[at + axis + 3] = high;
    }
    if (to - from === 1) return;
    const middle = (from + to) >> 1;
    if (to - from > 2) this.partition(items, this.widestAxis(items, from, to), from, middle, to);
    this.build(items, node + 1, from, middle);
    this.build(items, node + 2 * (middle - from), middle, to);
  }

  /** By the items' middles, so that one vast item does not decide. */
  private widestAxis(items: Boxes, from: number, to: number): number {
    let widest = 0;
    for (let axis = 0, most = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = from; i < to; i++) {
        const key = keyOf(items, this.order[i], axis);
        if (key < low) low = key;
        if (key > high) high = key;
      }
      if (high - low <= most) continue;
      most = high - low;
      widest = axis;
    }
    return widest;
  }

  /** Hoare's selection: no item before `middle` lies further along the axis than any from there on. */
  private partition(items: Boxes, axis: number, from: number, middle: number, to: number): void {
    const { order } = this;
    for (let left = from, right = to - 1; left < right;) {
      const pivot = keyOf(items, order[middle], axis);
      let i = left;
      let j = right;
      while (i <= j) {
        while (keyOf(items, order[i], axis) < pivot) i++;
        while (keyOf(items, order[j], axis) > pivot) j--;
        if (i > j) break;
        const item = order[i];
        order[i++] = order[j];
        order[j--] = item;
      }
      if (j < middle) left = i;
      if (middle < i) right = j;
    }
  }
}

const keyOf = (items: Boxes, item: number, axis: number) =>
  items[BOX * item + axis] + items[BOX * item + axis + 3];

export function overlap(a: Boxes, i: number, b: Boxes, j: number, margin: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const low = Math.max(a[i + axis], b[j + axis]);
    const high = Math.min(a[i + axis + 3], b[j + axis + 3]);
    if (!(low - high <= margin + ROUNDING * Math.abs(low))) return false;
  }
  return true;
}

export const diagonalOf = (box: Boxes, at = 0) =>
  Math.sqrt(
    (box[at + 3] - box[at]) ** 2 + (box[at + 4] - box[at + 1]) ** 2 + (box[at + 5] - box[at + 2]) ** 2,
  );

/** Writes the box around one that a matrix has moved, with a margin. */
export function moveBox(from: Boxes, i: number, matrix: Matrix4, to: Boxes, j: number, margin = 0): void {
  const { elements } = matrix;
  for (let row = 0; row < 3; row++) {
    let low = elements[12 + row] - margin;
    let high = elements[12 + row] + margin;
    for (let column = 0; column < 3; column++) {
      const a = elements[4 * column + row] * from[i + column];
      const b = elements[4 * column + row] * from[i + column + 3];
      low += Math.min(a, b);
      high += Math.max(a, b);
    }
    to[j + row] = low;
    to[j + row + 3] = high;
  }
}
