import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../common/InputError.js';
import { isAddress, parseAddress } from '../app/content/tiles/address.js';
import { withoutKey } from '../common/withoutKey.js';
import { findTileset, isZipName } from '../app/content/tiles/Folder.js';
import { diskFolder } from './diskFolder.js';

/** What `--tiles` named. `name` is what links call it, and holds no key. */
export type TilesFiles = { readonly name: string } & (
  { readonly address: string } | { readonly zip: string } | { readonly folder: string; readonly file: string }
);

/** `given` is an address, a zip, a tileset's JSON file, or a folder with one in it. */
export async function findTilesFiles(given: string): Promise<TilesFiles> {
  if (isAddress(given)) return { name: withoutKey(parseAddress(given)), address: given };
  const kind = statSync(given, { throwIfNoEntry: false });
  if (!kind) {
    // It may be an address without its scheme, key and all.
    const shown = given.replace(/\?.*/s, '').replace(/^[^/]*:[^/]*@/, '');
    throw new InputError(`--tiles "${shown}" is missing. An address must start with https:// or http://.`);
  }
  if (kind.isFile() && isZipName(given)) return { name: basename(given), zip: resolve(given) };
  const inside = kind.isDirectory() ? await findTileset(diskFolder(given)) : '';
  if (inside === null) throw new InputError(`--tiles "${given}" holds no tileset.json.`);
  const path = resolve(join(given, inside));
  const name = basename(dirname(path));
  return inside
    ? { name, folder: resolve(given), file: inside }
    : { name, folder: dirname(path), file: basename(path) };
}
