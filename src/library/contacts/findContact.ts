import { Matrix4 } from 'three';
import { IDENTITY, type Assembly, type Edit } from './Assembly.js';
import type { Contact, Searched, TrackedDrawable } from './TrackedDrawable.js';
import { diagonalOf, type Budget } from './Bvh.js';
import { GAP_OF_LARGER, GAP_OF_SMALLER, type Overlap } from './Overlap.js';
import { PlacedShape, type Piece } from './PlacedShape.js';
import { Primitive } from './Primitive.js';
import type { Shape } from './Shape.js';
import { BvhPair, type PlacedTree } from './BvhPair.js';

/** One less the cosine of the greatest angle between faces that count as parallel: a milliradian. */
const PARALLEL = 5e-7;
/** The cosine of 8°. Rounding tilts a small triangle, but not by so much. */
const ROUGHLY_PARALLEL = 0.99;
/** A prime, so that the rows of a grid do not fall on one another. */
const CACHE_SLOTS = 251;
/** A test of two primitives, in the steps of a Budget. */
const STEPS_PER_TEST = 4;

/** No geometry that is read has so many elements. */
const keyOf = (a: number, b: number) => a * 2 ** 26 + b;

/** What a search found before one of its drawables was edited, or both. */
interface Earlier {
  readonly pairs: readonly number[];
  readonly edits: readonly [Edit | null, Edit | null];
}

/** One of the two drawables of a search, and the piece and primitive of it that are being looked at. */
class Side implements PlacedTree {
  drawable!: TrackedDrawable;
  tree!: Assembly['tree'];
  matrix!: Matrix4;
  pieces!: readonly Piece[];
  /** Whether all its triangles share one id. */
  isIndivisible = false;
  readonly placed = new PlacedShape();
  primitive!: Primitive;
  private index = 0;
  /** Neighbours are compared with one another over and over, so the last few are kept as they were read. */
  private readonly kept = Array.from({ length: CACHE_SLOTS }, () => ({
    primitive: new Primitive(),
    index: 0,
    of: -1,
  }));
  /** Counts the pieces that have been placed. */
  private placings = 0;

  set(drawable: TrackedDrawable, matrix: Matrix4): void {
    this.drawable = drawable;
    this.matrix = matrix;
    this.isIndivisible = drawable.isIndivisible;
    this.lookAt();
  }

  /** The whole of the drawable, or only some of it. */
  lookAt({ tree, pieces } = this.drawable.assembly as Assembly): this {
    this.tree = tree;
    this.pieces = pieces;
    return this;
  }

  /** The search outlives any scene, so it must not keep an object alive. */
  release(): void {
    this.drawable = undefined as never;
  }

  place(piece: Piece): PlacedShape {
    this.placings++;
    return this.placed.set(piece, this.matrix);
  }

  read(index: number): Primitive {
    const slot = this.kept[index % CACHE_SLOTS];
    if (slot.index !== index || slot.of !== this.placings) this.placed.read(index, slot.primitive);
    slot.index = this.index = index;
    slot.of = this.placings;
    return (this.primitive = slot.primitive);
  }

  get id(): number {
    return this.isIndivisible ? this.drawable.source.start : this.placed.shape.start + 3 * this.index;
  }
}

/** Finds where two drawables, or two parts of one, overlap in a plane. */
class Search {
  private readonly a = new Side();
  private readonly b = new Side();
  private readonly onPieces = (i: number, j: number) =>
    this.comparePieces(this.a.pieces[i], this.b.pieces[j]);
  private readonly onPrimitives = (i: number, j: number) => this.comparePrimitives(i, j);
  private readonly pieces = new BvhPair(this.onPieces);
  private readonly primitives = new BvhPair(this.onPrimitives);
  private budget!: Budget;
  private pairs: number[] = [];
  /** Instances meet in the same triangles over and over. */
  private readonly known = new Set<number>();
  private gap = Infinity;
  /** Which way the two normals must point for both faces to be seen together: 1 the same, −1 opposite, 0 either. */
  private facing = 0;
  /** How far off a parallel face may be, if a drawable is displaced by its shader. Otherwise 0. */
  private maxDisplacement = 0;
  private margin = 0;
  /** Whether it goes on from an earlier search, and may so meet a pair twice, or a part together with itself. */
  private isResumed = false;

  between(a: TrackedDrawable, b: TrackedDrawable, budget: Budget, earlier: Earlier | null): Overlap {
    this.begin(a, a.transform, b, b.transform, budget);
    // three.js turns the faces of a mirrored object round.
    this.facing *= Math.sign(a.transform.determinant() * b.transform.determinant()) || 1;
    if (!a.isLine && !b.isLine)
      this.maxDisplacement = Math.max(
        ...[a, b].map((drawable) => (drawable.isDisplacedByShader ? drawable.diameter / 4 : 0)),
      );
    this.margin = this.maxDisplacement + GAP_OF_SMALLER * Math.min(a.diameter, b.diameter);
    const margin = this.margin + GAP_OF_LARGER * Math.max(a.diameter, b.diameter);
    if (earlier) this.resume(earlier, margin);
    else this.pieces.walk(this.a, this.b, margin, budget);
    return this.overlap();
  }

  /** In its own coordinates, so that the overlap holds wherever it is put. */
  within(drawable: TrackedDrawable, budget: Budget, earlier: Earlier | null): Overlap {
    const { a, b } = this;
    this.begin(drawable, IDENTITY, drawable, IDENTITY, budget);
    this.margin = GAP_OF_LARGER * diagonalOf(a.tree.boxes);
    if (earlier) {
      this.resume(earlier, this.margin);
      return this.overlap();
    }
    const searched = new Set<Shape>();
    const isEnded = a.pieces.some(({ shape }) => {
      if (searched.has(shape)) return false;
      searched.add(shape);
      b.place({ shape, matrix: null });
      a.place({ shape, matrix: null });
      return shape.tree.somePair(
        GAP_OF_LARGER * diagonalOf(shape.box) + a.placed.error + a.placed.quantisationError,
        budget,
        this.onPrimitives,
      );
    });
    if (!isEnded) a.tree.somePair(this.margin, budget, this.onPieces);
    return this.overlap();
  }

  /** Searches only what the edits have added. A pair that a moved instance has left stays listed, which only costs a draw. */
  private resume({ pairs, edits: [ofA, ofB] }: Earlier, margin: number): void {
    const { a, b } = this;
    this.isResumed = true;
    for (let i = 0; i < pairs.length; i += 2) {
      if (ofA?.replaced.has(pairs[i]) || ofB?.replaced.has(pairs[i + 1])) continue;
      this.pairs.push(pairs[i], pairs[i + 1]);
      this.known.add(keyOf(pairs[i], pairs[i + 1]));
    }
    if (ofA) this.pieces.walk(a.lookAt(ofA.added), b, margin, this.budget);
    if (ofB && b.drawable !== a.drawable)
      this.pieces.walk(a.lookAt(), b.lookAt(ofB.added), margin, this.budget);
  }

  private begin(
    a: TrackedDrawable,
    placeA: Matrix4,
    b: TrackedDrawable,
    placeB: Matrix4,
    budget: Budget,
  ): void {
    this.a.set(a, placeA);
    this.b.set(b, placeB);
    this.budget = budget;
    this.pairs = [];
    this.known.clear();
    this.gap = Infinity;
    this.facing = a.isLine || b.isLine ? 0 : a.traits.side * b.traits.side;
    this.maxDisplacement = 0;
    this.isResumed = false;
  }

  private overlap(): Overlap {
    this.a.release();
    this.b.release();
    return { pairs: this.pairs, gap: this.gap, isComplete: this.budget.steps >= 0 };
  }

  private comparePieces(first: Piece, second: Piece): boolean {
    if (first === second && this.a.drawable === this.b.drawable) return false;
    // A drawable that its shader displaces is flat and indivisible, so one triangle can stand for it.
    const standIn = ({ drawable }: Side, piece: Piece) =>
      this.maxDisplacement > 0 && drawable.isDisplacedByShader ? (drawable.assembly?.face as Piece) : piece;
    const a = this.a.place(standIn(this.a, first));
    const b = this.b.place(standIn(this.b, second));
    const margin =
      this.margin + 2 * this.maxDisplacement + a.error + a.quantisationError + b.error + b.quantisationError;
    this.budget.steps -= STEPS_PER_TEST;
    return this.primitives.walk(a, b, margin, this.budget);
  }

  private comparePrimitives(i: number, j: number): boolean {
    const { a, b } = this;
    this.budget.steps -= STEPS_PER_TEST;
    const isOneShape = a.drawable === b.drawable && b.pieces.length === 1;
    if (isOneShape && i === j) return false;
    const isFirstLarger = a.read(i).doubleArea >= b.read(j).doubleArea;
    if (!(isFirstLarger ? this.meet(a, b) : this.meet(b, a))) return false;
    if (this.isResumed || a.pieces.length > 1 || b.pieces.length > 1) {
      const key = keyOf(a.id, b.id);
      if (this.known.has(key)) return false;
      this.known.add(key);
    }
    this.pairs.push(a.id, b.id);
    return a.drawable.isLine || b.drawable.isLine || (a.isIndivisible && b.isIndivisible);
  }

  private meet(larger: Side, smaller: Side): boolean {
    const [large, small] = [larger.primitive, smaller.primitive];
    const hasLine = larger.drawable.isLine || smaller.drawable.isLine;
    const { normal } = large;
    const cosine = normal.dot(small.normal);
    if (!hasLine && (Math.abs(cosine) < ROUGHLY_PARALLEL || cosine * this.facing < 0)) return false;

    // A line has no length that says how finely it was meant.
    const cap = hasLine ? Infinity : GAP_OF_SMALLER * small.longestEdge;
    const gap = Math.min(GAP_OF_LARGER * Math.max(large.longestEdge, small.longestEdge), cap);
    const isotropicTolerance = larger.placed.error + smaller.placed.error + gap;
    if (large.doubleArea === 0)
      return (
        larger.drawable.isLine && smaller.drawable.isLine && large.distanceTo(small) <= isotropicTolerance
      );

    // The quick test settles nearly all neighbours on a curved surface.
    const most = isotropicTolerance + larger.placed.quantisationError + smaller.placed.quantisationError;
    if (this.maxDisplacement === 0 && !large.isCoplanarWith(small, larger.placed.error, most)) return false;
    // Faces must overlap by more than they may have been moved. For a line it is enough to run along an edge.
    if (
      this.maxDisplacement === 0 &&
      !large.overlaps(small, hasLine ? -isotropicTolerance : isotropicTolerance)
    )
      return false;

    const error = larger.placed.errorAlong(normal);
    const quantisationError =
      larger.placed.quantisationErrorAlong(normal) + smaller.placed.quantisationErrorAlong(normal);
    const allowed = gap + quantisationError + smaller.placed.errorAlong(normal);
    if (this.maxDisplacement === 0) return large.isCoplanarWith(small, error, allowed);
    if (Math.abs(cosine) < 1 - PARALLEL) return false;
    const height = Math.abs(large.heightOf(small.corners[0]));
    if (height > error + allowed) this.gap = Math.min(this.gap, height);
    return true;
  }
}

const search = new Search();

/** The pairs of other drawables say too little to go on from: only that they touch, or how near they come. */
const canResume = ({ isLine, traits }: TrackedDrawable) => !isLine && traits.positions !== 'deformed';

/** The edit that leads to a drawable from the assembly that was searched. Null if that is still its own; undefined if neither is so. */
function editSince(
  { assemblyId, isIndivisible }: Searched,
  drawable: TrackedDrawable,
): Edit | null | undefined {
  const { id, edit } = drawable.assembly as Assembly;
  if (!canResume(drawable)) return undefined;
  if (id === assemblyId) return null;
  // An indivisible drawable's pairs do not say which of its triangles they are of.
  return edit?.of === assemblyId && !isIndivisible && !drawable.isIndivisible ? edit : undefined;
}

const asSearched = ({ assembly, isIndivisible }: TrackedDrawable): Searched => ({
  assemblyId: (assembly as Assembly).id,
  isIndivisible,
});

function earlierOf({ a, b, searched, pairs, isComplete }: Contact): Earlier | null {
  const [ofA, ofB] = [editSince(searched[0], a), editSince(searched[1], b)];
  return isComplete && ofA !== undefined && ofB !== undefined ? { pairs, edits: [ofA, ofB] } : null;
}

function findWithin(drawable: TrackedDrawable, budget: Budget): Overlap {
  const { overlaps, edit } = drawable.assembly as Assembly;
  const key = `${drawable.traits.side === 0} ${drawable.isIndivisible}`;
  const pairs = drawable.isIndivisible ? undefined : edit?.overlaps.get(key)?.pairs;
  const overlap =
    overlaps.get(key) ?? search.within(drawable, budget, pairs ? { pairs, edits: [edit, edit] } : null);
  if (overlap.isComplete) overlaps.set(key, overlap);
  return overlap;
}

/** `old` is the last contact of `a` with `b`, if they stand to each other as they did then. */
export function findContact(a: TrackedDrawable, b: TrackedDrawable, budget: Budget, old?: Contact): Contact {
  const overlap = a === b ? findWithin(a, budget) : search.between(a, b, budget, old ? earlierOf(old) : null);
  return { a, b, relative: new Matrix4(), searched: [asSearched(a), asSearched(b)], ...overlap };
}
