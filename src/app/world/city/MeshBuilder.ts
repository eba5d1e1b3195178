import { NumberList } from '../streaming/NumberList.js';
import type { MeshData } from '../streaming/parts.js';
import { middleOf, rectangle, type Corner, type Outline } from './outlines.js';
import type { Paint } from './paints.js';

export type Point = readonly [x: number, y: number, z: number];
/** Least and greatest bay coordinates of a quad, which place its windows. */
export type Bays = readonly [u0: number, v0: number, u1: number, v1: number];

/** The line that a row of street lamps hangs over. They stand a fixed distance apart, and one is at its origin. */
export interface LampLine {
  readonly origin: Corner;
  readonly direction: Corner;
  readonly isLit: boolean;
}

export const NO_LAMPS: readonly LampLine[] = [{ origin: [0, 0], direction: [1, 0], isLit: false }];

const raised = (corner: Corner, z: number): Point => [corner[0], corner[1], z];

const isSame = (a: Point, b: Point) => a[0] === b[0] && a[1] === b[1] && a[2] === b[2];

/** Twice the area of a triangle, along the way that it faces. */
function normalOf(a: Point, b: Point, c: Point): Point {
  return [
    (b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1]),
    (b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2]),
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]),
  ];
}

/** Collects faces. Outlines and corners run anticlockwise, seen from outside. */
export class MeshBuilder {
  /** Each face is lit by the nearest of these, and its paving lies along it. */
  lampLines = NO_LAMPS;
  private readonly position = new NumberList();
  private readonly normal = new NumberList();
  private readonly colour = new NumberList();
  private readonly bay = new NumberList();
  private readonly street = new NumberList();
  private readonly index = new NumberList();
  private readonly labels = new NumberList();
  private readonly names: string[] = [];
  private place = { x: 0, y: 0, z: 0, cos: 1, sin: 0 };

  /** Vertices are stored from `origin`. */
  constructor(readonly origin: Corner = [0, 0]) {}

  /** Where a place lies, once the moves of `at` are made. */
  placed(x: number, y: number, z = 0): Point {
    const { place } = this;
    return [place.x + x * place.cos - y * place.sin, place.y + x * place.sin + y * place.cos, place.z + z];
  }

  /** Runs `build` with the origin moved, and turned by `angle` about z. */
  at(x: number, y: number, z: number, angle: number, build: () => void): void {
    const outer = this.place;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    this.place = {
      x: outer.x + x * outer.cos - y * outer.sin,
      y: outer.y + x * outer.sin + y * outer.cos,
      z: outer.z + z,
      cos: outer.cos * cos - outer.sin * sin,
      sin: outer.sin * cos + outer.cos * sin,
    };
    build();
    this.place = outer;
  }

  /** A convex, flat polygon. */
  face(corners: readonly Point[], paint: Paint, bays?: Bays): void {
    this.polygon(corners, [normalOf(corners[0], corners[1], corners[2])], paint, bays);
  }

  /**
   * A smooth surface over rings of points. Seen from outside, the rings go upwards and their points to the right.
   * `paintAt` gets the ring and the point at which a quad starts.
   */
  skin(rings: readonly (readonly Point[])[], paintAt: (ring: number, point: number) => Paint): void {
    const clamped = (list: readonly unknown[], at: number) => Math.min(Math.max(at, 0), list.length - 1);
    const normals = rings.map((ring, k) =>
      ring.map((_, i) => {
        const [left, right] = [ring[clamped(ring, i - 1)], ring[clamped(ring, i + 1)]];
        const [below, above] = [rings[clamped(rings, k - 1)][i], rings[clamped(rings, k + 1)][i]];
        return normalOf(
          left,
          right,
          [0, 1, 2].map((axis) => left[axis] + above[axis] - below[axis]) as unknown as Point,
        );
      }),
    );
    for (let k = 0; k < rings.length - 1; k++) {
      for (let i = 0; i < rings[k].length - 1; i++) {
        const quadOf = (grid: typeof rings) => [
          grid[k][i],
          grid[k][i + 1],
          grid[k + 1][i + 1],
          grid[k + 1][i],
        ];
        this.polygon(quadOf(rings), quadOf(normals), paintAt(k, i));
      }
    }
  }

  /** A round thing with a smooth side, from its radius at some heights. */
  lathe(
    x: number,
    y: number,
    profile: readonly (readonly [radius: number, z: number])[],
    sides: number,
    paintAt: (ring: number) => Paint,
  ): void {
    const ringOf = ([radius, z]: (typeof profile)[number]) =>
      Array.from({ length: sides + 1 }, (_, i): Point => {
        const angle = (2 * Math.PI * (i % sides)) / sides;
        return [x + radius * Math.cos(angle), y + radius * Math.sin(angle), z];
      });
    this.skin(profile.map(ringOf), paintAt);
  }

  private polygon(corners: readonly Point[], normals: readonly Point[], paint: Paint, bays?: Bays): void {
    const first = this.addCorners(corners, normals, paint, bays);
    const label = this.labelOf(paint);
    for (let i = 2; i < corners.length; i++) {
      this.index.push(3, first + i, first + i - 1, first);
      this.labels.push(1, label);
    }
  }

  /** Any flat shape, already cut into triangles. */
  shape(corners: readonly Point[], triangles: readonly number[][], paint: Paint): void {
    const [a, b, c] = triangles[0].map((corner) => corners[corner]);
    const first = this.addCorners(corners, [normalOf(a, b, c)], paint);
    const label = this.labelOf(paint);
    for (const [a, b, c] of triangles) {
      this.index.push(3, first + c, first + b, first + a);
      this.labels.push(1, label);
    }
  }

  private labelOf({ name }: Paint): number {
    const label = this.names.indexOf(name);
    return label < 0 ? this.names.push(name) - 1 : label;
  }

  private lampLineNear(corners: readonly Point[]): LampLine {
    const { lampLines } = this;
    if (lampLines.length === 1) return lampLines[0];
    const [a, b, c] = corners;
    const [x, y] = this.placed((a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3);
    const distanceTo = ({ origin, direction }: LampLine) =>
      direction[0] * (y - origin[1]) - direction[1] * (x - origin[0]);
    return lampLines.reduce((nearest, line) => (distanceTo(line) < distanceTo(nearest) ? line : nearest));
  }

  /** There is one normal for all, or one for each. Returns the number of the first corner. */
  private addCorners(
    corners: readonly Point[],
    normals: readonly Point[],
    paint: Paint,
    bays?: Bays,
  ): number {
    const { x, y, z, cos, sin } = this.place;
    const first = this.position.length / 3;
    const { colour, finish, glazing } = paint;
    const { origin, direction, isLit } = this.lampLineNear(corners);
    for (let i = 0; i < corners.length; i++) {
      const p = corners[i];
      const n = normals[i % normals.length];
      const scale = 127 / Math.sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2]);
      const east = x + p[0] * cos - p[1] * sin;
      const north = y + p[0] * sin + p[1] * cos;
      this.position.push(3, east - this.origin[0], north - this.origin[1], z + p[2]);
      this.normal.push(
        4,
        Math.round((n[0] * cos - n[1] * sin) * scale),
        Math.round((n[0] * sin + n[1] * cos) * scale),
        Math.round(n[2] * scale),
        0,
      );
      this.street.push(
        3,
        direction[0] * (east - origin[0]) + direction[1] * (north - origin[1]),
        direction[0] * (north - origin[1]) - direction[1] * (east - origin[0]),
        Number(isLit),
      );
      this.colour.push(4, colour >> 16, (colour >> 8) & 255, colour & 255, finish);
      const u = bays ? bays[i === 1 || i === 2 ? 2 : 0] : 0.5;
      const v = bays ? bays[i < 2 ? 1 : 3] : 0.5;
      this.bay.push(4, u, v, glazing?.[0] ?? 0, glazing?.[1] ?? 0);
    }
    return first;
  }

  /** A level polygon that faces up. */
  floor(outline: Outline, z: number, paint: Paint): void {
    this.face(
      outline.map((corner) => raised(corner, z)),
      paint,
    );
  }

  /** The same as a triangle from each side to the middle, so that each takes the lamps of its own street. */
  fan(outline: Outline, z: number, paint: Paint): void {
    const middle = middleOf(outline);
    outline.forEach((corner, side) =>
      this.floor([corner, outline[(side + 1) % outline.length], middle], z, paint),
    );
  }

  slab(x0: number, y0: number, x1: number, y1: number, z: number, paint: Paint): void {
    this.floor(rectangle(x0, y0, x1, y1), z, paint);
  }

  /** The sides between two outlines with the same number of corners. */
  loft(lower: Outline, z0: number, upper: Outline, z1: number, paint: Paint): void {
    for (let i = 0; i < lower.length; i++) {
      const next = (i + 1) % lower.length;
      const corners = [
        raised(lower[i], z0),
        raised(lower[next], z0),
        raised(upper[next], z1),
        raised(upper[i], z1),
      ];
      const distinct = corners.filter((corner, k) => !isSame(corner, corners[(k + 1) % 4]));
      if (distinct.length > 2) this.face(distinct, paint);
    }
  }

  prism(outline: Outline, z0: number, z1: number, paint: Paint, top: Paint | null = paint): void {
    this.loft(outline, z0, outline, z1, paint);
    if (top) this.floor(outline, z1, top);
  }

  box(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    z0: number,
    z1: number,
    paint: Paint,
    top: Paint | null = paint,
  ): void {
    this.prism(rectangle(x0, y0, x1, y1), z0, z1, paint, top);
  }

  /** A box that is also seen from below. */
  block(x0: number, y0: number, x1: number, y1: number, z0: number, z1: number, paint: Paint): void {
    this.box(x0, y0, x1, y1, z0, z1, paint);
    this.floor(rectangle(x0, y0, x1, y1).toReversed(), z0, paint);
  }

  /** An upright rectangle that faces −y, standing `out` in front of the plane y = 0. */
  panel(x0: number, z0: number, x1: number, z1: number, out: number, paint: Paint, bays?: Bays): void {
    this.face(
      [
        [x0, -out, z0],
        [x1, -out, z0],
        [x1, -out, z1],
        [x0, -out, z1],
      ],
      paint,
      bays,
    );
  }

  /** The faces that join a `panel` to the wall behind it, at `back`: any of left, right, top and underside. */
  edges(
    x0: number,
    z0: number,
    x1: number,
    z1: number,
    out: number,
    back: number,
    paint: Paint,
    which = 'lrtu',
  ): void {
    const join = (xa: number, za: number, xb: number, zb: number) =>
      this.face(
        [
          [xa, -out, za],
          [xa, -back, za],
          [xb, -back, zb],
          [xb, -out, zb],
        ],
        paint,
      );
    if (which.includes('l')) join(x0, z1, x0, z0);
    if (which.includes('r')) join(x1, z0, x1, z1);
    if (which.includes('t')) join(x1, z1, x0, z1);
    if (which.includes('u')) join(x0, z0, x1, z0);
  }

  /** A `panel` with those faces. */
  ledge(
    x0: number,
    z0: number,
    x1: number,
    z1: number,
    out: number,
    back: number,
    paint: Paint,
    which?: string,
  ): void {
    this.edges(x0, z0, x1, z1, out, back, paint, which);
    this.panel(x0, z0, x1, z1, out, paint);
  }

  /** Calls `build` for each side of an outline, placed so that `panel` draws on that side from x = 0. */
  eachSide(outline: Outline, build: (length: number, side: number) => void): void {
    outline.forEach(([x, y], side) => {
      const [toX, toY] = outline[(side + 1) % outline.length];
      this.at(x, y, 0, Math.atan2(toY - y, toX - x), () => build(Math.hypot(toX - x, toY - y), side));
    });
  }

  /** Faces come out last first. Detail is added after what it covers, so that is front to back, for early-Z. */
  finish(): MeshData {
    return {
      index: new (this.position.length > 3 * 65535 ? Uint32Array : Uint16Array)(this.index.view).reverse(),
      attributes: {
        position: { array: new Float32Array(this.position.view), size: 3 },
        facing: { array: new Int8Array(this.normal.view), size: 4 },
        paint: { array: new Uint8Array(this.colour.view), size: 4 },
        street: { array: new Float32Array(this.street.view), size: 3 },
        bay: { array: new Float32Array(this.bay.view), size: 4 },
      },
      labels: { names: this.names, ofTriangle: new Uint8Array(this.labels.view).reverse() },
    };
  }
}
