import type { Vector3Like } from 'three';
import { NumberList } from '../streaming/NumberList.js';
import type { MeshData } from '../streaming/parts.js';

/** The pictures that scripts/bake/foliage.js paints, row by row. The two crowns are seen from above. */
export const ATLAS = {
  columns: 4,
  rows: 4,
  pictures: [
    'oak',
    'beech',
    'acacia',
    'spruce',
    'bush',
    'grass',
    'crown',
    'spruceCrown',
    'spray',
    'frond',
    'bark',
    'flowers',
    'stone',
  ],
} as const;

export type AtlasPicture = (typeof ATLAS.pictures)[number];

const NAMES = ['tree', 'bush', 'grass', 'stone'] as const;
export type PlantName = (typeof NAMES)[number];

/** What all the corners of one plant share. */
export interface Planting {
  readonly foot: Vector3Like;
  /** As bytes: the square root of its leaves' albedo. */
  readonly colour: readonly [number, number, number];
  /** As bytes: the sines of the morning's and the evening's horizon at its foot. */
  readonly horizons: readonly [number, number];
}

/** How a corner is lit. */
export interface Lighting {
  /** The way that the leaves around it face on the whole. It need not have unit length. */
  readonly normal: Vector3Like;
  /** How far that is turned towards the eye, as it is for a flat card that stands for a round crown. */
  readonly toEye: number;
  /** From 0 deep in a crown to 1 on top of it. */
  readonly openness: number;
}

/** A card leaves out the rim of its picture, into which mipmaps blur the next one. */
const RIM = 0.015;
/** For each metre up a plant, the sine of its horizon falls by this much. */
const HORIZON_DIP = 0.016;

/** Collects triangles that are cut out by pictures of the atlas. */
export class PlantMesh {
  private readonly position = new NumberList();
  private readonly uv = new NumberList();
  private readonly facing = new NumberList();
  private readonly paint = new NumberList();
  private readonly horizons = new NumberList();
  private readonly index = new NumberList();
  private readonly labels = new NumberList();

  /** Among the corners that are added next. */
  addTriangles(name: PlantName, corners: readonly number[]): void {
    for (const corner of corners) this.index.push(1, this.uv.length / 2 + corner);
    for (let i = 0; i < corners.length; i += 3) this.labels.push(1, NAMES.indexOf(name));
  }

  /** `offset` is from the plant's foot. `u` and `v` run across the picture and up it, from 0 to 1. */
  addCorner(
    { foot, colour, horizons }: Planting,
    offset: Vector3Like,
    picture: AtlasPicture,
    u: number,
    v: number,
    { normal, toEye, openness }: Lighting,
  ): void {
    const cell = ATLAS.pictures.indexOf(picture);
    const dip = 255 * HORIZON_DIP * Math.max(offset.z, 0);
    this.position.push(3, foot.x + offset.x, foot.y + offset.y, foot.z + offset.z);
    this.uv.push(
      2,
      ((cell % ATLAS.columns) + RIM + u * (1 - 2 * RIM)) / ATLAS.columns,
      (Math.floor(cell / ATLAS.columns) + RIM + v * (1 - 2 * RIM)) / ATLAS.rows,
    );
    const toByte = 127 / Math.max(Math.sqrt(normal.x ** 2 + normal.y ** 2 + normal.z ** 2), 1);
    this.facing.push(4, toByte * normal.x, toByte * normal.y, toByte * normal.z, 127 * toEye);
    this.paint.push(4, colour[0], colour[1], colour[2], 255 * openness);
    this.horizons.push(4, horizons[0] - dip, horizons[1] - dip, 0, 0);
  }

  /** Null if there are none. */
  finish(): MeshData | null {
    if (this.index.length === 0) return null;
    const bytes = (values: Float32Array) => new Uint8Array(new Uint8ClampedArray(values).buffer);
    return {
      index: new Uint32Array(this.index.view),
      attributes: {
        position: { array: new Float32Array(this.position.view), size: 3 },
        uv: { array: new Float32Array(this.uv.view), size: 2 },
        facing: { array: new Int8Array(this.facing.view), size: 4 },
        paint: { array: bytes(this.paint.view), size: 4 },
        horizons: { array: bytes(this.horizons.view), size: 4 },
      },
      labels: { names: [...NAMES], ofTriangle: new Uint8Array(this.labels.view) },
    };
  }
}
