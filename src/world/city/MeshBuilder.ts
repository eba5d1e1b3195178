import type { MeshData } from '../streaming/parts.js';
import type { Paint } from './paints.js';

export type Point = readonly [x: number, y: number, z: number];
export type Outline = readonly (readonly [x: number, y: number])[];
/** Least and greatest bay coordinates of a quad, which place its windows. */
export type Bays = readonly [u0: number, v0: number, u1: number, v1: number];

export const rectangle = (x0: number, y0: number, x1: number, y1: number): Outline => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];

export const circle = (x: number, y: number, radius: number, sides: number, turn = 0.5): Outline =>
  Array.from({ length: sides }, (_, i) => {
    const angle = (2 * Math.PI * (i + turn)) / sides;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });

/** An outline scaled about its centre. */
export function scaled(outline: Outline, byX: number, byY = byX): Outline {
  const x = outline.reduce((sum, point) => sum + point[0], 0) / outline.length;
  const y = outline.reduce((sum, point) => sum + point[1], 0) / outline.length;
  return outline.map((point) => [x + (point[0] - x) * byX, y + (point[1] - y) * byY]);
}

const raised = (corner: Outline[number], z: number): Point => [corner[0], corner[1], z];

const isSame = (a: Point, b: Point) => a[0] === b[0] && a[1] === b[1] && a[2] === b[2];

/** Collects flat faces. Outlines and corners run anticlockwise, seen from outside. */
export class MeshBuilder {
  private readonly position: number[] = [];
  private readonly normal: number[] = [];
  private readonly colour: number[] = [];
  private readonly bay: number[] = [];
  private readonly index: number[] = [];
  private readonly labels: number[] = [];
  private readonly names: string[] = [];
  private place = { x: 0, y: 0, z: 0, cos: 1, sin: 0 };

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
    const first = this.addCorners(corners, corners, paint, bays);
    const label = this.labelOf(paint);
    for (let i = 2; i < corners.length; i++) {
      this.index.push(first + i, first + i - 1, first);
      this.labels.push(label);
    }
  }

  /** Any flat shape, already cut into triangles. */
  shape(corners: readonly Point[], triangles: readonly number[][], paint: Paint): void {
    const first = this.addCorners(
      corners,
      triangles[0].map((corner) => corners[corner]),
      paint,
    );
    const label = this.labelOf(paint);
    for (const [a, b, c] of triangles) {
      this.index.push(first + c, first + b, first + a);
      this.labels.push(label);
    }
  }

  private labelOf({ name }: Paint): number {
    const label = this.names.indexOf(name);
    return label < 0 ? this.names.push(name) - 1 : label;
  }

  /** They all face as the first three points of `plane` do. Returns the number of the first. */
  private addCorners(corners: readonly Point[], plane: readonly Point[], paint: Paint, bays?: Bays): number {
    const { x, y, z, cos, sin } = this.place;
    const [a, b, c] = plane;
    const nx = (b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1]);
    const ny = (b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2]);
    const nz = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    const scale = 127 / Math.sqrt(nx * nx + ny * ny + nz * nz);
    const first = this.position.length / 3;
    const { colour, finish, glazing } = paint;
    for (let i = 0; i < corners.length; i++) {
      const p = corners[i];
      this.position.push(x + p[0] * cos - p[1] * sin, y + p[0] * sin + p[1] * cos, z + p[2]);
      this.normal.push((nx * cos - ny * sin) * scale, (nx * sin + ny * cos) * scale, nz * scale, 0);
      this.colour.push(colour >> 16, (colour >> 8) & 255, colour & 255, finish);
      const u = bays ? bays[i === 1 || i === 2 ? 2 : 0] : 0.5;
      const v = bays ? bays[i < 2 ? 1 : 3] : 0.5;
      this.bay.push(u, v, glazing?.[0] ?? 0, glazing?.[1] ?? 0);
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
      this.face(
        corners.filter((corner, k) => !isSame(corner, corners[(k + 1) % 4])),
        paint,
      );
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
      index: new (this.position.length > 3 * 65535 ? Uint32Array : Uint16Array)(this.index).reverse(),
      attributes: {
        position: { array: new Float32Array(this.position), size: 3 },
        facing: { array: new Int8Array(this.normal), size: 4 },
        paint: { array: new Uint8Array(this.colour), size: 4 },
        bay: { array: new Float32Array(this.bay), size: 4 },
      },
      labels: { names: this.names, ofTriangle: new Uint8Array(this.labels).reverse() },
    };
  }
}
