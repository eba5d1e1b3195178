import type { WebGLRenderer } from 'three';
import { InputError } from '../../../common/InputError.js';
import { parseAddress } from './address.js';
import { findTileset, type Folder } from './Folder.js';
import { FolderSource, type TileSource } from './TileSource.js';
import { Tileset } from './Tileset.js';
import { WebSource } from './WebSource.js';

/** An address that the user gave, a zip, or the path of a tileset in a folder. */
export type TilesOrigin =
  string | File | { readonly folder: Folder; readonly path: string; readonly name?: string };

async function sourceOf(origin: TilesOrigin): Promise<TileSource> {
  if (typeof origin === 'string') return new WebSource(parseAddress(origin));
  if (!(origin instanceof File)) return new FolderSource(origin.folder, origin.path, origin.name);
  const { zipFolder } = await import('./zipFolder.js');
  const folder = await zipFolder(origin.name, origin);
  const path = await findTileset(folder);
  if (path !== null) return new FolderSource(folder, path, origin.name);
  throw new InputError(
    `"${origin.name}" is an archive with no tileset.json in it. If it holds a model, unpack it, and give the .glb or .gltf.`,
  );
}

/** Loaded on demand, with 3d-tiles-renderer and the glTF decoders. */
export const loadTiles = async (
  origin: TilesOrigin,
  renderer: WebGLRenderer,
  signal = new AbortController().signal,
) => Tileset.open(await sourceOf(origin), renderer, signal);
