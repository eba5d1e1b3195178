import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { STEPS } from '../../../src/app/page/lesson/steps.ts';
import { textOf, useBrowser } from '../../support/browser.js';
import { idle, openLink, reduceMotion, skipWarmUp, stateOf } from '../../support/page.js';
import { canvasOf } from '../../support/pictures.js';

const session = useBrowser();

describe('the diagrams, under reduced motion', () => {
  let page;
  beforeAll(async () => {
    page = await session.open('app:?lesson=1', {
      width: 800,
      height: 640,
      hasTouch: true,
      prepare: reduceMotion,
    });
    await skipWarmUp(page);
  });
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));
  const words = () => textOf(page, '#lesson .figure figcaption');
  const openStep = async (step) => {
    // A figure starts afresh only when the step changes.
    await openLink(page, `lesson=${(step % STEPS.length) + 1}`);
    await openLink(page, `lesson=${step}`);
    await page.waitForFunction(
      (start) => document.querySelector('#lesson h2')?.textContent.includes(start),
      {},
      STEPS[step - 1].title,
    );
  };
  const handle = (name) => page.waitForSelector(`.handle[aria-label^="${name}"]`);
  const middleOf = async (name) => {
    const { x, y, width, height } = await (await handle(name)).boundingBox();
    return [x + width / 2, y + height / 2];
  };

  async function dragNearOut() {
    const [x, y] = await middleOf('Near plane');
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 70, y, { steps: 3 });
    await page.mouse.up();
  }

  test('moving near out with the mouse ends the fight', async () => {
    await openStep(1);
    expect(await words()).toMatch(/both round to \d+, so they fight/);
    expect(await page.$$eval('#lesson .diagram .tick', (ticks) => ticks.length)).toBe(32);
    expect(await page.$('#lesson .swatch .back')).not.toBeNull();
    await dragNearOut();
    expect(await words()).toMatch(/so the nearer wins/);
    expect(await page.$('#lesson .swatch .back')).toBeNull();
  });

  test('a finger moves it back', async () => {
    await openStep(1);
    await dragNearOut();
    const [x, y] = await middleOf('Near plane');
    expect(await words()).toMatch(/the nearer wins/);
    const finger = await page.touchscreen.touchStart(x, y);
    await finger.move(x - 70, y);
    await finger.end();
    await expect.poll(words).toMatch(/they fight/);
  });

  test('the fight crawls, but not under reduced motion', async () => {
    await openStep(1);
    const swatch = () => page.$eval('#lesson .swatch', (node) => node.innerHTML);
    const still = await swatch();
    await new Promise((resolve) => setTimeout(resolve, 1500));
    expect(await swatch()).toBe(still);
    await page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'no-preference' }]);
    await expect.poll(swatch, { timeout: 30e3 }).not.toBe(still);
    await reduceMotion(page);
  });

  test('the keys move a handle, and do not turn the step', async () => {
    await openStep(1);
    const near = await handle('Near plane');
    await near.evaluate((node) => node.focus());
    await page.keyboard.press('Home');
    await page.keyboard.press('ArrowRight');
    expect(await near.evaluate((node) => node.ariaValueNow)).toBe('0.52');
    await page.keyboard.press('End');
    expect(await words()).toMatch(/the sea and the sea bed are clipped/);
    expect((await stateOf(page)).lesson).toBe(1);
  });

  test.each([
    [2, /standard.*the nearer wins/],
    [3, /the nearer wins\. Near slices the lighthouse open/],
    [4, /^Near slices the lighthouse open/],
    [5, /standard, both round.*reversed-float, they round/],
    [6, /standard:d16, both round.*vertex-log:d16, they round/],
    [7, /is clipped from .* loses to the ground/],
    [8, /vertex-log shades 4 of the 13.*fragment-log shades all 13/],
    [9, /fragment-log, both round.*reversed-float, they round/],
    [10, /reversed-float, both round.*fitted, they round.*the nearer wins/],
  ])('step %i starts as its picture does', async (step, expected) => {
    await openStep(step);
    expect(await words()).toMatch(expected);
  });

  test('a click on the sea shows each pane’s real ticks between the sea and its bed', async () => {
    await openLink(
      page,
      'camera=38,5,400km,0,-90&strategy=standard&strategy=reversed-float&layout=wipe&hide=clouds',
    );
    await idle(page);
    await page.mouse.click(300, 250);
    await page.waitForSelector('#finding:not([hidden]) .diagram');
    expect(await textOf(page, '#finding')).toMatch(/sea, at 40\d km.*sea bed/);
    expect(await textOf(page, '#finding figcaption')).toMatch(
      /standard, ticks are \d+(\.\d)? km apart, and none falls.*reversed-float, ticks are [\d.]+ cm apart, and [\d,]{4,} fall/,
    );
    const ticks = () => page.$$eval('#finding .tick', (all) => all.length);
    const zoomedIn = await ticks();
    await page.focus('#finding .zoom input');
    await page.keyboard.press('Home');
    expect(await ticks()).toBeGreaterThan(zoomedIn);
    await page.click('#finding > button');
  });

  test('a click names a cloud that can be seen, and passes through clear parts of the shell', async () => {
    await openLink(page, 'camera=40.3,6.6,400km,0,-90&strategy=reversed-float');
    await idle(page);
    const cloudy = await canvasOf(page);
    const redAt = (x, y) => cloudy.data[4 * (y * cloudy.width + x)];
    const spots = Array.from({ length: 4000 }, (_, i) => [200 + 5 * (i % 80), 200 + 5 * Math.floor(i / 80)]);
    const cloud = spots.reduce((a, b) => (redAt(...b) > redAt(...a) ? b : a));
    const darkest = Math.min(...spots.map((spot) => redAt(...spot)));
    // Right beside a cloud, so that the shell has a triangle there.
    const gap = spots.find(([x, y]) => redAt(x, y) < darkest + 12 && redAt(x + 12, y) > darkest + 60);
    const named = [];
    for (const spot of [cloud, gap]) {
      await page.mouse.click(...spot);
      await page.waitForSelector('#finding:not([hidden])');
      named.push(await textOf(page, '#finding dd'));
      await page.click('#finding > button');
    }
    expect(named).toEqual([expect.stringMatching(/^cloud/), expect.stringMatching(/^sea,/)]);
  });

  test('a caption offers its comparison, and goes when the camera leaves', async () => {
    const isShown = (selector) => page.$eval(selector, (node) => node.checkVisibility());
    await openLink(page, 'view=deep-space');
    await page.click('#caption button');
    expect(await stateOf(page)).toMatchObject({ strategy: ['standard', 'reversed-float'], layout: 'wipe' });
    expect(await isShown('#caption')).toBe(true);
    expect(await isShown('#caption button')).toBe(false);
    await openLink(page, 'view=deep-space&camera=0,-30,500km,0,-90');
    expect(await isShown('#caption')).toBe(false);
  });
});
