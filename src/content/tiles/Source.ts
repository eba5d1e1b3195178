import { InputError } from '../../precision/InputError.js';
import { baseName, folderOf } from '../model/chooseFiles.js';
import { unescaped, withoutKey } from './address.js';
import { bytesOf, type Bytes } from './bytes.js';
import { openLoosely, type Folder } from './Folder.js';

/** A file, and its address after any redirection. */
export interface Fetched {
  readonly bytes: Bytes;
  readonly url: URL;
}

/** Where a tileset's files come from. Every byte of a tileset passes through `read`, which throws InputErrors. */
export abstract class Source {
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

/** Local files get addresses under this. Nothing can be fetched from `file:`, and since the folder's name is random, `../name/x` cannot pass for a path inside it. */
const localBase = () => `file:///${crypto.getRandomValues(new Uint32Array(2)).join('')}/`;

/** A tileset among the user's files. It gets what lies in its own folder, and nothing else. */
export class FolderSource extends Source {
  private readonly base: string;

  constructor(
    private readonly folder: Folder,
    path: string,
    name = baseName(folderOf(path).slice(0, -1)) || 'tileset.json',
  ) {
    super(name, new URL(encodeURIComponent(baseName(path)), localBase()));
    this.base = folderOf(path);
  }

  override nameOf(url: URL): string {
    return super.nameOf(url).replace(/^file:\/\//, '');
  }

  protected async readFile(url: URL): Promise<Fetched> {
    const name = this.nameOf(url);
    if (url.protocol !== 'file:')
      throw new InputError(`"${name}" was not fetched: a tileset on this machine may not use the network.`);
    const inside = folderOf(this.root.pathname);
    const parts = unescaped(url.pathname.slice(inside.length)).split(/[/\\]+/);
    if (url.host || !url.pathname.startsWith(inside) || parts.includes('..'))
      throw new InputError(`"${name}" was not read: it lies outside the tileset's folder.`);
    try {
      const stream = await openLoosely(this.folder, this.base, parts.join('/'));
      if (!stream) throw new InputError(`"${name}" is missing.`);
      return { url, bytes: await bytesOf(name, stream) };
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`"${name}" could not be read (${(error as Error).message}).`);
    }
  }
}
