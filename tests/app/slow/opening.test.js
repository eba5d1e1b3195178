import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { STEPS } from '../../../src/app/page/lesson/steps.ts';
import { LESSON_LINKS } from '../../../src/app/state/lessonLinks.ts';
import { textOf, useBrowser } from '../../support/browser.js';
import { atRest, openLink, press, reduceMotion, skipWarmUp, stateOf } from '../../support/page.js';
import {
  canvasOf,
  difference,
  isSame,
  isSeaBed,
  LEFT,
  part,
  RIGHT,
  shareOf,
} from '../../support/pictures.js';

const session = useBrowser();

describe('the opening and the lesson, played from the bare address', () => {
  let page;
  beforeEach(async () => {
    page = await session.open('app:', { width: 780, height: 340 });
    await skipWarmUp(page);
  });
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));

  test('the bare address fights by itself on the left only, with one welcome and the panel folded', async () => {
    await page.waitForFunction(() => window.planetDepth?.engine.liveScene.isSettled, { polling: 100 });
    const first = await canvasOf(page);
    expect(shareOf(part(first, LEFT), isSeaBed)).toBeGreaterThan(0.05);
    expect(shareOf(part(first, RIGHT), isSeaBed)).toBeLessThan(0.01);
    await expect
      .poll(async () => difference(part(first, LEFT), part(await canvasOf(page), LEFT)), { timeout: 30e3 })
      .toBeGreaterThan(0.02);
    const visible = await page.$$eval('#dock button', (all) =>
      all.filter((each) => each.checkVisibility()).map((each) => each.textContent),
    );
    expect(visible).toEqual(['Start the 3-minute lesson', 'Explore on my own']);
    expect(await page.$('#open-panel:not([hidden])')).not.toBeNull();
    expect(new URL(page.url()).search).toBe('');
  });

  test('the arrows go through every step, each at its own link and moving by itself', async () => {
    await press(page, 'Start the 3-minute lesson');
    for (const [i, { title }] of STEPS.entries()) {
      await page.waitForFunction((search) => location.search === search, {}, `?lesson=${i + 1}`);
      await page.waitForSelector('#lesson h2');
      expect(await textOf(page, '#lesson h2')).toContain(title);
      // Only pictures with all their tiles count, since loading changes pixels too.
      const loaded = async () => {
        const drawn = await page.waitForFunction(
          () => window.planetDepth.engine.liveScene.isSettled && window.planetDepth.loop.frames,
          { polling: 'raf' },
        );
        await page.waitForFunction((frames) => window.planetDepth.loop.frames > frames, {}, drawn);
        return (await canvasOf(page)).data;
      };
      const first = await loaded();
      await expect.poll(async () => first.equals(await loaded()), { timeout: 60e3 }).toBe(false);
      await page.keyboard.press('ArrowRight');
    }
    await page.keyboard.press('ArrowLeft');
    expect((await stateOf(page)).lesson).toBe(LESSON_LINKS.length - 1);
  });

  test('flying takes the camera from the lesson, and Replay gives it back', async () => {
    const isMoving = () => page.evaluate(() => window.planetDepth.lesson.isMoving);
    await press(page, 'Start the 3-minute lesson');
    await page.waitForSelector('#lesson h2');
    await openLink(page, 'lesson=11');
    for (let i = 0; i < 4; i++) await press(page, 'Back');
    expect(await isMoving()).toBe(true);
    await page.focus('#canvas');
    await page.keyboard.down('e');
    await page.waitForFunction(() => location.search.includes('camera='));
    await page.keyboard.up('e');
    expect(await isMoving()).toBe(false);
    await press(page, 'Replay');
    expect(await isMoving()).toBe(true);
  });
});

test('on a phone under reduced motion the opening stands still, and the lesson turns by touch without covering the picture', async () => {
  const page = await session.open('app:', {
    width: 360,
    height: 640,
    isMobile: true,
    hasTouch: true,
    prepare: reduceMotion,
  });
  await atRest(page);
  const still = await canvasOf(page);
  expect(shareOf(part(still, LEFT), isSeaBed)).toBeGreaterThan(0.05);
  await new Promise((resolve) => setTimeout(resolve, 500));
  expect(isSame(still, await canvasOf(page))).toBe(true);
  await page.tap('#welcome .primary');
  await (await page.waitForSelector('#lesson .primary')).tap();
  await page.waitForFunction(() => location.search === '?lesson=2');
  expect(await page.evaluate(() => window.planetDepth.lesson.isMoving)).toBe(false);
  const [engine, card] = await page.$$eval('#canvas, #lesson', (nodes) =>
    nodes.map((node) => node.getBoundingClientRect().toJSON()),
  );
  expect(engine.height).toBeGreaterThan(0.3 * 640);
  expect(card.top).toBeGreaterThanOrEqual(engine.bottom - 1);
  expect(card.bottom).toBeLessThanOrEqual(640);
  await page.tap('button::-p-text(Back)');
  expect((await stateOf(page)).lesson).toBe(1);
});
