import { DownloadPriorityQueue, LRUCache, PriorityQueue } from '3d-tiles-renderer/core';
import { ImplicitTilingPlugin } from '3d-tiles-renderer/core/plugins';
import { Group, type LoadingManager, type Object3D } from 'three';
import type { ModelPrimitive } from '../../bake.js';
import type { TileJson, TilesetJson } from '../document.js';
import { BaseTilesRenderer, LOADED, type SubtreeParser, type Tile, type TileInfo } from './internals.js';
import {
  refineEmptyTileEarly,
  replaceByChildren,
  scaleErrorByTransform,
  unwrapRegion,
  zeroErrorOfLeaf,
} from './tileWorkarounds.js';

/*
 * These workarounds rely on the internals of 3d-tiles-renderer, so package.json pins its version.
 */

/** Tiles on their way at one time. Each is read and decoded in one job, so that undecoded ones cannot pile up. */
const JOBS = 6;
/** Given as the address of every tileset. The library doubles a slash at the top of a server, so `addressOf` resolves addresses instead. */
const PLACEHOLDER_URL = 'file:///nowhere/tileset.json';

/**
 * 3d-tiles-renderer, cut down to its tree of tiles, its traversal and its format loaders. It fetches nothing:
 * a subclass reads each file in `loadTile`, and hands it over with `addTileset`, `addSubtree` or `parseModel`.
 */
export abstract class PatchedTilesRenderer extends BaseTilesRenderer {
  private readonly subtreeParser = new ImplicitTilingPlugin();
  private rootJson!: TilesetJson;

  constructor() {
    super(PLACEHOLDER_URL);
    this.useOwnQueues();
    // A plug-in's parseTile is the one step of loading that is queued and can be aborted, so all reading is done there.
    this.registerPlugin({
      parseTile: (_nothing: unknown, tile: Tile, _kind: string, _url: string, signal: AbortSignal) =>
        this.loadTile(tile, signal),
    });
    this.registerPlugin(this.subtreeParser);
  }

  /** Reads the file of a tile. It must not throw. */
  protected abstract loadTile(tile: Tile, signal: AbortSignal): Promise<void>;
  /** The children of a tile that are fit for use. Called once, when they are first looked at. */
  protected abstract readChildren(tile: Tile): TileJson[];
  protected abstract describe(tile: Tile, parent: Tile | null): TileInfo;

  get rootTile(): Tile {
    return this.root as unknown as Tile;
  }

  /** The library downloads a file before it queues the parse. The root is known by now, and the rest is read in `loadTile`. */
  override fetchData(): Promise<unknown> {
    return Promise.resolve(this.root ? {} : this.rootJson);
  }

  /** The library spreads this work over frames, which would make the choice of tiles depend on time. */
  override ensureChildrenArePreprocessed(tile: Tile): void {
    if (tile.children.length === 0 || tile.info.hasReadChildren) return;
    tile.info.hasReadChildren = true;
    tile.children = this.readChildren(tile) as Tile[];
    super.ensureChildrenArePreprocessed(tile, true);
  }

  override preprocessNode(tile: Tile, folder: string, parent: Tile | null): void {
    unwrapRegion(tile);
    super.preprocessNode(tile, folder, parent);
    tile.info = { ...this.describe(tile, parent), requestVolume: this.requestVolumeOf(tile) };
    scaleErrorByTransform(tile);
    zeroErrorOfLeaf(tile);
    refineEmptyTileEarly(tile);
  }

  /** The library does not know which tiles `addTileset` was called for, so it would keep their roots when it unloads them. */
  override disposeTile(tile: Tile): void {
    super.disposeTile(tile);
    if (tile.internal.hasUnrenderableContent)
      tile.children = tile.children.filter((child) => !child.info?.document);
  }

  /** The library finds only the tiles that are still in its tree, so the cache is emptied first. */
  override dispose(): void {
    this.lruCache.minBytesSize = 0;
    this.lruCache.markAllUnused();
    this.lruCache.unloadUnusedContent();
    super.dispose();
  }

  /** The library would load the root during its first update, and only report a failure as an event. */
  protected async setRoot(json: TilesetJson): Promise<void> {
    this.rootJson = json;
    Object.assign(this, { rootTileset: await this.loadRootTileset(), rootLoadingState: LOADED });
  }

  /** Hangs an external tileset under the tile that refers to it. Returns its root. */
  protected addTileset(tile: Tile, json: TilesetJson): Tile {
    const root = json.root as Tile;
    this.ensureChildrenArePreprocessed(tile);
    tile.info.hasReadChildren = true;
    tile.children.push(root);
    replaceByChildren(tile);
    this.preprocessTileset(json, PLACEHOLDER_URL, tile);
    return root;
  }

  /** Gives an implicit tile the children that a binary subtree describes. */
  protected async addSubtree(tile: Tile, subtree: ArrayBuffer): Promise<void> {
    tile.children = [];
    tile.info.hasReadChildren = false;
    await (this.subtreeParser as unknown as SubtreeParser).parseTile(subtree, tile, 'subtree');
    replaceByChildren(tile);
  }

  /** Runs the library's loader for this `kind` of file. Returns the scene in the tileset's coordinates, or null if aborted. */
  protected async parseModel(
    tile: Tile,
    { buffer, kind, url }: { buffer: ArrayBuffer; kind: string; url: URL },
    manager: LoadingManager,
    signal: AbortSignal,
  ): Promise<Object3D | null> {
    // A loader keeps the manager that it was made with, so tiles that load together do not mix theirs up.
    this.manager = manager;
    // The library finds a file's folder by the last slash, and a key in the query may hold one.
    await this.parseTile(buffer, tile, kind, url.href.replace(/\?.*/s, ''), signal);
    const { scene } = tile.engineData;
    if (signal.aborted || !scene) return null;
    // The matrix is exact, and what the library has decomposed it into need not be.
    scene.matrixAutoUpdate = false;
    return scene;
  }

  /** Lets go of the scene that `parseModel` made, and has the library count the memory of these in its place. */
  protected replaceModel(tile: Tile, drawables: ModelPrimitive[]): void {
    const scene = new Group();
    for (const drawable of drawables) scene.add(drawable);
    // The library keeps its first count, so that is taken now, before materials gain textures that all tiles share.
    super.calculateBytesUsed(tile, scene);
    Object.assign(tile.engineData, { scene, metadata: null, geometry: [], materials: [] });
  }

  /** By default all tilesets share one cache and one set of queues, with limits by count. TileStream sets ours, by bytes. */
  private useOwnQueues(): void {
    const { unloadPriorityCallback } = this.lruCache;
    const { priorityCallback } = this.parseQueue;
    this.lruCache = Object.assign(new LRUCache(), {
      unloadPriorityCallback,
      minSize: Infinity,
      maxSize: Infinity,
      maxBytesSize: Infinity,
      unloadPercent: 1,
    });
    this.parseQueue = Object.assign(new PriorityQueue(), { priorityCallback, maxJobs: JOBS });
    this.downloadQueue = Object.assign(new DownloadPriorityQueue(), { maxJobsPerOrigin: Infinity });
  }

  /** The library has no request volumes, but will place one that is passed off as a child's bounds. */
  private requestVolumeOf(tile: Tile): TileInfo['requestVolume'] {
    if (!tile.viewerRequestVolume) return undefined;
    const child = { boundingVolume: tile.viewerRequestVolume } as Tile;
    super.preprocessNode(child, '', tile);
    return child.engineData.boundingVolume;
  }
}
