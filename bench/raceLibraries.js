import { join } from 'node:path';
import { buildPages } from '../scripts/buildPages.js';
import { loadSource } from '../scripts/loadSource.js';
import { root } from '../scripts/sources.js';

/** A frame takes milliseconds, so it is timed more often than a load or a capture is. */
const TIMINGS_PER_ROUND = 7;

/** The main thread's time under the libraries of two builds, each against stock three.js, all in one page. */
export async function raceLibraries(folders, browser, rounds) {
  const { serveFolder } = await loadSource('cli/serve.ts');
  const alias = [
    { find: 'our-library', replacement: join(folders.ours, 'dist/lib/index.js') },
    { find: 'other-library', replacement: join(folders.peer, 'dist/lib/index.js') },
    { find: /^three$/, replacement: join(root, 'node_modules/three/build/three.module.js') },
  ];
  const site = await serveFolder(
    await buildPages('libraries', join(root, 'bench/pages'), ['libraries.html'], alias),
  );
  const page = await browser.newPage();
  try {
    await page.goto(`${site.url}libraries.html`);
    return await page.evaluate((count) => window.race(count), TIMINGS_PER_ROUND * rounds);
  } finally {
    await page.close();
    site.close();
  }
}
