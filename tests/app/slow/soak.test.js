import { expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';

const session = useBrowser();

/** Counts live WebGL objects by wrapping the calls that make and free them. */
function countResources() {
  window.resources = {};
  for (const kind of ['Buffer', 'Texture', 'Framebuffer', 'Renderbuffer', 'Program', 'VertexArray']) {
    window.resources[kind] = 0;
    for (const [verb, change] of [
      ['create', 1],
      ['delete', -1],
    ]) {
      const original = WebGL2RenderingContext.prototype[verb + kind];
      WebGL2RenderingContext.prototype[verb + kind] = function (...args) {
        window.resources[kind] += change;
        return original.apply(this, args);
      };
    }
  }
}

async function heapOf(page) {
  const client = await page.createCDPSession();
  await client.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await client.send('Runtime.getHeapUsage');
  return usedSize + backingStorageSize;
}

test('20 round trips and 1,000 switches hold no more than the first trip did', async () => {
  const page = await session.open('app:capture.html', {
    prepare: (fresh) => fresh.evaluateOnNewDocument(countResources),
  });
  const trip = (number) =>
    page.evaluate(async (n) => {
      const { headless } = window;
      const outward = ['street', 'skyline', 'airliner', 'low-orbit', 'deep-space'];
      const names = [
        'standard',
        'reversed-float',
        'vertex-log',
        'fragment-log',
        'hybrid-log',
        'w-buffer',
        'fitted',
      ];
      const specs = names.flatMap((name) => ['d16', 'd24', 'd32f'].map((format) => `${name}:${format}`));
      const built = headless.engine.world.streamer.built;
      // Each trip also lands somewhere new, so the caches must keep giving things up.
      for (const link of [...outward, 'deep-space', 'airliner', 'street']
        .map((view) => `view=${view}`)
        .toSpliced(5, 0, `camera=${-50 + n},${-140 - n},2km,0,-30`)) {
        const view = await headless.open(link, [], 320, 180);
        for (const spec of n === 0 ? names : [names[n % names.length]])
          headless.engine.painter.draw(view.description(spec, 'none'));
        for (let i = 0; link === 'view=deep-space' && i < 25; i++)
          headless.engine.painter.draw(view.description(specs[(n + i) % specs.length], 'none'));
      }
      return { resources: window.resources, built: headless.engine.world.streamer.built - built };
    }, number);
  const first = { ...(await trip(0)), heap: await heapOf(page) };
  let last;
  for (let n = 1; n <= 20; n++) last = await trip(n);
  expect(last.built).toBeGreaterThan(20);
  for (const [kind, count] of Object.entries(last.resources))
    expect(count, kind).toBeLessThanOrEqual(1.1 * first.resources[kind]);
  expect(await heapOf(page)).toBeLessThan(Math.min(1.1 * first.heap, 300e6));
});
