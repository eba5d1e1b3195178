import type { Bytes } from '../world/tiles/bytes.js';
import type { Folder } from '../world/tiles/Folder.js';

/** The folder that the command line's Shelf serves at `address`. */
export function shelfFolder(address: string): Folder {
  const ask = async (what: 'list' | 'open', path: string) => {
    const response = await fetch(`${address}?${new URLSearchParams({ [what]: path })}`);
    if (!response.ok) throw new Error(await response.text());
    return response;
  };
  return {
    list: async (path) => (await ask('list', path)).json() as Promise<string[]>,
    async open(path) {
      const { status, body } = await ask('open', path);
      return status === 204 ? null : (body as ReadableStream<Bytes>);
    },
  };
}
