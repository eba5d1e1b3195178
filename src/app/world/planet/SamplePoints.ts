import type { Vector3 } from 'three';
import { EQUATOR_RADIUS } from '../ellipsoid.js';
import { addOctaves, type Coordinates, type Fractal } from '../noise.js';
import type { TileGrid } from './TileGrid.js';

/*
 * The planet is built a whole tile at a time, in short passes over arrays. A JavaScript engine optimises such a
 * loop once and quickly. One long function for each sample is optimised slowly, and again at every new branch.
 */

/** Samples between one knot and the next. */
export const STRIDE = 4;
/** Features this many samples across, or more, are smooth enough to be taken from the knots. */
const BROAD = 3 * STRIDE;
/** Interpolation needs this many knots beyond each edge of a tile. */
const KNOT_BORDER = 2;

/** Catmull-Rom weights of four knots, for each place between the middle two. */
const WEIGHTS = Float64Array.from({ length: 4 * STRIDE }, (_, i) => {
  const t = (i >> 2) / STRIDE;
  return (
    [t * (t * (2 - t) - 1), 2 + t * t * (3 * t - 5), t * (1 + t * (4 - 3 * t)), t * t * (t - 1)][i & 3] / 2
  );
});

/** The orders in which a fractal may read the axes. Different orders give unrelated noise. */
export type Axes = 'xyz' | 'xzy' | 'yzx' | 'zxy';

/** Places on the globe, in a square, with named arrays that hold a value for each. One object serves tile after tile. */
export class SamplePoints {
  /** The ellipsoid's normal times the equator's radius, so that noise is sized in metres. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** Features finer than this, in metres, are left out. */
  spacing = 0;
  /** Every fourth point. What is smooth is worked out there, for a sixteenth of the cost. Null if there are none. */
  knots: SamplePoints | null = null;
  private readonly fields = new Map<string, Float64Array>();
  private static readonly bySide = new Map<number, SamplePoints>();

  private constructor(readonly side: number) {
    [this.x, this.y, this.z] = ['x', 'y', 'z'].map((name) => this.field(name));
  }

  /** One place. Like `over`, it is overwritten by the next call. */
  static at({ x, y, z }: Readonly<Vector3>, spacing: number): SamplePoints {
    const points = SamplePoints.ofSide(1, spacing);
    points.x[0] = EQUATOR_RADIUS * x;
    points.y[0] = EQUATOR_RADIUS * y;
    points.z[0] = EQUATOR_RADIUS * z;
    return points;
  }

  /** A square of places that lie roughly on a grid, each as its normal times the equator's radius. */
  static scattered(
    side: number,
    spacing: number,
    placeAt: (i: number, j: number) => Readonly<Vector3>,
  ): SamplePoints {
    const points = SamplePoints.ofSide(side, spacing);
    for (let at = 0; at < side * side; at++)
      ({ x: points.x[at], y: points.y[at], z: points.z[at] } = placeAt(at % side, Math.floor(at / side)));
    return points;
  }

  /** A grid's samples, and one beyond each edge. A draft's `spacing` is finer than its grid: it samples a finished tile's knots. */
  static over(grid: TileGrid, spacing: number): SamplePoints {
    const points = SamplePoints.ofSide(grid.cells + 3, spacing);
    grid.fillNormals(points, -1, 1);
    if (spacing === grid.spacing) {
      points.knots = SamplePoints.ofSide(grid.cells / STRIDE + 2 * KNOT_BORDER + 1, spacing);
      grid.fillNormals(points.knots, -KNOT_BORDER * STRIDE, STRIDE);
    }
    return points;
  }

  private static ofSide(side: number, spacing: number): SamplePoints {
    const points = SamplePoints.bySide.get(side) ?? new SamplePoints(side);
    SamplePoints.bySide.set(side, points);
    points.spacing = spacing;
    points.knots = null;
    return points;
  }

  /** The size, in metres, above which features come from the knots. */
  get broadAbove(): number {
    return this.knots ? BROAD * this.spacing : Infinity;
  }

  /** The place in the arrays of a sample of the grid. */
  indexOf(i: number, j: number): number {
    return (j + 1) * this.side + i + 1;
  }

  /** The array of this name. It holds whatever was last put in it. */
  field(name: string): Float64Array {
    let field = this.fields.get(name);
    if (!field) this.fields.set(name, (field = new Float64Array(this.side ** 2)));
    return field;
  }

  /** Several arrays, by name. */
  named<Name extends string>(names: readonly Name[]): Record<Name, Float64Array> {
    return Object.fromEntries(names.map((name) => [name, this.field(name)])) as Record<Name, Float64Array>;
  }

  coordinates(axes: Axes): Coordinates {
    return [this.field(axes[0]), this.field(axes[1]), this.field(axes[2])];
  }

  /** Fills a field with fractal noise. */
  fractal(name: string, fractal: Fractal, axes: Axes): Float64Array {
    const { knots, broadAbove } = this;
    if (knots && fractal.size > broadAbove) {
      addOctaves(knots.coordinates(axes), fractal, knots.field(name).fill(0), Infinity, broadAbove);
      this.interpolate(name);
    } else this.field(name).fill(0);
    addOctaves(this.coordinates(axes), fractal, this.field(name), broadAbove);
    return this.field(name);
  }

  /** Fills fields from those of the same names at the knots. */
  interpolate(...names: string[]): void {
    const { knots, side } = this;
    if (!knots) return;
    const rows = this.field('rows of knots');
    for (const name of names) {
      const [from, to] = [knots.field(name), this.field(name)];
      for (let j = 0; j < knots.side; j++) interpolateAcross(from, j * knots.side, rows, j * side, side);
      for (let j = 0; j < side; j++) interpolateUp(rows, j, to, side);
    }
  }
}

/* Sample 0 lies one before the tile's edge, and so three past the second knot: sample n is at n + 3, counted from there. */

function interpolateAcross(
  knots: Float64Array,
  firstKnot: number,
  to: Float64Array,
  first: number,
  side: number,
): void {
  for (let i = 0; i < side; i++) {
    const knot = firstKnot + ((i + 3) >> 2);
    const w = 4 * ((i + 3) & 3);
    to[first + i] =
      WEIGHTS[w] * knots[knot] +
      WEIGHTS[w + 1] * knots[knot + 1] +
      WEIGHTS[w + 2] * knots[knot + 2] +
      WEIGHTS[w + 3] * knots[knot + 3];
  }
}

function interpolateUp(rows: Float64Array, j: number, to: Float64Array, side: number): void {
  const w = 4 * ((j + 3) & 3);
  const a = WEIGHTS[w];
  const b = WEIGHTS[w + 1];
  const c = WEIGHTS[w + 2];
  const d = WEIGHTS[w + 3];
  for (let i = 0, from = ((j + 3) >> 2) * side; i < side; i++, from++)
    to[j * side + i] =
      a * rows[from] + b * rows[from + side] + c * rows[from + 2 * side] + d * rows[from + 3 * side];
}

/** Whether any of the values lies between two limits. */
export function anyBetween(values: Float64Array, low: number, high: number): boolean {
  for (let at = 0; at < values.length; at++) if (values[at] >= low && values[at] < high) return true;
  return false;
}
