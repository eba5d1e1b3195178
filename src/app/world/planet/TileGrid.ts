import { Box3, Matrix4, Vector3 } from 'three';
import { EQUATOR_RADIUS, pointAlong } from '../ellipsoid.js';

/** A square of one face of a cube wrapped onto the globe, which has no pole or date line to treat apart. */
export interface TileAddress {
  readonly face: number;
  readonly level: number;
  readonly x: number;
  readonly y: number;
}

/** The side of a level-0 tile, in metres. */
export const FACE_SIZE = 1e7;

const BORDER = 8;

/** Each face's outward, across and up axes, right-handed. */
const FACES = [
  [1, 0, 0, 0, 1, 0, 0, 0, 1],
  [0, 1, 0, -1, 0, 0, 0, 0, 1],
  [-1, 0, 0, 0, -1, 0, 0, 0, 1],
  [0, -1, 0, 1, 0, 0, 0, 0, 1],
  [0, 0, 1, 0, 1, 0, -1, 0, 0],
  [0, 0, -1, 0, 1, 0, 1, 0, 0],
];

/** The samples of one tile, `cells` to a side, and a frame at its centre that its vertices are stored in. */
export class TileGrid {
  readonly size: number;
  readonly spacing: number;
  readonly frame = new Matrix4();
  private readonly inverse: Matrix4;
  private readonly axes: Float64Array;
  private readonly across: Float64Array;
  private readonly up: Float64Array;

  constructor(
    readonly address: TileAddress,
    readonly cells: number,
    private readonly seaLevel?: (normal: Readonly<Vector3>) => number,
  ) {
    this.axes = Float64Array.from(FACES[address.face]);
    const tiles = 2 ** address.level;
    this.size = FACE_SIZE / tiles;
    this.spacing = this.size / cells;
    // The tangent evens out cell sizes. Samples beyond each edge serve for slopes and for interpolation.
    const line = (start: number) =>
      Float64Array.from({ length: cells + 2 * BORDER + 1 }, (_, i) =>
        Math.tan(((start + (i - BORDER) / cells) / tiles - 0.5) * (Math.PI / 2)),
      );
    this.across = line(address.x);
    this.up = line(address.y);
    const middle = cells / 2;
    const z = this.normal(middle, middle, new Vector3());
    const y = new Vector3().crossVectors(z, this.normal(cells, middle, new Vector3())).normalize();
    this.frame.makeBasis(new Vector3().crossVectors(y, z), y, z).setPosition(pointAlong(z, 0, new Vector3()));
    this.inverse = this.frame.clone().invert();
  }

  /** The ellipsoid's normal at a sample; `i` and `j` may lie up to BORDER outside the tile. */
  normal(i: number, j: number, result: Vector3): Vector3 {
    const f = this.axes;
    const a = this.across[i + BORDER];
    const b = this.up[j + BORDER];
    return result
      .set(f[0] + a * f[3] + b * f[6], f[1] + a * f[4] + b * f[7], f[2] + a * f[5] + b * f[8])
      .normalize();
  }

  /** The normals of a square of samples, `step` apart from `first` on, each times the equator's radius. */
  fillNormals(
    { side, x, y, z }: { side: number } & Record<'x' | 'y' | 'z', Float64Array>,
    first: number,
    step: number,
  ): void {
    const { across, up, axes: f } = this;
    for (let j = 0, at = 0; j < side; j++) {
      const b = up[BORDER + first + j * step];
      for (let i = 0; i < side; i++, at++) {
        const a = across[BORDER + first + i * step];
        const scale = EQUATOR_RADIUS / Math.sqrt(1 + a * a + b * b);
        x[at] = scale * (f[0] + a * f[3] + b * f[6]);
        y[at] = scale * (f[1] + a * f[4] + b * f[7]);
        z[at] = scale * (f[2] + a * f[5] + b * f[8]);
      }
    }
  }

  /** The position, in the tile's frame, of the point `height` above the sea at a sample. */
  position(i: number, j: number, height: number, result: Vector3): Vector3 {
    return this.aboveEllipsoid(i, j, height + (this.seaLevel?.(this.normal(i, j, result)) ?? 0), result);
  }

  private aboveEllipsoid(i: number, j: number, height: number, result: Vector3): Vector3 {
    return pointAlong(this.normal(i, j, result), height, result).applyMatrix4(this.inverse);
  }

  /** The least and greatest corner, in the tile's frame, of everything over it between two heights: a low one, and a high one for each quarter. */
  bounds(low: number, highs: number[], overhang = 0): { bounds: number[]; quarters: number[][] } {
    const half = this.cells / 2;
    const quarters = [0, 1, 2, 3].map((k) =>
      this.boxOver((k & 1) * half, (k >> 1) * half, half, low, highs[k]),
    );
    const corners = ({ min, max }: Box3) => [
      min.x - overhang,
      min.y - overhang,
      min.z,
      max.x + overhang,
      max.y + overhang,
      max.z,
    ];
    return {
      bounds: corners(this.boxOver(0, 0, this.cells, low, Math.max(...highs))),
      quarters: quarters.map(corners),
    };
  }

  private boxOver(left: number, bottom: number, side: number, low: number, high: number): Box3 {
    const box = new Box3();
    const point = new Vector3();
    for (let j = bottom; j <= bottom + side; j += side / 2) {
      for (let i = left; i <= left + side; i += side / 2) {
        for (const height of [low, high]) box.expandByPoint(this.aboveEllipsoid(i, j, height, point));
      }
    }
    return box;
  }
}
