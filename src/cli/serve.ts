import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { parseNumberIn } from '../app/state/state.js';
import { InputError } from '../common/InputError.js';

export const DEFAULT_PORT = 4326;
const HOST = '127.0.0.1';
const PORTS_TO_TRY = 20;
/** Windows gives the second for a port that Hyper-V has reserved. */
const PORT_IS_TAKEN = ['EADDRINUSE', 'EACCES'];

export interface LocalSite {
  readonly url: string;
  close(): void;
}

/** Answers some requests itself, and says whether it did. */
interface Route {
  accept(request: IncomingMessage, response: ServerResponse): boolean;
}

function listen(server: Server, port: number): Promise<void> {
  return new Promise((resolve, reject) => {
    server.once('error', reject).listen(port, HOST, () => {
      server.off('error', reject);
      resolve();
    });
  });
}

/** Serves a folder on loopback, at `port` or the next that is free. Only files that are in it now are served. */
export async function serveFolder(folder: string, port = 0, routes: Route[] = []): Promise<LocalSite> {
  const files = sirv(folder, { etag: true });
  for (let tried = 0; ; tried++) {
    const server = createServer((request, response) => {
      if (routes.some((route) => route.accept(request, response))) return;
      if (request.method === 'GET' || request.method === 'HEAD') files(request, response);
      else response.writeHead(405).end();
    });
    // Port 0 lets the system choose.
    const candidate = tried < PORTS_TO_TRY && port + tried <= 65535 ? port + tried : 0;
    try {
      await listen(server, candidate);
      return {
        url: `http://${HOST}:${(server.address() as AddressInfo).port}/`,
        close() {
          server.close();
          server.closeAllConnections();
        },
      };
    } catch (error) {
      if (candidate === 0 || !PORT_IS_TAKEN.includes((error as NodeJS.ErrnoException).code ?? ''))
        throw error;
    }
  }
}

export const serveApp = (port = 0, routes: Route[] = []) =>
  serveFolder(fileURLToPath(new URL(/* @vite-ignore */ '../app', import.meta.url)), port, routes);

export const hasScreen = () =>
  process.platform !== 'linux' ||
  Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY || process.env.WSL_DISTRO_NAME);

export async function serve(options: { port?: string; open?: boolean }): Promise<void> {
  const port = parseNumberIn('port', options.port ?? String(DEFAULT_PORT), 0, 65535);
  if (!Number.isInteger(port)) throw new InputError(`port "${options.port}" must be a whole number.`);
  const { url } = await serveApp(port);
  if (port !== 0 && !url.includes(`:${port}/`))
    console.error(`Port ${port} is busy or reserved, so another is used.`);
  console.log(url);
  console.error('Serving planet-depth. Press Ctrl+C to stop.');
  if (options.open && hasScreen() && !process.env.CI) {
    const { default: open } = await import('open');
    await open(url).catch(() =>
      console.error('No browser could be opened. Open the address above yourself.'),
    );
  }
}
