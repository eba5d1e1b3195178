import { Matrix4, type TypedArray } from 'three';
import { Assembly } from './Assembly.js';
import type { Piece } from './PlacedShape.js';
import type { Shape } from './Shape.js';

/** Once this share of the instances has been edited, all is read and searched afresh, since a refitted Bvh grows loose. */
const MAX_EDITED_SHARE = 1 / 8;

/** A scale of 0 is the usual way to hide an instance. */
export const isUsable = ({ shape, matrix }: Piece) =>
  shape.box.every(Number.isFinite) &&
  (!matrix || (matrix.getMaxScaleOnAxis() > 0 && matrix.elements.every(Number.isFinite)));

/** Reads the instances of one InstancedMesh. It keeps the last reading, so that moving one block of a world costs little. */
export class InstanceReader {
  private last: {
    shape: Shape;
    matrices: TypedArray;
    pieces: (Piece | null)[];
    assembly: Assembly | null;
  } | null = null;
  private edited = 0;

  read(shape: Shape, all: TypedArray, count: number): Assembly | null {
    const last = this.last?.shape === shape ? this.last : null;
    const matrices = all.slice(0, 16 * count);
    const pieces: (Piece | null)[] = [];
    const added = new Set<Piece>();
    for (let i = 0; i < count; i++) {
      let same = 0;
      while (last && same < 16 && matrices[16 * i + same] === last.matrices[16 * i + same]) same++;
      const piece =
        same === 16 ? last?.pieces[i] : { shape, matrix: new Matrix4().fromArray(matrices, 16 * i) };
      const isKept = piece && (same === 16 || isUsable(piece));
      pieces.push(isKept ? piece : null);
      if (isKept && same < 16) added.add(piece);
    }
    this.edited += added.size;
    const edit =
      last?.assembly && this.edited <= MAX_EDITED_SHARE * count ? { of: last.assembly, added } : undefined;
    if (!edit) this.edited = 0;
    const usable = pieces.filter((piece) => piece !== null);
    const assembly = usable.length > 0 ? new Assembly(usable, edit) : null;
    this.last = { shape, matrices, pieces, assembly };
    return assembly;
  }
}
