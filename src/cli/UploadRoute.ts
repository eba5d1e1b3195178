import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** Receives files from the page. The debugging protocol would carry them as text, at a tenth of the speed. */
export class UploadRoute {
  /** Only the page that is told this path can write. */
  readonly path = `/${randomUUID()}/`;
  private readonly files = new Map<string, Buffer>();

  /** Returns whether the request was for it. */
  readonly accept = (request: IncomingMessage, response: ServerResponse): boolean => {
    const { method, url = '' } = request;
    if (method !== 'PUT' || !url.startsWith(this.path)) return false;
    buffer(request).then(
      (bytes) => {
        this.files.set(url, bytes);
        response.writeHead(204).end();
      },
      () => response.destroy(),
    );
    return true;
  };

  /** Puts each file back where the page left `{ sentTo }`, in a value or among its fields. */
  restore(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (!('sentTo' in value)) {
      for (const [key, field] of Object.entries(value)) Reflect.set(value, key, this.restore(field));
      return value;
    }
    const bytes = this.files.get(value.sentTo as string);
    this.files.delete(value.sentTo as string);
    return bytes;
  }
}
