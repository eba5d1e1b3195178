import type { Matrix4 } from 'three';

/** Boxes are six numbers each: the least x, y and z, and then the greatest. */
export const BOX = 6;
type Boxes = Float32Array | Float64Array;

/** The tree keeps float32, so a box may have shrunk by this share of its coordinates. */
const ROUNDING = 2 ** -23;

/** How many more steps a search may take. A step is one test of two boxes, about 50 ns. */
export interface Budget {
  steps: number;
}

/** So many of a branch's items are looked at, to choose the axis along which it is halved. */
const SAMPLES = 12;

/**
 * A bounding volume hierarchy of axis-aligned boxes, built top down by median split: each branch halves its items
 * along their longest side. See Ericson, Real-Time Collision Detection (2005), chapter 6.
 */
export class Bvh {
  /** One for each node, depth first. The first holds all. */
  readonly boxes: Float32Array;
  /** The items, as the leaves have them from left to right. */
  readonly order: Uint32Array;
  private readonly isRefitted: boolean;

  /**
   * Empty boxes are left out, and so are any that a list of `which` does not name. Where that is a tree of the same
   * items, some of which have moved, this only refits its boxes.
   */
  constructor(items: Boxes, which?: Bvh | readonly number[]) {
    this.isRefitted = which instanceof Bvh;
    if (which instanceof Bvh) this.order = which.order;
    else {
      const all = which ? Uint32Array.from(which) : new Uint32Array(items.length / BOX).map((_, i) => i);
      this.order = all.filter((i) => !isEmpty(items, i));
    }
    const count = this.order.length;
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

  /** Visits each two items whose boxes come within `margin`. Returns true if `visit` or the budget has ended that early. */
  somePair(margin: number, budget: Budget, visit: (a: number, b: number) => boolean): boolean {
    const { boxes, order } = this;
    // For each of the two: a node, its first item, and how many it has.
    const between = (
      a: number,
      fromA: number,
      countA: number,
      b: number,
      fromB: number,
      countB: number,
    ): boolean => {
      if (--budget.steps < 0) return true;
      if (!overlap(boxes, BOX * a, boxes, BOX * b, margin)) return false;
      if (countA < countB) return halve(b, fromB, countB, a, fromA, countA);
      return countA === 1 ? visit(order[fromA], order[fromB]) : halve(a, fromA, countA, b, fromB, countB);
    };
    const halve: typeof between = (a, from, count, b, fromB, countB) => {
      const half = count >> 1;
      return (
        between(a + 1, from, half, b, fromB, countB) ||
        between(a + 2 * half, from + half, count - half, b, fromB, countB)
      );
    };
    const within = (node: number, from: number, count: number): boolean => {
      const half = count >> 1;
      return (
        count > 1 &&
        (within(node + 1, from, half) ||
          within(node + 2 * half, from + half, count - half) ||
          between(node + 1, from, half, node + 2 * half, from + half, count - half))
      );
    };
    return within(0, 0, order.length);
  }

  private build(items: Boxes, node: number, from: number, to: number): void {
    const { boxes, order } = this;
    const at = BOX * node;
    if (to - from === 1) {
      for (let i = 0; i < BOX; i++) boxes[at + i] = items[BOX * order[from] + i];
      return;
    }
    const middle = (from + to) >> 1;
    const [left, right] = [node + 1, node + 2 * (middle - from)];
    if (to - from > 2 && !this.isRefitted)
      this.partition(items, this.widestAxis(items, from, to), from, middle, to);
    this.build(items, left, from, middle);
    this.build(items, right, middle, to);
    for (let low = 0, high = 3; low < 3; low++, high++) {
      boxes[at + low] = Math.min(boxes[BOX * left + low], boxes[BOX * right + low]);
      boxes[at + high] = Math.max(boxes[BOX * left + high], boxes[BOX * right + high]);
    }
  }

  /** By the items' middles, so that one vast item does not decide. */
  private widestAxis(items: Boxes, from: number, to: number): number {
    const stride = Math.max((to - from) / SAMPLES, 1);
    let widest = 0;
    for (let axis = 0, most = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = from; i < to; i += stride) {
        const key = keyOf(items, this.order[Math.floor(i)], axis);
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

export const isEmpty = (items: Boxes, item: number) => !(items[BOX * item] <= items[BOX * item + 3]);

const keyOf = (items: Boxes, item: number, axis: number) =>
  items[BOX * item + axis] + items[BOX * item + axis + 3];

export function overlap(a: Boxes, i: number, b: Boxes, j: number, margin: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const room = margin + ROUNDING * Math.abs(a[i + axis]) + ROUNDING * Math.abs(b[j + axis]);
    if (!(a[i + axis] - b[j + axis + 3] <= room && b[j + axis] - a[i + axis + 3] <= room)) return false;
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
      low += a < b ? a : b;
      high += a < b ? b : a;
    }
    to[j + row] = low;
    to[j + row + 3] = high;
  }
}
