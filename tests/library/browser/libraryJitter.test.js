import { beforeAll, describe, expect, test } from 'vitest';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { STRAY_PIXELS } from '../../support/libraryCases.js';
import { LATER_CHANGES, OFFSET_SCENES } from '../pages/offsetScenes.js';

describe.each(PIXEL_DRIVERS)('on %s, recentre makes it look as it does at the origin', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeAll(async () => void (page = await session.open('pages:library.html')));

  async function expectCured(method, ...args) {
    const { before, after } = await page.evaluate(
      (name, ...rest) => window.jitter[name](...rest),
      method,
      ...args,
    );
    expect(before).toBeGreaterThan(10 * STRAY_PIXELS);
    expect(after).toBeLessThanOrEqual(STRAY_PIXELS);
    expect(page.problems.splice(0)).toEqual([]);
  }

  test.each(Object.keys(OFFSET_SCENES))('%s', (name) => expectCured('wrongPixels', name));

  test.each([
    ['instances', { strategy: 'fitted' }],
    ['fat lines', { strategy: 'fragment-log' }],
    ['children', { strategy: 'reversed-float', coplanar: 'last' }],
  ])('%s, under %j', (...args) => expectCured('wrongPixels', ...args));

  test.each(Object.keys(LATER_CHANGES))('after %s', (name) => expectCured('wrongPixelsLater', name));

  test('float64 vertices keep their detail', async () =>
    expect(await page.evaluate(() => window.jitter.wrongPixelsFromFloat64())).toBeLessThanOrEqual(
      STRAY_PIXELS,
    ));
});
