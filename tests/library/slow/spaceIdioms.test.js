import { beforeAll, describe, expect, test } from 'vitest';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { SPACE_IDIOMS } from '../pages/spaceIdioms.js';

const ALWAYS = ['reversed-float', 'fragment-log', 'fitted'];
/** Not `standard` or `w-buffer`, which are too coarse over these planes by design. */
const BY_TURNS = ['reversed-float:path=frag-depth', 'hybrid-log', 'multi-frustum'];

describe.each(PIXEL_DRIVERS)('on %s, the same picture as stock three.js', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeAll(async () => void (page = await session.open('pages:library.html')));

  test.each(Object.keys(SPACE_IDIOMS).map((name, index) => [name, index]))('%s', async (name, index) => {
    const results = [];
    // Every flag meets every pair of planes. MSAA and the composer take turns.
    for (let i = 0; i < 9; i++) {
      const variant = i + 9 * ((i + Math.floor(i / 3) + index) % 4);
      results.push(
        await page.evaluate((...args) => window.compareSpaceScene(...args), name, variant, [
          ...ALWAYS,
          BY_TURNS[index % BY_TURNS.length],
        ]),
      );
    }
    expect(results.flatMap(({ faults }) => faults)).toEqual([]);
    expect(results.filter(({ isTelling }) => isTelling).length).toBeGreaterThan(0);
    expect(page.problems.splice(0).filter((text) => !/EXT_clip_control|reverse/.test(text))).toEqual([]);
  });
});
