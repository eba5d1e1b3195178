import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import sirv from 'sirv';
import { root } from '../../scripts/sources.js';

/** Serves tests/slow/patients on loopback, with the built library and the three.js in this folder. */
export async function servePatients(three = join(root, 'node_modules/three')) {
  const folders = { '/three': three, '/lib': join(root, 'dist/lib'), '': join(root, 'tests/slow/patients') };
  const server = createServer((request, response) => {
    const { url } = request;
    if (url === '/slow') return setTimeout(() => response.end(), 3000);
    if (url === '/refuses-frames') return response.setHeader('X-Frame-Options', 'DENY').end('A viewer');
    const prefix = Object.keys(folders).find((each) => url.startsWith(`${each}/`));
    sirv(folders[prefix], { dev: true })(Object.assign(request, { url: url.slice(prefix.length) }), response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  return { url, close: () => (server.close(), server.closeAllConnections()) };
}
