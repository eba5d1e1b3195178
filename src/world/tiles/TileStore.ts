import { DownloadPriorityQueue, LRUCache, PriorityQueue } from '3d-tiles-renderer/core';
import { ImplicitTilingPlugin } from '3d-tiles-renderer/core/plugins';
import { Box3, Group, InstancedMesh, Matrix4, Vector3, type Object3D, type WebGLRenderer } from 'three';
import { attempt, InputError } from '../../precision/InputError.js';
import { placeOf } from '../ellipsoid.js';
import { baseName } from '../model/chooseFiles.js';
import { disposePiece, freeze } from '../model/freeze.js';
import { GltfReader } from '../model/GltfReader.js';
import { GuestLight } from '../model/GuestLight.js';
import { inherit } from './address.js';
import { digestOf } from './bytes.js';
import { kindOf, managerFor, mendPoints } from './content.js';
import {
  creditsOf,
  jsonIn,
  readTile,
  readTileset,
  SUBTREE_MARK,
  type TileJson,
  type TilesetJson,
} from './document.js';
import { addressOf, documentsOf, lineOf, uriOf } from './lineage.js';
import { LOADED, TileReader, type Tile } from './reader.js';
import { SharedMaterials } from './SharedMaterials.js';
import type { Fetched, Source } from './Source.js';
import { emptySubtree, packSubtree } from './subtree.js';

/** Tiles on their way at one time. Each is read and decoded in one job, so that undecoded ones cannot pile up. */
const JOBS = 6;
/** What the objects of a tile, and of each of its pieces, are reckoned to take. */
const OVERHEAD_BYTES = { tile: 8192, piece: 4096 };
const MOST_NESTED = 32;
/** For a tile that only leads to others. Under ADD, the reader would pass them over until this one's error showed. */
const LEADS_ON = 'REPLACE';

interface Subtrees {
  parseTile(buffer: ArrayBuffer, tile: Tile, kind: 'subtree'): Promise<void>;
}

/** The reader is told this of every tileset. It doubles a slash at the top of a server, so `addressOf` finds the files. */
const NOWHERE = 'file:///nowhere/tileset.json';

const asRoot = (json: TilesetJson, { url, bytes }: Fetched) => ({
  document: url,
  digest: digestOf(bytes),
  credits: creditsOf(json),
});

/** 3d-tiles-renderer, reading through a Source. Tiles become still pieces; one that fails is named, and left empty. */
export class TileStore extends TileReader {
  readonly faults = new Set<string>();
  readonly notes = new Set<string>();
  readonly light = new GuestLight();
  /** A loop that was found among its tilesets. */
  loop: InputError | null = null;
  private readonly subtrees = new ImplicitTilingPlugin();
  /** The bytes that each tile took when it was last loaded. */
  private readonly sizes = new Map<string, number>();
  private readonly materials = new SharedMaterials();
  private readonly gltfReader: GltfReader;
  private opened!: TilesetJson;

  constructor(
    readonly source: Source,
    renderer: WebGLRenderer,
  ) {
    super(NOWHERE);
    this.gltfReader = new GltfReader(renderer);
    // By default all readers share one of each.
    this.lruCache = Object.assign(new LRUCache(), {
      unloadPriorityCallback: this.lruCache.unloadPriorityCallback,
      minSize: Infinity,
      maxSize: Infinity,
      maxBytesSize: Infinity,
      unloadPercent: 1,
    });
    const { priorityCallback } = this.parseQueue;
    this.parseQueue = Object.assign(new PriorityQueue(), { priorityCallback, maxJobs: JOBS });
    this.downloadQueue = Object.assign(new DownloadPriorityQueue(), { maxJobsPerOrigin: Infinity });
    this.registerPlugin({
      parseTile: (_nothing: unknown, tile: Tile, _kind: string, _url: string, signal: AbortSignal) =>
        this.load(tile, signal),
    });
    this.registerPlugin(this.subtrees);
  }

  get top(): Tile {
    return this.root as unknown as Tile;
  }

  /** Reads the root tileset. Throws an InputError if it cannot. */
  async open(signal: AbortSignal): Promise<void> {
    const file = await this.source.read(this.source.root, signal);
    const name = this.source.nameOf(this.source.root);
    this.opened = readTileset(name, jsonIn(name, file.bytes));
    Object.assign(this, { rootTileset: await this.loadRootTileset(), rootLoadingState: LOADED });
    Object.assign(this.top.own, asRoot(this.opened, file));
  }

  /** The root has been read by now, and the rest is read in `load`. */
  override fetchData(): Promise<unknown> {
    return Promise.resolve(this.root ? {} : this.opened);
  }

  override ensureChildrenArePreprocessed(tile: Tile): void {
    if (tile.children.length === 0 || tile.own.hasReadChildren) return;
    tile.own.hasReadChildren = true;
    const name = this.source.nameOf(documentsOf(tile)[0] ?? this.source.root);
    const { refine } = tile.own;
    const children: TileJson[] = [];
    const read = (child: Tile) =>
      tile.implicitTilingData
        ? Object.assign(child, { refine })
        : readTile(name, child, refine, tile.internal.depth + 1);
    for (const child of tile.children)
      attempt(
        () => children.push(read(child)),
        (fault) => this.faults.add(fault),
      );
    tile.children = children as Tile[];
    super.ensureChildrenArePreprocessed(tile, true);
  }

  override preprocessNode(tile: Tile, folder: string, parent: Tile | null): void {
    const { region } = tile.boundingVolume;
    // Across the date line.
    if (region && region[2] < region[0]) region[2] += 2 * Math.PI;
    super.preprocessNode(tile, folder, parent);
    const [box, frame] = [new Box3(), new Matrix4()];
    tile.engineData.boundingVolume.getOBB(box, frame);
    const middle = box.getCenter(new Vector3());
    frame.multiply(new Matrix4().makeTranslation(middle));
    box.translate(middle.negate());
    const radius = box.max
      .clone()
      .applyMatrix4(frame.clone().setPosition(0, 0, 0))
      .length();
    const isBare = !tile.internal.hasRenderableContent && (parent?.own.isBare ?? true);
    const order = parent ? `${parent.own.order}/${parent.children.indexOf(tile)}` : '';
    tile.own = {
      order,
      box,
      frame,
      radius,
      top: placeOf(middle.setFromMatrixPosition(frame)).altitude + radius,
      isBare,
      refine: tile.refine,
      pieces: [],
      credits: [],
      requestVolume: this.requestVolumeOf(tile),
    };
    // By the standard a transform scales the error. An implicit tile has its own from its root's.
    if (tile.implicitTiling || !tile.implicitTilingData)
      tile.geometricError *= tile.engineData.transform.getMaxScaleOnAxis();
    // The reader never shows a leaf whose error is as large as its parent's.
    if (tile.children.length === 0 && !tile.internal.hasUnrenderableContent) tile.geometricError = 0;
    if (!isBare || tile.internal.hasContent) return;
    // With nothing to replace, each child may show as it comes; and it must, once this is 64 pixels wide.
    tile.refine = 'ADD';
    tile.geometricError = Math.max(tile.geometricError, radius / 4);
  }

  override calculateBytesUsed(tile: Tile, scene: Object3D | null): number {
    const { order, pieces } = tile.own;
    if (!scene) return this.sizes.get(order) ?? OVERHEAD_BYTES.tile;
    const bytes = pieces.reduce(
      (sum, piece) => sum + OVERHEAD_BYTES.piece + (piece instanceof InstancedMesh ? 64 * piece.count : 0),
      OVERHEAD_BYTES.tile + (super.calculateBytesUsed(tile, scene) ?? 0),
    );
    this.sizes.set(order, bytes);
    return bytes;
  }

  override disposeTile(tile: Tile): void {
    super.disposeTile(tile);
    tile.own.pieces.splice(0).forEach(disposePiece);
    if (tile.internal.hasUnrenderableContent)
      tile.children = tile.children.filter((child) => !child.own?.document);
  }

  /** The reader finds only the tiles that are still in its tree. */
  override dispose(): void {
    this.lruCache.minBytesSize = 0;
    this.lruCache.markAllUnused();
    this.lruCache.unloadUnusedContent();
    super.dispose();
    this.materials.dispose();
    this.gltfReader.dispose();
  }

  /** The reader has no request volumes, but will place one that is passed off as a child's bounds. */
  private requestVolumeOf(tile: Tile): Tile['own']['requestVolume'] {
    if (!tile.viewerRequestVolume) return undefined;
    const child = { boundingVolume: tile.viewerRequestVolume } as Tile;
    super.preprocessNode(child, '', tile);
    return child.engineData.boundingVolume;
  }

  private async load(tile: Tile, signal: AbortSignal): Promise<void> {
    const { source } = this;
    const isSubtree = uriOf(tile).endsWith(SUBTREE_MARK);
    const url = addressOf(tile);
    const name = source.nameOf(url);
    try {
      const file = await source.read(url, signal);
      if (signal.aborted) return;
      if (isSubtree) return await this.addSubtree(tile, file, signal);
      const json = jsonIn(name, file.bytes);
      const isTileset = json !== undefined && 'root' in json;
      // The reader goes by the file's name, which need not say.
      Object.assign(tile.internal, { hasUnrenderableContent: isTileset, hasRenderableContent: !isTileset });
      if (!isTileset) return await this.addPieces(tile, file, json, signal);
      this.refuseLoop(tile, file);
      this.addTileset(tile, readTileset(name, json, tile.own.refine), file);
    } catch (error) {
      if (signal.aborted) return;
      // The engine's errors say nothing to someone who has only the file, and may quote its address.
      this.faults.add(
        error instanceof InputError ? error.message : `"${name}" is damaged, and could not be read.`,
      );
      // The reader would wait for ever for the tiles below it, and keep back those beside it.
      if (isSubtree) return this.expand(tile, await emptySubtree());
      if (tile.children.length === 0) tile.geometricError = 0;
      Object.assign(tile.internal, { hasUnrenderableContent: false, hasRenderableContent: true });
    }
  }

  /** The same text at ever longer addresses is a loop too: a link to its own folder does that. */
  private refuseLoop(tile: Tile, { bytes, url }: Fetched): void {
    const above = [...lineOf(tile)].filter(({ own }) => own.document);
    const digest = digestOf(bytes);
    const same = above.find(({ own }) => own.document?.href === url.href || own.digest === digest);
    if (!same && above.length <= MOST_NESTED) return;
    const [name, nearest] = [same?.own.document ?? url, documentsOf(tile)[0]].map((each) =>
      this.source.nameOf(each),
    );
    throw (this.loop = new InputError(
      `The tileset "${name}" includes itself${nearest === name ? '' : `, through "${nearest}"`}.`,
    ));
  }

  private addTileset(tile: Tile, json: TilesetJson, file: Fetched): void {
    const root = json.root as Tile;
    this.ensureChildrenArePreprocessed(tile);
    tile.own.hasReadChildren = true;
    tile.children.push(root);
    tile.refine = LEADS_ON;
    this.preprocessTileset(json, NOWHERE, tile);
    Object.assign(root.own, asRoot(json, file));
  }

  private async addSubtree(tile: Tile, { bytes, url }: Fetched, signal: AbortSignal): Promise<void> {
    const contentIndex =
      [...lineOf(tile)].find((each) => each.implicitTiling)?.implicitTiling?.contentIndex ?? 0;
    const read = async (uri: string) => (await this.source.read(inherit(uri, url), signal)).bytes;
    const packed = await packSubtree(this.source.nameOf(url), bytes, contentIndex, read);
    if (!signal.aborted) await this.expand(tile, packed);
  }

  private async expand(tile: Tile, subtree: ArrayBuffer): Promise<void> {
    tile.children = [];
    tile.own.hasReadChildren = false;
    await (this.subtrees as unknown as Subtrees).parseTile(subtree, tile, 'subtree');
    tile.refine = LEADS_ON;
  }

  private async addPieces(
    tile: Tile,
    { bytes, url }: Fetched,
    json: object | undefined,
    signal: AbortSignal,
  ): Promise<void> {
    const { source, faults, notes } = this;
    const kind = kindOf(source.nameOf(url), bytes, json !== undefined);
    const credits: string[] = [];
    // Each of the reader's loaders keeps the manager that it was made with.
    this.manager = managerFor({
      url,
      source,
      signal,
      credits,
      reader: this.gltfReader,
      onNote: (note) => notes.add(note),
      onFault: (fault) => faults.add(fault),
    });
    // It tells the kind by the first bytes, which a byte-order mark would change.
    const buffer = json ? new TextEncoder().encode(JSON.stringify(json)).buffer : bytes.buffer;
    // It finds a file's folder by the last slash, and a key may hold one.
    await this.parseTile(buffer, tile, kind, url.href.replace(/\?.*/s, ''), signal);
    const { scene } = tile.engineData;
    if (signal.aborted || !scene) return;
    // The matrix is exact, and what the reader has decomposed it into need not be.
    scene.matrixAutoUpdate = false;
    const pieces = freeze(scene);
    pieces.forEach(mendPoints);
    const still = new Group();
    for (const piece of pieces) still.add(piece);
    // The reader keeps its first count, which must not take in the textures that light a shared material.
    super.calculateBytesUsed(tile, still);
    const file = baseName(uriOf(tile).replace(/\?.*|^data:.*/s, ''));
    for (const piece of pieces) {
      piece.material = this.materials.share(piece.material);
      piece.name = [piece.name, file].filter(Boolean).join(' in ');
      piece.userData.isGuest = true;
      this.light.shineOn(piece.material);
    }
    Object.assign(tile.engineData, { scene: still, metadata: null, geometry: [], materials: [] });
    Object.assign(tile.own, { pieces, credits: [...new Set([...tile.own.credits, ...credits])] });
  }
}
