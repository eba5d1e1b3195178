import { InstancedMesh, Texture, type Object3D, type WebGLRenderer } from 'three';
import { attempt, InputError } from '../../../common/InputError.js';
import { bake, disposeDrawable, storedStepOf } from '../bake.js';
import { ContentLight } from '../ContentLight.js';
import { baseName } from '../model/chooseFiles.js';
import { GltfReader } from '../model/GltfReader.js';
import { inherit } from './address.js';
import { addressOf, documentsOf, selfAndAncestors, uriOf } from './ancestors.js';
import { digestOf } from './bytes.js';
import { describeTile } from './describeTile.js';
import {
  creditsOf,
  jsonIn,
  readTile,
  readTileset,
  SUBTREE_MARK,
  type TileJson,
  type TilesetJson,
} from './document.js';
import { findLoop } from './findLoop.js';
import { SharedImages, type ImageLease } from './SharedImages.js';
import { SharedMaterials } from './SharedMaterials.js';
import type { Fetched, TileSource } from './TileSource.js';
import { emptySubtree, packSubtree } from './subtree.js';
import { gltfAccessFor, kindOf } from './tileModel.js';
import { bytesOfTexture, type Tile } from './upstream/internals.js';
import { managerFor, mendPoints } from './upstream/loaders.js';
import { PatchedTilesRenderer } from './upstream/PatchedTilesRenderer.js';
import { repack } from './upstream/repack.js';
import { leaveEmpty, setContentKind } from './upstream/tileWorkarounds.js';

/** Estimates of what the JavaScript objects take, beside the vertices and texels. An instance is one matrix. */
const OVERHEAD_BYTES = { tile: 8192, drawable: 4096, instance: 64 };

/** What a tile takes in memory. */
interface MemoryUse {
  readonly bytes: number;
  /** The part of that which other tiles may share, for each of its textures. */
  readonly images: readonly { readonly key: string; readonly bytes: number }[];
}

const UNKNOWN_SIZE: MemoryUse = { bytes: OVERHEAD_BYTES.tile, images: [] };

/** Records on a tileset's root tile which file it came from. */
function markAsRoot({ info }: Tile, json: TilesetJson, { url, bytes }: Fetched): void {
  info.document = url;
  info.digest = digestOf(bytes);
  info.credits = creditsOf(json);
}

/**
 * Loads tiles through a TileSource. A tile's file is a model, another tileset, or an implicit subtree.
 * One that fails is named in `faults`, and left empty.
 */
export class TileStore extends PatchedTilesRenderer {
  readonly faults = new Set<string>();
  readonly notes = new Set<string>();
  /** The coarsest of all tiles so far: see `storedStepOf`. */
  storedStep = 0;
  readonly light = new ContentLight();
  /** A loop that was found among its tilesets. */
  loop: InputError | null = null;
  /** What each tile took when it was last loaded, by `info.order`. */
  private readonly sizes = new Map<string, MemoryUse>();
  private readonly images = new SharedImages();
  private readonly leases = new Map<Tile, ImageLease>();
  private readonly materials = new SharedMaterials();
  private readonly gltfReader: GltfReader;

  constructor(
    readonly source: TileSource,
    renderer: WebGLRenderer,
  ) {
    super();
    this.gltfReader = new GltfReader(renderer);
  }

  /** Reads the root tileset. Throws an InputError if it cannot. */
  async open(signal: AbortSignal): Promise<void> {
    const file = await this.source.read(this.source.root, signal);
    const name = this.source.nameOf(this.source.root);
    const json = readTileset(name, jsonIn(name, file.bytes));
    await this.setRoot(json);
    markAsRoot(this.rootTile, json, file);
  }

  /** Without a scene, the size that the tile had before, if it has ever been loaded. */
  override calculateBytesUsed(tile: Tile, scene: Object3D | null): number {
    const { order, drawables } = tile.info;
    if (!scene) return (this.sizes.get(order) ?? UNKNOWN_SIZE).bytes;
    let bytes = OVERHEAD_BYTES.tile + (super.calculateBytesUsed(tile, scene) ?? 0);
    for (const drawable of drawables) {
      bytes += OVERHEAD_BYTES.drawable;
      if (drawable instanceof InstancedMesh) bytes += OVERHEAD_BYTES.instance * drawable.count;
    }
    const textures = new Set(
      drawables.flatMap(({ material }) =>
        Object.values(material).filter((value) => value instanceof Texture),
      ),
    );
    const images = [...textures].flatMap((texture) => {
      const key = this.images.keyOf(texture);
      return key === undefined ? [] : { key, bytes: bytesOfTexture(texture) };
    });
    this.sizes.set(order, { bytes, images });
    return bytes;
  }

  /** What some tiles take together, by their last known sizes. An image that they share counts once. */
  protected bytesOfAll(tiles: Iterable<Tile>): number {
    const counted = new Set<string>();
    let total = 0;
    for (const { internal, info } of tiles) {
      if (!internal.hasContent) continue;
      const { bytes, images } = this.sizes.get(info.order) ?? UNKNOWN_SIZE;
      total += bytes;
      for (const image of images) {
        if (counted.has(image.key)) total -= image.bytes;
        counted.add(image.key);
      }
    }
    return total;
  }

  override disposeTile(tile: Tile): void {
    super.disposeTile(tile);
    tile.info.drawables.splice(0).forEach(disposeDrawable);
    this.leases.get(tile)?.release();
    this.leases.delete(tile);
  }

  override dispose(): void {
    super.dispose();
    this.materials.dispose();
    this.gltfReader.dispose();
  }

  protected readonly describe = describeTile;

  /** A damaged child is named and dropped. An implicit tile's children were made from a subtree, and need no check. */
  protected readChildren(tile: Tile): TileJson[] {
    const { refine } = tile.info;
    if (tile.implicitTilingData) return tile.children.map((child) => Object.assign(child, { refine }));
    const name = this.source.nameOf(documentsOf(tile)[0] ?? this.source.root);
    const children: TileJson[] = [];
    for (const child of tile.children) {
      attempt(
        () => children.push(readTile(name, child, refine, tile.internal.depth + 1)),
        (fault) => this.faults.add(fault),
      );
    }
    return children;
  }

  protected async loadTile(tile: Tile, signal: AbortSignal): Promise<void> {
    const isSubtree = uriOf(tile).endsWith(SUBTREE_MARK);
    const url = addressOf(tile);
    const name = this.source.nameOf(url);
    try {
      const file = await this.source.read(url, signal);
      if (signal.aborted) return;
      if (isSubtree) return await this.loadSubtree(tile, file, signal);
      const json = jsonIn(name, file.bytes);
      if (json && 'root' in json) this.loadTileset(tile, file, name, json);
      else await this.loadModel(tile, file, json, signal);
    } catch (error) {
      if (signal.aborted) return;
      // The engine's errors say nothing to someone who has only the file, and may quote its address.
      this.faults.add(
        error instanceof InputError ? error.message : `"${name}" is damaged, and could not be read.`,
      );
      if (isSubtree) await this.addSubtree(tile, await emptySubtree());
      else leaveEmpty(tile);
      this.leases.get(tile)?.release();
    }
  }

  private loadTileset(tile: Tile, file: Fetched, name: string, json: object): void {
    setContentKind(tile, 'tileset');
    const loop = findLoop(tile, file, this.source);
    if (loop) throw (this.loop = loop);
    const tileset = readTileset(name, json, tile.info.refine);
    markAsRoot(this.addTileset(tile, tileset), tileset, file);
  }

  private async loadSubtree(tile: Tile, { bytes, url }: Fetched, signal: AbortSignal): Promise<void> {
    const implicitRoot = [...selfAndAncestors(tile)].find((each) => each.implicitTiling);
    const contentIndex = implicitRoot?.implicitTiling?.contentIndex ?? 0;
    const readBuffer = async (uri: string) => (await this.source.read(inherit(uri, url), signal)).bytes;
    const subtree = await packSubtree(this.source.nameOf(url), bytes, contentIndex, readBuffer);
    if (!signal.aborted) await this.addSubtree(tile, subtree);
  }

  /** `json` is the file parsed, if it is a glTF in text form. */
  private async loadModel(
    tile: Tile,
    { bytes, url }: Fetched,
    json: object | undefined,
    signal: AbortSignal,
  ): Promise<void> {
    const { source, faults, notes, gltfReader: reader } = this;
    setContentKind(tile, 'model');
    const name = source.nameOf(url);
    const kind = kindOf(name, bytes, json !== undefined);
    // Text is encoded anew, since a byte-order mark would hide the first bytes, by which formats are told apart.
    const { buffer } = json ? new TextEncoder().encode(JSON.stringify(json)) : repack(name, bytes);
    const images = this.images.lease();
    this.leases.set(tile, images);
    const credits: string[] = [];
    const manager = managerFor(
      gltfAccessFor({ url, source, reader, images, signal, credits, notes, faults }),
    );
    const scene = await this.parseModel(tile, { buffer, kind, url }, manager, signal);
    if (!scene || signal.aborted) return;

    const drawables = bake(scene);
    this.storedStep = Math.max(this.storedStep, storedStepOf(drawables));
    drawables.forEach(mendPoints);
    this.replaceModel(tile, drawables);
    const fileName = baseName(uriOf(tile).replace(/\?.*|^data:.*/s, ''));
    for (const drawable of drawables) {
      drawable.material = this.materials.share(drawable.material);
      drawable.name = [drawable.name, fileName].filter(Boolean).join(' in ');
      drawable.userData.isUserContent = true;
      this.light.setEnvironmentMap(drawable.material);
    }
    tile.info.drawables = drawables;
    tile.info.credits = [...new Set([...tile.info.credits, ...credits])];
  }
}
