import { InputError } from '../../../common/InputError.js';
import { baseName, folderOf } from '../model/chooseFiles.js';
import { unescaped, withoutKey } from '../../../common/withoutKey.js';
import { bytesOf, type Bytes } from './bytes.js';
import { openLoosely, type Folder } from './Folder.js';

/** A file, and its address after any redirection. */
export interface Fetched {
  readonly bytes: Bytes;
  readonly url: URL;
}

/** Where a tileset's files come from. Every byte of a tileset passes through `read`, which throws InputErrors. */
export abstract class TileSource {
  constructor(
    /** What links call the tileset. */
    readonly name: string,
    readonly root: URL,
  ) {}

  async read(url: URL, signal: AbortSignal): Promise<Fetched> {
    if (url.protocol !== 'data:') return this.readFile(url, signal);
    const response = await fetch(url).catch(() => null);
    if (!response?.body) throw new InputError('Some data that is embedded in the tileset is damaged.');
    return { url, bytes: await bytesOf(this.nameOf(url), response.body) };
  }

  /** What messages call a file: its path from the tileset's own, and never a key. */
  nameOf(url: URL): string {
    if (url.protocol === 'data:') return 'embedded data';
    const [path, root] = [url, this.root].map((each) => unescaped(withoutKey(each)));
    return path.startsWith(folderOf(root)) ? path.slice(folderOf(root).length) || path : path;
  }

  protected abstract readFile(url: URL, signal: AbortSignal): Promise<Fetched>;
}

/** Messages can name a path that climbs this many levels out of the user's folder. */
const LEVELS_ABOVE = 16;

/** The user's folder gets this address. Nothing can be fetched from `file:`, and since the names are random, `../name/x` cannot pass for a path inside it. */
const localBase = () => `file:///${crypto.getRandomValues(new Uint32Array(LEVELS_ABOVE)).join('/')}/`;

/** A tileset among the user's files. It gets what lies in the folder that the user gave, and nothing else. */
export class FolderSource extends TileSource {
  /** The path in the address of that folder. */
  private readonly top: string;

  constructor(
    private readonly folder: Folder,
    path: string,
    name = baseName(folderOf(path).slice(0, -1)) || 'tileset.json',
  ) {
    const base = new URL(localBase());
    super(name, new URL(path.split('/').map(encodeURIComponent).join('/'), base));
    this.top = base.pathname;
  }

  override nameOf(url: URL): string {
    if (url.protocol !== 'file:' || url.host) return super.nameOf(url).replace(/^file:/, '');
    const [to, from] = [url.pathname, folderOf(this.root.pathname).slice(0, -1)].map((path) =>
      path.split('/'),
    );
    let shared = 0;
    while (shared < from.length && to[shared] === from[shared]) shared++;
    // An absolute path shares only the empty name before its first slash.
    if (shared === 1) return unescaped(url.pathname);
    return unescaped('../'.repeat(from.length - shared) + to.slice(shared).join('/')) || './';
  }

  protected async readFile(url: URL): Promise<Fetched> {
    const name = this.nameOf(url);
    if (url.protocol !== 'file:')
      throw new InputError(`"${name}" was not fetched: a tileset on this machine may not use the network.`);
    const parts = unescaped(url.pathname.slice(this.top.length)).split(/[/\\]+/);
    if (url.host || !url.pathname.startsWith(this.top) || parts.includes('..'))
      throw new InputError(`"${name}" was not read: it lies outside the folder that was given.`);
    try {
      const stream = await openLoosely(this.folder, parts.join('/'));
      if (!stream) throw new InputError(`"${name}" is missing.`);
      return { url, bytes: await bytesOf(name, stream) };
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`"${name}" could not be read (${(error as Error).message}).`);
    }
  }
}
