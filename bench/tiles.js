// Opens a generated tileset, and one of ten times the tiles, on the real page.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { loadSource } from '../scripts/loadSource.js';
import { root } from '../scripts/sources.js';
import { serveTiles, town } from '../tests/support/tilesets.js';
import { byTurns } from './against.js';

const PLACE = [40.7, -74.01, -30];
const STREET = { latitude: 40.6996, longitude: -74.01, altitude: -28, heading: 20, pitch: 0 };
/** Cells along each tile's ground, which makes it about 30 KB. */
const CELLS = 16;
const SAMPLE_MS = 250;

/** The finest tiles of a town, side by side under its root. */
function withoutLevels(files) {
  const json = JSON.parse(files['tileset.json']);
  const leavesOf = (tile) => (tile.children.length > 0 ? tile.children.flatMap(leavesOf) : [tile]);
  json.root = { ...json.root, content: undefined, children: leavesOf(json.root) };
  return { ...files, 'tileset.json': JSON.stringify(json) };
}

/** The peer is the smaller. */
const KINDS = {
  tree: { peer: () => town(32, PLACE, CELLS), ours: () => town(102, PLACE, CELLS) },
  list: {
    peer: () => withoutLevels(town(12, PLACE, CELLS)),
    ours: () => withoutLevels(town(38, PLACE, CELLS)),
  },
};

/** The megabytes that all the browser's processes hold. */
async function memoryOf(client) {
  const { processInfo } = await client.send('SystemInfo.getProcessInfo');
  const sizes = execFileSync('ps', ['-o', 'rss=', '-p', processInfo.map(({ id }) => id).join()], {
    encoding: 'utf8',
  });
  return sizes.split('\n').reduce((sum, kilobytes) => sum + kilobytes / 1024, 0);
}

/** The megabytes of the page's own objects and buffers, garbage included. */
async function heapOf(client) {
  const { usedSize, backingStorageSize } = await client.send('Runtime.getHeapUsage');
  return (usedSize + backingStorageSize) / 2 ** 20;
}

/** From an address being given to the first frame that shows a tile; then to rest, and down to the street. */
async function visit(browser, app, address) {
  const page = await browser.newPage();
  const rest = () => page.waitForFunction(() => window.planetDepth?.isIdle, { polling: 50, timeout: 0 });
  await page.setViewport({ width: 1280, height: 720 });
  // Without the flight, which takes the same time for any tileset.
  await page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }]);
  await page.goto(`${app}?view=tiles`);
  await rest();
  const client = await browser.target().createCDPSession();
  const own = await page.createCDPSession();
  const samples = [];
  const timer = setInterval(() => samples.push(Promise.all([memoryOf(client), heapOf(own)])), SAMPLE_MS);
  const ms = await page.evaluate(async (url) => {
    const { contentLoader, engine } = window.planetDepth;
    const { painter, content, gpu } = engine;
    const start = performance.now();
    const draw = painter.draw.bind(painter);
    const shown = new Promise((resolve) => {
      painter.draw = (...args) => {
        draw(...args);
        if (!content.tileset?.meshes.length) return;
        gpu.finish();
        resolve(performance.now() - start);
        delete painter.draw;
      };
    });
    await contentLoader.addTiles(url);
    return shown;
  }, address);
  await rest();
  await page.evaluate((camera) => window.planetDepth.store.set({ camera, fov: 60 }), STREET);
  await rest();
  clearInterval(timer);
  const taken = await Promise.all(samples);
  const [megabytes, heap] = [0, 1].map((i) => Math.max(...taken.map((sample) => sample[i])));
  return { ms, megabytes, heap };
}

/** Returns times, and peak memories, by key. Each visit has a browser of its own. */
export async function raceTilesets(options) {
  const { launch } = await loadSource('cli/launch.ts');
  const { serveFolder } = await loadSource('cli/serve.ts');
  const [app, site] = [await serveFolder(join(root, 'dist/app')), await serveTiles()];
  const races = {};
  try {
    for (const [kind, make] of Object.entries(KINDS)) {
      const visits = await byTurns(Math.min(options.rounds, 3), async (side) => {
        site.files = make[side]();
        const browser = await launch(options);
        return visit(browser, app.url, `${site.url}tileset.json`).finally(() => browser.close());
      });
      const both = (field) => ({
        ours: visits.ours.map((each) => each[field]),
        peer: visits.peer.map((each) => each[field]),
      });
      races[`tenfoldTilesTime/${kind}`] = both('ms');
      races[`tenfoldTilesMegabytes/${kind}`] = both('megabytes');
      races[`tenfoldTilesHeapMegabytes/${kind}`] = both('heap');
    }
    return races;
  } finally {
    app.close();
    site.close();
  }
}
