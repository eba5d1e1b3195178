import { Matrix4 } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { BOX, Bvh, moveBox } from './Bvh.js';
import { PlacedShape, type Piece } from './PlacedShape.js';
import { Primitive } from './Primitive.js';
import type { Shape } from './Shape.js';

export const IDENTITY = new Matrix4();
const placed = new PlacedShape();
const primitive = new Primitive();

const alone = new WeakMap<Shape, Assembly>();

/** All that one draw of an object draws, in the object's own coordinates. */
export class Assembly {
  readonly tree: Bvh;
  /** Those of its shapes, each counted once. */
  readonly primitives: number;
  private knownFace?: Piece | null;

  /** Objects that share a geometry share this too, and so all that is known about it. */
  static of(shape: Shape): Assembly {
    return getOrAdd(alone, shape, () => new Assembly([{ shape, matrix: null }]));
  }

  constructor(readonly pieces: readonly Piece[]) {
    const boxes = new Float32Array(BOX * pieces.length);
    pieces.forEach(({ shape, matrix }, i) => moveBox(shape.box, 0, matrix ?? IDENTITY, boxes, BOX * i));
    this.tree = new Bvh(boxes);
    const shapes = new Set(pieces.map(({ shape }) => shape));
    this.primitives = [...shapes].reduce((sum, { count }) => sum + count, 0);
  }

  /** If it is all triangles in one plane, one large triangle that gives that plane. Otherwise null. */
  get face(): Piece | null {
    return this.knownFace === undefined ? (this.knownFace = this.findFace()) : this.knownFace;
  }

  private findFace(): Piece | null {
    const [first] = this.pieces;
    placed.set(first, IDENTITY);
    let [largest, doubleArea] = [-1, 0];
    for (let i = 0; i < first.shape.count; i++)
      if (placed.read(i, primitive).doubleArea > doubleArea)
        [largest, doubleArea] = [i, primitive.doubleArea];
    if (largest < 0) return null;

    const plane = placed.read(largest, new Primitive());
    const error = placed.errorAlong(plane.normal);
    for (const piece of this.pieces) {
      const gap = placed.set(piece, IDENTITY).errorAlong(plane.normal);
      for (let i = 0; i < piece.shape.count; i++)
        if (!plane.isCoplanarWith(placed.read(i, primitive), error, gap)) return null;
    }
    return { shape: first.shape.only(largest), matrix: first.matrix };
  }
}
