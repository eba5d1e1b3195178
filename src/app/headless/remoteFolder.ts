import type { Bytes } from '../content/tiles/bytes.js';
import type { Folder } from '../content/tiles/Folder.js';

/** The folder that the command line's FolderRoute serves at `address`. */
export function remoteFolder(address: string): Folder {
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
