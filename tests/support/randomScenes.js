import { beforeAll, describe, expect, test } from 'vitest';
import { PIXEL_DRIVERS, useBrowser } from './browser.js';

/** A test on each driver of each list of `{ seed, settings }`, by name. A failure prints the seeds at fault. */
export function testRandomScenes(batches) {
  describe.each(PIXEL_DRIVERS)('on %s, seeded random scenes give stock’s picture', (driver) => {
    const session = useBrowser(driver);
    let page;
    beforeAll(async () => void (page = await session.open('pages:library.html')));

    test.each(Object.keys(batches))('%s', async (name) => {
      const { faults, needingDepth } = await page.evaluate(
        (trials) => window.compareRandomScenes(trials),
        batches[name],
      );
      expect(faults).toEqual([]);
      expect(needingDepth).toBeGreaterThan(0.7 * batches[name].length);
      expect(page.problems.splice(0)).toEqual([]);
    });
  });
}
