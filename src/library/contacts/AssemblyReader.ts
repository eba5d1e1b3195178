import { Matrix4, type TypedArray } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { Assembly } from './Assembly.js';
import type { Piece } from './PlacedShape.js';
import type { Shape } from './Shape.js';

/** Once this share of a drawable has been edited, all is read and searched afresh, since a refitted Bvh grows loose. */
const MAX_EDITED_SHARE = 1 / 8;

/** Objects that share a geometry share its assembly too, and so all that is known about it. */
const assemblies = new WeakMap<Shape, Assembly>();

/** A scale of 0 is the usual way to hide an instance. */
const isUsable = ({ shape, matrix }: Piece) =>
  shape.box.every(Number.isFinite) &&
  (!matrix || (matrix.getMaxScaleOnAxis() > 0 && matrix.elements.every(Number.isFinite)));

/** Reads one drawable again and again. It notes what has changed each time, so that moving one block of a world costs little. */
export class AssemblyReader {
  private last: Assembly | null = null;
  /** The last reading of instances, by their ids. */
  private instances: {
    shapes: (Shape | undefined)[];
    matrices: TypedArray;
    pieces: (Piece | null)[];
  } | null = null;
  /** The instances or primitives that have changed since all were read afresh. */
  private edited = 0;

  readShape(shape: Shape): Assembly | null {
    const piece = { shape, matrix: null };
    const assembly = isUsable(piece) ? getOrAdd(assemblies, shape, () => this.assembleShape(piece)) : null;
    return (this.last = assembly);
  }

  /** `shapes` has a gap for an id that is not in use. `all` has 16 numbers for each id. */
  readInstances(shapes: (Shape | undefined)[], all: TypedArray): Assembly | null {
    const { instances: before, last } = this;
    const matrices = all.slice(0, 16 * shapes.length);
    const pieces: (Piece | null)[] = [];
    const added: Piece[] = [];
    for (let i = 0; i < shapes.length; i++) {
      const shape = shapes[i];
      let same = 0;
      if (before && before.shapes[i] === shape)
        while (same < 16 && matrices[16 * i + same] === before.matrices[16 * i + same]) same++;
      const piece =
        same === 16
          ? before?.pieces[i]
          : shape && { shape, matrix: new Matrix4().fromArray(matrices, 16 * i) };
      const isKept = piece && (same === 16 || isUsable(piece));
      pieces.push(isKept ? piece : null);
      if (isKept && same < 16) added.push(piece);
    }
    this.instances = { shapes, matrices, pieces };
    const usable = pieces.filter((piece) => piece !== null);
    // A lone instance may have one id for all its triangles, and a new shape has yet to be searched against itself.
    const isComparable =
      last &&
      Math.min(last.pieces.length, usable.length) > 1 &&
      added.every(({ shape }) => last.shapes.has(shape));
    const isEdit = this.countEdit(isComparable ? added.length : Infinity, shapes.length);
    const edit = last && isEdit ? { of: last, added, replaced: [] } : undefined;
    return (this.last = usable.length > 0 ? new Assembly(usable, edit) : null);
  }

  private assembleShape(piece: Piece): Assembly {
    const { last } = this;
    const { shape } = piece;
    const earlier = last?.pieces[0].shape;
    const changed = earlier && shape.changesSince(earlier);
    const isEdit = this.countEdit(changed?.length ?? Infinity, shape.count);
    if (!(last && earlier && changed && isEdit)) return new Assembly([piece]);
    return new Assembly([piece], {
      of: last,
      added: [{ ...piece, tree: shape.refit(earlier, changed) }],
      replaced: changed.map((index) => shape.start + 3 * index),
    });
  }

  /** Returns whether a change to so many of `all` is still to be taken as an edit. */
  private countEdit(changed: number, all: number): boolean {
    this.edited += changed;
    const isEdit = this.edited <= MAX_EDITED_SHARE * all;
    if (!isEdit) this.edited = 0;
    return isEdit;
  }
}
