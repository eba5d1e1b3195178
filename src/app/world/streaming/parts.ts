import type { TriangleLabels } from '../../../common/TriangleLabels.js';
import type { TileAddress } from '../planet/TileGrid.js';
import type { Quality } from '../Quality.js';

/* What workers are asked for, and the plain data that they send back. */

export type WorldLayer = 'ground' | 'cloud' | 'city';
export type MaterialName = 'land' | 'closeLand' | 'sea' | 'closeSea' | 'cloud' | 'city' | 'plants';
export const HIDEABLE = ['clouds', 'sea', 'atmosphere', 'city'] as const;
export type Hideable = (typeof HIDEABLE)[number];

/** For the city, `face` is 0 for blocks or the number of a landmark, and a node is 16 blocks wide at level 0 and one at level 4. */
export interface NodeAddress extends TileAddress {
  readonly layer: WorldLayer;
}

/** How finely a node is built. */
export interface Fineness {
  readonly quality: Quality;
  /** A draft serves where only the bounds are likely to be needed, on the way down to finer tiles. */
  readonly isDraft: boolean;
}

export interface MeshData {
  readonly index: Uint16Array | Uint32Array;
  readonly attributes: Record<string, { array: Float32Array | Uint8Array | Int8Array; size: number }>;
  readonly labels?: TriangleLabels;
}

export interface TextureData {
  readonly data: Uint8Array;
  readonly size: number;
  readonly channels: 2 | 4;
}

export interface BuiltPart {
  readonly materialName: MaterialName;
  readonly mesh: MeshData;
}

export const OCCLUDER_SIDE = 5;

export interface BuiltNode {
  /** From the node's own coordinates to Earth-centred ones, in float64. */
  readonly frame: number[];
  /** Least and greatest corner, in the node's coordinates, of it and all that refines it. */
  readonly bounds: number[];
  /** The same for each of its four children, where they can be told apart. */
  readonly quarters?: number[][];
  /** For the ground: a net of points, OCCLUDER_SIDE to a side, whose edges lie on or under its mesh. */
  readonly occluder?: Float32Array;
  /** The greatest height above the sea. */
  readonly top: number;
  /** From its lowest point to its highest. */
  readonly relief: number;
  readonly isLeaf: boolean;
  readonly parts: BuiltPart[];
  readonly textures: TextureData[];
  /** True when it is a draft, or was painted from the preview image, and must be built again to be shown at rest. */
  provisional?: boolean;
}

export function buffersOf({ parts, textures }: BuiltNode): ArrayBuffer[] {
  const arrays = parts.flatMap(({ mesh }) => [
    mesh.index,
    ...Object.values(mesh.attributes).map((a) => a.array),
  ]);
  return [...arrays, ...textures.map((texture) => texture.data)].map((array) => array.buffer as ArrayBuffer);
}
