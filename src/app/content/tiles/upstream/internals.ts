import type { Tile as PublicTile } from '3d-tiles-renderer/core';
import * as library from '3d-tiles-renderer/three';
import type { Box3, Matrix4, Object3D, Texture, Vector3 } from 'three';
import type { ModelPrimitive } from '../../bake.js';
import type { TileJson, TilesetJson } from '../document.js';

/* The parts of 3d-tiles-renderer that are used here but missing from its types. Check them when it is upgraded. */

export interface BoundingVolume {
  distanceToPoint(point: Vector3): number;
  getOBB(box: Box3, frame: Matrix4): void;
}

/** What we keep about each tile, in the tileset's coordinates. */
export interface TileInfo {
  /** Its path of child indices from the root. It sorts tiles the same whatever order they arrive in. */
  readonly order: string;
  /** Its bounds: a box around the origin of `frame`, and the sphere around that box. */
  readonly box: Box3;
  readonly frame: Matrix4;
  readonly radius: number;
  /** On Earth, no part of it is higher above the ellipsoid. */
  readonly top: number;
  /** Whether nothing is drawn by it or by any tile above it. */
  readonly isEmptySoFar: boolean;
  /** As the tileset gives it, which the tile's own field may no longer be. */
  readonly refine?: string;
  readonly requestVolume?: BoundingVolume;
  /** The address of the tileset whose root it is, and the digest of that file. */
  document?: URL;
  digest?: string;
  hasReadChildren?: boolean;
  drawables: ModelPrimitive[];
  credits: string[];
}

export interface Tile extends TileJson, Pick<PublicTile, 'internal' | 'traversal'> {
  parent: Tile | null;
  children: Tile[];
  implicitTilingData?: Record<'level' | 'x' | 'y' | 'z', number>;
  engineData: {
    boundingVolume: BoundingVolume;
    transform: Matrix4;
    scene: Object3D | null;
  };
  info: TileInfo;
}

export interface ViewError {
  inView: boolean;
  error: number;
  distanceFromCamera: number;
}

export declare class TilesRendererWithInternals extends library.TilesRenderer {
  readonly usedSet: Set<Tile>;
  readonly loadingTiles: Set<Tile>;
  fetchData(url: string): unknown;
  loadRootTileset(): Promise<TilesetJson>;
  preprocessTileset(json: TilesetJson, url: string, parent?: Tile | null): void;
  preprocessNode(tile: Tile, folder: string, parent: Tile | null): void;
  ensureChildrenArePreprocessed(tile: Tile, isImmediate: boolean): void;
  requestTileContents(tile: Tile): Promise<void> | undefined;
  parseTile(buffer: ArrayBuffer, tile: Tile, kind: string, url: string, signal: AbortSignal): Promise<void>;
  calculateTileViewError(tile: Tile, result: ViewError): void;
  calculateBytesUsed(tile: Tile, scene: Object3D | null): number | null;
  disposeTile(tile: Tile): void;
}

export const BaseTilesRenderer = library.TilesRenderer as typeof TilesRendererWithInternals;

/** What the library counts for a texture. */
export const bytesOfTexture = (texture: Texture) =>
  (
    library as unknown as { MemoryUtils: { getTextureByteLength(texture: Texture): number } }
  ).MemoryUtils.getTextureByteLength(texture);

/** The part of ImplicitTilingPlugin that turns a binary subtree file into a tile's children. */
export interface SubtreeParser {
  parseTile(buffer: ArrayBuffer, tile: Tile, kind: 'subtree'): Promise<void>;
}

/** A value of `loadingState`. */
export const LOADED = 4;
