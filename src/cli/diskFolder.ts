import { createReadStream } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { Readable } from 'node:stream';
import { InputError } from '../common/InputError.js';
import type { Bytes } from '../app/content/tiles/bytes.js';
import type { Folder } from '../app/content/tiles/Folder.js';

/** A folder on disk. Nothing outside it can be reached, by a path or through a link. */
export function diskFolder(root: string): Folder {
  const isOutside = (from: string, path: string) => {
    const way = relative(from, path);
    return way.split(sep)[0] === '..' || isAbsolute(way);
  };
  async function locate(path: string) {
    const top = await realpath(root);
    const asked = join(top, path);
    const real = isOutside(top, asked) ? asked : await realpath(asked).catch(() => null);
    if (real !== null && isOutside(top, real)) throw new InputError(`"${path}" leads outside the folder`);
    return real === null ? null : { real, kind: await stat(real) };
  }
  return {
    async list(path) {
      const found = await locate(path);
      const entries = found?.kind.isDirectory() ? await readdir(found.real, { withFileTypes: true }) : [];
      return entries.map((entry) => entry.name + (entry.isDirectory() ? '/' : ''));
    },
    async open(path) {
      const found = await locate(path);
      return found?.kind.isFile()
        ? (Readable.toWeb(createReadStream(found.real)) as ReadableStream<Bytes>)
        : null;
    },
  };
}
