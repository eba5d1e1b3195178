import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { join } from 'node:path';
import sirv from 'sirv';
import { root } from '../../scripts/sources.js';

/** Serves tests/doctor/pages on loopback, with the built library and the three.js in this folder. `guard` may answer a request itself. */
export async function serveDoctorPages(three = join(root, 'node_modules/three'), { tls, guard } = {}) {
  const folders = { '/three': three, '/lib': join(root, 'dist/lib'), '': join(root, 'tests/doctor/pages') };
  const server = (tls ? https : http).createServer(tls ?? {}, (request, response) => {
    const { url } = request;
    if (guard?.(request, response)) return;
    if (url === '/slow') return setTimeout(() => response.end(), 3000);
    if (url === '/never') return;
    if (url === '/refuses-frames') return response.setHeader('X-Frame-Options', 'DENY').end('A viewer');
    const prefix = Object.keys(folders).find((each) => url.startsWith(`${each}/`));
    sirv(folders[prefix], { dev: true })(Object.assign(request, { url: url.slice(prefix.length) }), response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http${tls ? 's' : ''}://127.0.0.1:${server.address().port}/`;
  return { url, close: () => (server.close(), server.closeAllConnections()) };
}
