import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { score, sharedHeadlessApp } from '../../support/headless.js';

/** Of 16,384. */
const STRAY_PIXELS = 12;

describe.each(PIXEL_DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeAll(async () => void (page = await session.open('pages:library.html')));
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));

  test('a few seeded layers fight, and with the switch on look as if painted in order', async () => {
    const rows = await page.evaluate(() => window.coplanar.seeded([0, 1, 2], ['reversed-float'], {}));
    expect(rows.filter(({ on, hidden }) => Math.max(on, hidden) > STRAY_PIXELS)).toEqual([]);
    expect(Math.max(...rows.map(({ off }) => off))).toBeGreaterThan(200);
  });

  test.each(['standard', 'fragment-log', 'fitted'])(
    'under %s, gaps, crossings, stencils and callbacks are as stock',
    async (spec) => {
      expect(await page.evaluate((each) => window.coplanar.sideEffects(each), spec)).toEqual({
        different: expect.toSatisfy((count) => count <= STRAY_PIXELS),
        callbacks: 2,
        isUnchanged: true,
      });
    },
  );

  test('no depth is drawn ahead of an object that must show through it', async () => {
    expect(await page.evaluate(() => window.coplanar.runs())).toBeLessThanOrEqual(STRAY_PIXELS);
  });

  test('what rests on the order of draws is as stock', async () => {
    const rows = await page.evaluate(() => window.coplanar.ordered());
    expect(rows.filter(({ different }) => different > STRAY_PIXELS)).toEqual([]);
  });
});

describe('in the app', () => {
  const session = useBrowser();

  test('the switch ends the fights of blueprint', async () => {
    const headless = await sharedHeadlessApp(session);
    const { fitted: off } = await score(headless, 'view=blueprint', ['fitted']);
    const { fitted: on } = await score(headless, 'view=blueprint&coplanar=last', ['fitted']);
    expect(off.coplanar).toBeGreaterThan(0.1);
    expect(on.coplanar).toBe(0);
    expect(on.wrong).toBeLessThan(2e-4);
  });
});
