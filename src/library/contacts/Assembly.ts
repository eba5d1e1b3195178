import { Matrix4 } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { BOX, Bvh, moveBox } from './Bvh.js';
import type { Overlap } from './Overlap.js';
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
  /** Of each piece. */
  readonly boxes: Float32Array;
  /** Where it overlaps itself, by all else that the search goes by. findContact.ts fills it. */
  readonly overlaps = new Map<string, Overlap>();
  /** Those of the assembly that it was edited from, and the indices of the pieces that have come since. */
  readonly edit: {
    readonly overlaps: ReadonlyMap<string, Overlap>;
    readonly added: readonly number[];
  } | null;
  private knownFace?: Piece | null;

  /** Objects that share a geometry share this too, and so all that is known about it. */
  static of(shape: Shape): Assembly {
    return getOrAdd(alone, shape, () => new Assembly([{ shape, matrix: null }]));
  }

  /** `edit` says how the pieces differ from those of an earlier assembly, which spares most of the work. */
  constructor(
    readonly pieces: readonly Piece[],
    edit?: { readonly of: Assembly; readonly added: ReadonlySet<Piece> },
  ) {
    const earlier = edit?.of.pieces.length === pieces.length ? edit.of : null;
    const boxes = (this.boxes = earlier?.boxes.slice() ?? new Float32Array(BOX * pieces.length));
    const added: number[] = [];
    const shapes = new Set<Shape>();
    for (let i = 0; i < pieces.length; i++) {
      const piece = pieces[i];
      if (piece === earlier?.pieces[i]) continue;
      moveBox(piece.shape.box, 0, piece.matrix ?? IDENTITY, boxes, BOX * i);
      shapes.add(piece.shape);
      if (edit?.added.has(piece)) added.push(i);
    }
    this.tree = new Bvh(boxes, earlier?.tree);
    this.primitives = earlier?.primitives ?? [...shapes].reduce((sum, { count }) => sum + count, 0);
    this.edit = edit ? { overlaps: edit.of.overlaps, added } : null;
  }

  /** If it is all triangles in one plane, one large triangle that gives that plane. Otherwise null. */
  get face(): Piece | null {
    return this.knownFace === undefined ? (this.knownFace = faceOf(this.pieces)) : this.knownFace;
  }

  /** Whether the triangles in a range of the first piece's index or vertices lie in one plane. */
  isFlatIn({ start, count }: { start: number; count: number }): boolean {
    const [{ shape }] = this.pieces;
    return faceOf([{ shape: shape.slice((start - shape.start) / 3, count / 3), matrix: null }]) !== null;
  }
}

function faceOf(pieces: readonly Piece[]): Piece | null {
  const [first] = pieces;
  placed.set(first, IDENTITY);
  let [largest, doubleArea] = [-1, 0];
  for (let i = 0; i < first.shape.count; i++)
    if (placed.read(i, primitive).doubleArea > doubleArea) [largest, doubleArea] = [i, primitive.doubleArea];
  if (largest < 0) return null;

  const plane = placed.read(largest, new Primitive());
  const error = placed.errorAlong(plane.normal);
  for (const piece of pieces) {
    const gap = placed.set(piece, IDENTITY).errorAlong(plane.normal);
    for (let i = 0; i < piece.shape.count; i++)
      if (!plane.isCoplanarWith(placed.read(i, primitive), error, gap)) return null;
  }
  return { shape: first.shape.slice(largest, 1), matrix: first.matrix };
}
