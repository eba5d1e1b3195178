import type { Group } from 'three';
import { InputError } from '../../../common/InputError.js';
import { centreOf } from '../model/adapt.js';
import { noticesIn } from '../model/gltf.js';
import type { GltfReader, ImageCache } from '../model/GltfReader.js';
import { checkLength, checkWhole, magicOf, readManifest } from '../model/manifest.js';
import { inherit } from './address.js';
import { COMMON_HEADER_BYTES, type Bytes } from './bytes.js';
import type { Fetched, TileSource } from './TileSource.js';
import type { GltfAccess } from './upstream/loaders.js';

/** What is needed to read one tile's model, and where to report what is found on the way. */
export interface ModelRequest {
  readonly url: URL;
  readonly source: TileSource;
  readonly reader: GltfReader;
  readonly images: ImageCache;
  readonly signal: AbortSignal;
  readonly credits: string[];
  readonly notes: Set<string>;
  readonly faults: Set<string>;
}

const TILE_FORMATS = ['b3dm', 'i3dm', 'pnts', 'cmpt'];

/** The format of a tile's file, as its usual extension. Throws if it is none, or is cut short. */
export function kindOf(name: string, bytes: Bytes, isJson: boolean): string {
  const magic = magicOf(bytes);
  if (isJson || magic === 'glTF') return 'gltf';
  if (bytes.length === 0) throw new InputError(`"${name}" is empty.`);
  if (!TILE_FORMATS.includes(magic))
    throw new InputError(`"${name}" is not a b3dm, i3dm, pnts, cmpt or glTF tile.`);
  checkWhole(name, bytes, COMMON_HEADER_BYTES);
  return magic;
}

/** Reads a tile's glTF, and all that it refers to, through the tileset's source. */
export function gltfAccessFor(request: ModelRequest): GltfAccess {
  const { source, signal, url, reader } = request;
  return {
    readEmbedded: (bytes) => readGltf(request, { bytes, url }),
    readExternal: async (address) => readGltf(request, await source.read(inherit(address, url), signal)),
    draco: reader.draco,
  };
}

async function readGltf(request: ModelRequest, { bytes, url }: Fetched): Promise<{ scene: Group }> {
  const { source, signal } = request;
  const name = source.nameOf(url);
  const { json, references } = readManifest(name, bytes, true);
  const found = new Map<string, Blob>();
  for (const reference of references.filter(({ isUsed }) => isUsed)) {
    try {
      const file = await source.read(inherit(reference.uri, url), signal);
      checkLength({ ...reference, path: source.nameOf(file.url) }, file.bytes.length);
      found.set(reference.uri, new Blob([file.bytes]));
    } catch (error) {
      // A tile can be shown without an image, but not without a buffer.
      if (reference.kind === 'buffer' || !(error instanceof InputError)) throw error;
      request.faults.add(error.message);
    }
  }
  const { scene, notes } = await request.reader.read({ name, bytes, json, found }, request.images);
  for (const note of notes) request.notes.add(note);
  request.credits.push(...noticesIn(json.asset?.copyright));
  // 3d-tiles-renderer turns the scene from y up to z up, but not its position.
  const [x, y, z] = centreOf(json);
  scene.position.set(x, -z, y);
  return { scene };
}
