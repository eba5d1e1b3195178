import { beforeAll, describe, expect, test } from 'vitest';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { STRAY_PIXELS } from '../../support/libraryCases.js';
import { OFFSET_SCENES } from '../pages/offsetScenes.js';

describe.each(PIXEL_DRIVERS)('on %s, recentre makes it look as it does at the origin', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeAll(async () => void (page = await session.open('pages:library.html')));

  test.each(Object.keys(OFFSET_SCENES))('%s', async (name) => {
    const { before, after } = await page.evaluate((each) => window.jitter.wrongPixels(each), name);
    expect(before).toBeGreaterThan(10 * STRAY_PIXELS);
    expect(after).toBeLessThanOrEqual(STRAY_PIXELS);
    expect(page.problems.splice(0)).toEqual([]);
  });
});
