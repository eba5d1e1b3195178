import type { Matrix4 } from 'three';
import { BOX, moveBox, overlap, type Bvh, type Budget } from './Bvh.js';

/** Two trees of 2³² items each, one below the other. */
const DEEPEST = 66;

const girthOf = (box: Float64Array, at: number) =>
  box[at + 3] - box[at] + box[at + 4] - box[at + 1] + box[at + 5] - box[at + 2];

/** A tree, and the matrix that brings it into the space where two are compared. */
export interface PlacedTree {
  readonly tree: Bvh;
  readonly matrix: Matrix4;
}

/** Walks two trees at once, to find the pairs of items whose boxes come near each other. */
export class BvhPair {
  private a!: PlacedTree;
  private b!: PlacedTree;
  private margin = 0;
  private budget!: Budget;
  /** The moved boxes of the nodes on the way down. */
  private readonly stack = new Float64Array(BOX * DEEPEST);

  /** `visit` returns true to end the walk. */
  constructor(private readonly visit: (a: number, b: number) => boolean) {}

  /** Returns true if `visit` or the budget has ended it early. */
  walk(a: PlacedTree, b: PlacedTree, margin: number, budget: Budget): boolean {
    this.a = a;
    this.b = b;
    this.margin = margin;
    this.budget = budget;
    const [countA, countB] = [a.tree.order.length, b.tree.order.length];
    if (countA === 0 || countB === 0) return false;
    return this.descend(0, 0, countA, this.push(a, 0, 0), 0, 0, countB, this.push(b, 0, BOX));
  }

  private push({ tree, matrix }: PlacedTree, node: number, at: number): number {
    moveBox(tree.boxes, BOX * node, matrix, this.stack, at);
    return at;
  }

  /** For each tree: a node, the range of its items, and the place of its box on the stack. */
  private descend(
    a: number,
    fromA: number,
    toA: number,
    boxA: number,
    b: number,
    fromB: number,
    toB: number,
    boxB: number,
  ): boolean {
    const { stack } = this;
    if (--this.budget.steps < 0) return true;
    if (!overlap(stack, boxA, stack, boxB, this.margin)) return false;
    const isLeafA = toA - fromA === 1;
    const isLeafB = toB - fromB === 1;
    if (isLeafA && isLeafB) return this.visit(this.a.tree.order[fromA], this.b.tree.order[fromB]);

    const top = Math.max(boxA, boxB) + BOX;
    if (isLeafB || (!isLeafA && girthOf(stack, boxA) > girthOf(stack, boxB))) {
      const middle = (fromA + toA) >> 1;
      const right = a + 2 * (middle - fromA);
      return (
        this.descend(a + 1, fromA, middle, this.push(this.a, a + 1, top), b, fromB, toB, boxB) ||
        this.descend(right, middle, toA, this.push(this.a, right, top), b, fromB, toB, boxB)
      );
    }
    const middle = (fromB + toB) >> 1;
    const right = b + 2 * (middle - fromB);
    return (
      this.descend(a, fromA, toA, boxA, b + 1, fromB, middle, this.push(this.b, b + 1, top)) ||
      this.descend(a, fromA, toA, boxA, right, middle, toB, this.push(this.b, right, top))
    );
  }
}
