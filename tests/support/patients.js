import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import sirv from 'sirv';
import { root } from '../../scripts/sources.js';
import { cli, scratch } from './cli.js';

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

/** What the doctor says of each page, by name. Two run at once, since each spends half its time waiting. */
export async function doctorOnEach(site, pages, ...options) {
  const [waiting, results] = [[...pages], {}];
  const work = async () => {
    for (let page; (page = waiting.shift());)
      results[page] = await doctor(`${site.url}?page=${page}`, '--json', ...options);
  };
  await Promise.all([work(), work()]);
  return results;
}

/** Runs the doctor, on a small window. `report` is what it printed with `--json`. */
export async function doctor(address, ...options) {
  const out = scratch();
  const result = await cli('doctor', address, '--size', '480x270', '--out', out, ...options);
  return {
    ...result,
    out,
    report: options.includes('--json') && result.stdout ? JSON.parse(result.stdout) : null,
  };
}
