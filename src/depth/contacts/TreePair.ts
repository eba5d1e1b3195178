import type { Matrix4 } from 'three';
import { BOX, diagonalOf, moveBox, overlap, type BoxTree } from './BoxTree.js';

/** How many more steps a search may take. A step is one test of two boxes, about 50 ns. */
export interface Budget {
  steps: number;
}

/** Two trees of 2³² items each, one below the other. */
const DEEPEST = 66;

/** A tree, and the matrix that brings it into the space where two are compared. */
export interface PlacedTree {
  readonly tree: BoxTree;
  readonly matrix: Matrix4;
}

/** Walks two trees at once, to find the pairs of items whose boxes come near each other. */
export class TreePair {
  private a!: PlacedTree;
  private b!: PlacedTree;
  private margin = 0;
  private budget!: Budget;
  /** The moved boxes of the nodes on the way down. */
  private readonly stack = new Float64Array(BOX * DEEPEST);

  /** `visit` returns true to end the walk. */
  constructor(private readonly visit: (a: number, b: number) => boolean) {}

  /** Given one tree twice, it visits each pair of different items once. Returns true if it was ended early. */
  walk(a: PlacedTree, b: PlacedTree, margin: number, budget: Budget): boolean {
    this.a = a;
    this.b = b;
    this.margin = margin;
    this.budget = budget;
    const { length } = a.tree.order;
    return a === b ? this.within(0, 0, length) : this.between(0, 0, length, 0, 0, b.tree.order.length);
  }

  private within(node: number, from: number, to: number): boolean {
    if (to - from < 2) return false;
    const middle = (from + to) >> 1;
    const right = node + 2 * (middle - from);
    return (
      this.within(node + 1, from, middle) ||
      this.within(right, middle, to) ||
      this.between(node + 1, from, middle, right, middle, to)
    );
  }

  private between(a: number, fromA: number, toA: number, b: number, fromB: number, toB: number): boolean {
    return this.descend(a, fromA, toA, this.push(this.a, a, 0), b, fromB, toB, this.push(this.b, b, BOX));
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
    if (isLeafB || (!isLeafA && diagonalOf(stack, boxA) > diagonalOf(stack, boxB))) {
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
