import { InputError } from '../../../common/InputError.js';
import { baseName, comparable, folderOf } from '../model/chooseFiles.js';
import { textOf } from '../textOf.js';
import { bytesOf, type Bytes } from './bytes.js';

/** Files that the user has given, read only when asked for. Paths use forward slashes; a folder's ends with one. */
export interface Folder {
  /** The names in a folder; '' is the top. */
  list(path: string): Promise<string[]>;
  /** Null if there is no such file. */
  open(path: string): Promise<ReadableStream<Bytes> | null>;
}

/** How far below the top a tileset is looked for, and among how many folders or files of each level. */
const SEARCH = { levels: 3, most: 64 };

export const isZipName = (path: string) => /\.(zip|3tz)$/i.test(path);

/** A folder whose every path is known. */
export function listedFolder(files: ReadonlyMap<string, () => ReadableStream<Bytes>>): Folder {
  return {
    async list(folder) {
      const names = new Set<string>();
      for (const path of files.keys())
        if (path.startsWith(folder)) names.add(path.slice(folder.length).replace(/\/.*/s, '/'));
      return [...names];
    },
    open: async (path) => files.get(path)?.() ?? null,
  };
}

/** The browser lists a folder that was dropped under its own name. Here that folder is the top, so that nothing beside it seems to be inside. */
export async function fromOwnTop(
  dropped: Folder,
  path: string,
): Promise<{ folder: Folder; path: string; name?: string }> {
  const [top, ...others] = await dropped.list('');
  if (others.length > 0 || !top.endsWith('/')) return { folder: dropped, path };
  return {
    folder: { list: (at) => dropped.list(top + at), open: (at) => dropped.open(top + at) },
    path: path.slice(top.length),
    name: baseName(folderOf(path).slice(0, -1)),
  };
}

/** Opens a file, forgiving differences of accent encoding and letter case. */
export async function openLoosely(folder: Folder, path: string): ReturnType<Folder['open']> {
  const exact = await folder.open(path);
  if (exact) return exact;
  let base = '';
  for (const part of path.split(/(?<=\/)/)) {
    const names = await folder.list(base);
    const name = names.includes(part) ? part : names.find((each) => comparable(each) === comparable(part));
    if (name === undefined) return null;
    base += name;
  }
  return folder.open(base);
}

/** Of some JSON files, the tilesets that none of the others refers to. */
async function rootsAmong(folder: Folder, paths: string[]): Promise<string[]> {
  const tilesets = new Map<string, string>();
  for (const path of paths.slice(0, SEARCH.most)) {
    const stream = await folder.open(path);
    const text = stream ? await bytesOf(path, stream).then(textOf, () => '') : '';
    if (/"root"\s*:/.test(text) && text.includes('"boundingVolume"')) tilesets.set(path, text);
  }
  const isReferred = (path: string) =>
    [...tilesets].some(([other, text]) => other !== path && text.includes(`${baseName(path)}"`));
  const roots = [...tilesets.keys()].filter((path) => !isReferred(path));
  return roots.length > 0 ? roots : [...tilesets.keys()];
}

/** The path of the tileset that lies nearest to the top, or null if there is none. */
export async function findTileset(folder: Folder): Promise<string | null> {
  let folders = [''];
  for (let level = 0; level < SEARCH.levels; level++) {
    const usual: string[] = [];
    // Without listing, which takes as long as there are tiles.
    for (const path of folders.map((each) => `${each}tileset.json`)) {
      const stream = await folder.open(path);
      if (stream) usual.push(path);
      await stream?.cancel();
    }
    const lists =
      usual.length > 0 ? [] : folders.map(async (at) => (await folder.list(at)).map((name) => at + name));
    // macOS adds hidden twins to archives.
    const paths = (await Promise.all(lists))
      .flat()
      .filter((path) => !/(^|\/)(\.|__MACOSX\/)/.test(path))
      .sort();
    const found = [
      ...usual,
      ...(await rootsAmong(
        folder,
        paths.filter((path) => /\.json(\.gz)?$/i.test(path)),
      )),
    ];
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      const names = found.slice(0, 4).map((path) => `"${path}"`);
      throw new InputError(`Expected one tileset, but got ${names.join(', ')}. Give just one.`);
    }
    folders = paths.filter((path) => path.endsWith('/')).slice(0, SEARCH.most);
  }
  return null;
}
