import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream } from 'node:stream/web';
import type { Folder } from '../app/content/tiles/Folder.js';

/** Serves a folder to the page, which reads its files as it needs them: see app/headless/remoteFolder.ts. */
export class FolderRoute {
  /** Only the page that is told this path can read. */
  readonly path = `/${randomUUID()}`;
  folder: Folder | null = null;

  /** Returns whether the request was for it. */
  readonly accept = ({ method, url = '' }: IncomingMessage, response: ServerResponse): boolean => {
    if (method !== 'GET' || !url.startsWith(`${this.path}?`) || !this.folder) return false;
    this.answer(this.folder, new URLSearchParams(url.slice(this.path.length)), response).catch(
      ({ code, message }: NodeJS.ErrnoException) =>
        // The system's own messages hold the whole path.
        response.headersSent ? response.destroy() : response.writeHead(403).end(code ?? message),
    );
    return true;
  };

  private async answer(folder: Folder, query: URLSearchParams, response: ServerResponse): Promise<unknown> {
    const listed = query.get('list');
    if (listed !== null) return response.end(JSON.stringify(await folder.list(listed)));
    const stream = await folder.open(query.get('open') ?? '');
    response.setHeader('Cache-Control', 'no-store');
    return stream
      ? pipeline(Readable.fromWeb(stream as ReadableStream), response)
      : response.writeHead(204).end();
  }
}
