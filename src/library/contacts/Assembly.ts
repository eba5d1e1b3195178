import { Matrix4 } from 'three';
import { BOX, Bvh, moveBox } from './Bvh.js';
import type { Overlap } from './Overlap.js';
import { PlacedShape, type Piece } from './PlacedShape.js';
import { Primitive } from './Primitive.js';
import type { Shape } from './Shape.js';

export const IDENTITY = new Matrix4();
const placed = new PlacedShape();
const primitive = new Primitive();

let nextId = 0;

/** How an assembly differs from the one before it. It does not hold that one, which would keep every earlier one alive. */
export interface Edit {
  /** The earlier assembly's id, and its `overlaps`. */
  readonly of: number;
  readonly overlaps: ReadonlyMap<string, Overlap>;
  /** The instances or triangles that have come since. */
  readonly added: Assembly;
  /** The ids of triangles that are no longer where they were. Instances share their ids, and so have none here. */
  readonly replaced: ReadonlySet<number>;
}

/** All that one draw of an object draws, in the object's own coordinates. */
export class Assembly {
  readonly id = nextId++;
  readonly tree: Bvh;
  readonly shapes: ReadonlySet<Shape>;
  /** Those of its shapes, each counted once. */
  readonly primitives: number;
  /** Where it overlaps itself, by all else that the search goes by. findContact.ts fills it. */
  readonly overlaps = new Map<string, Overlap>();
  readonly edit: Edit | null = null;
  /** Of each piece. */
  private readonly boxes: Float32Array;
  private knownFace?: Piece | null;

  /** `edit` says how the pieces differ from those of an earlier assembly, which spares most of the work. */
  constructor(
    readonly pieces: readonly Piece[],
    edit?: { readonly of: Assembly; readonly added: readonly Piece[]; readonly replaced: readonly number[] },
  ) {
    const earlier = pieces.length > 1 && edit?.of.pieces.length === pieces.length ? edit.of : null;
    const boxes = (this.boxes = earlier?.boxes.slice() ?? new Float32Array(BOX * pieces.length));
    const shapes = (this.shapes = new Set(earlier?.shapes));
    for (let i = 0; i < pieces.length; i++) {
      const piece = pieces[i];
      if (piece === earlier?.pieces[i]) continue;
      moveBox(piece.shape.box, 0, piece.matrix ?? IDENTITY, boxes, BOX * i);
      shapes.add(piece.shape);
    }
    this.tree = new Bvh(boxes, earlier?.tree);
    this.primitives = [...shapes].reduce((sum, { count }) => sum + count, 0);
    if (!edit) return;
    const { id, overlaps } = edit.of;
    this.edit = { of: id, overlaps, added: new Assembly(edit.added), replaced: new Set(edit.replaced) };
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
