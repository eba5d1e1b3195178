import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { TO_CITY } from '../../../src/app/world/city/CityLayout.ts';
import { toCartesian } from '../../../src/app/world/ellipsoid.ts';
import { Vector3 } from 'three';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { goTo, skipWarmUp, stateOf } from '../../support/page.js';
import { difference, part, shareOf } from '../../support/pictures.js';
import { draw, sharedHeadlessApp } from '../../support/headless.js';

const SIZE = [640, 360];

describe.each(PIXEL_DRIVERS)('on %s, the city', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeEach(async () => void (page = await sharedHeadlessApp(session)));
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));
  const show = (link, spec = 'reversed-float') => draw(page, link, spec, SIZE);

  test.each(['low', 'high'])(
    'at %s, standard depth visibly fails in the street, and reversed float does not',
    async (quality) => {
      const link = `view=street&quality=${quality}`;
      const right = await show(link, 'fitted');
      expect(difference(await show(link, 'standard'), right)).toBeGreaterThan(0.002);
      expect(difference(await show(link), right)).toBeLessThan(1e-4);
    },
  );

  test('ground that the near plane cuts away is hatched, and the sky is left alone', async () => {
    const [whole, cut] = [await show('view=street'), await show('view=street&near=20')];
    const foot = part(cut, [0, 0.8, 1, 1]);
    expect(shareOf(foot, (r, g, b) => r > 60 && r > g && g > b)).toBe(1);
    expect(shareOf(foot, (r) => r > 100)).toSatisfy((lines) => lines > 0.1 && lines < 0.4);
    expect(difference(...[whole, cut].map((picture) => part(picture, [0.05, 0, 0.4, 0.1])))).toBe(0);
  });

  test('by night the pavement is far brighter under a lamp than between two', async () => {
    // Straight down on the avenue of `street`, where lamps stand 30 m apart and one is in the middle.
    const picture = await show('camera=44.429449,8.796330,54,0,-90&fov=60&sun=23');
    const lit = (top, bottom) => shareOf(part(picture, [0.45, top, 0.55, bottom]), (r) => r > 110);
    expect(lit(0.46, 0.54)).toBeGreaterThan(0.5);
    expect(lit(0.21, 0.27)).toBeLessThan(0.1);
  });
});

describe('in the app', () => {
  const session = useBrowser();

  test('walking at a wall stops short of it', async () => {
    const page = await session.open('app:?view=street', { width: 320, height: 200 });
    await skipWarmUp(page);
    await goTo(page, 'view=street');
    const placeNow = async () =>
      toCartesian((await stateOf(page)).camera, new Vector3()).applyMatrix4(TO_CITY);
    const start = await placeNow();
    // To the right and a little ahead, until it has slid well along the wall at x = 511.
    await page.keyboard.down('KeyD');
    await expect.poll(async () => (await placeNow()).y - start.y, { timeout: 60e3 }).toBeGreaterThan(2);
    await page.keyboard.up('KeyD');
    expect((await placeNow()).x).toBeCloseTo(510, 0);
  });
});
