import { beforeAll, describe, expect, test } from 'vitest';
import { MOTIONS } from '../../src/page/lesson/motions.ts';
import { STEPS } from '../../src/page/lesson/steps.ts';
import { LESSON_LINKS } from '../../src/stage/lessonLinks.ts';
import { readLink, writeLink } from '../../src/stage/link.ts';
import { textOf, useBrowser } from '../support/browser.js';
import { press, reduceMotion, stateOf } from '../support/page.js';
import { canvasOf, DECKS, difference, isSame, part, shareOf } from '../support/pictures.js';

const session = useBrowser();
const LEFT = [0, 0, 0.5, 1];
const RIGHT = [0.5, 0, 1, 1];
const isSeaBed = (r, g, b) => r > 140 && r < 190 && r - g > 12 && r - g < 32 && g - b > 15 && g - b < 40;
const atRest = (page) => page.waitForFunction(() => window.planetDepth.loop.isAtRest, { polling: 50 });

describe('the opening and the lesson, played from the bare address', () => {
  let page;
  beforeAll(async () => {
    page = await session.open('app:', { width: 780, height: 340 });
  });

  /** The step's own picture at a time of its motion, and the same under `fitted` with a near plane that cuts nothing. */
  async function at(step, seconds = 0, changes = {}) {
    const start = readLink(`lesson=${step}`).state;
    const state = { ...structuredClone(start), drift: false };
    MOTIONS[step]?.(seconds, start, state);
    const show = async (more) => {
      await page.evaluate(
        (link) => (window.planetDepth.store.open(link), window.planetDepth.lesson.stop()),
        writeLink({ ...state, ...more }),
      );
      await atRest(page);
      return canvasOf(page);
    };
    const shown = await show(changes);
    const panes = (await page.evaluate(() => window.planetDepth.loop.shot.panes)).map(
      ({ shown: { x, y, width, height } }) => [
        x / shown.width,
        y / shown.height,
        (x + width) / shown.width,
        (y + height) / shown.height,
      ],
    );
    const right = await show({ strategy: ['fitted'], layout: 'single', near: 0.1, overlay: 'none' });
    return {
      shown,
      right,
      panes,
      wrong: (box = [0, 0, 1, 1]) => difference(part(shown, box), part(right, box)),
    };
  }

  test('the bare address fights by itself on the left only, with one welcome and the panel folded', async () => {
    await page.waitForFunction(() => window.planetDepth?.stage.world.isSettled, { polling: 100 });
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
    expect(await page.$('.lil-root.lil-closed')).not.toBeNull();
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
          () => window.planetDepth.stage.world.isSettled && window.planetDepth.loop.frames,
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
    for (let i = 0; i < 4; i++) await press(page, 'Back');
    expect(await isMoving()).toBe(true);
    await page.focus('#stage');
    await page.keyboard.down('e');
    await page.waitForFunction(() => location.search.includes('camera='));
    await page.keyboard.up('e');
    expect(await isMoving()).toBe(false);
    await press(page, 'Replay');
    expect(await isMoving()).toBe(true);
  });

  test('1: the sea bed shows through the sea', async () => {
    const { shown, right } = await at(1);
    expect(shareOf(shown, isSeaBed) - shareOf(right, isSeaBed)).toBeGreaterThan(0.05);
  });

  test('2: the colours grow lighter, for a wider step, with distance', async () => {
    const { shown } = await at(2);
    const isLight = (r, g) => g > 130;
    expect(shareOf(part(shown, [0.3, 0.85, 0.7, 1]), isLight)).toBe(0);
    expect(shareOf(part(shown, [0.35, 0.55, 0.55, 0.62]), isLight)).toBeGreaterThan(0.3);
  });

  test('3: near pushed out ends the fight in the distance, and slices the street open', async () => {
    const distance = [0.1, 0.2, 0.45, 0.6];
    const street = [0, 0.85, 1, 1];
    const [out, close] = [await at(3, 0), await at(3, 5)];
    expect(close.wrong(distance)).toBeGreaterThan(Math.max(0.02, 5 * out.wrong(distance)));
    expect(out.wrong(street)).toBeGreaterThan(0.9);
    expect(shareOf(part(close.shown, street), (r, g, b) => r + g + b === 0)).toBe(0);
  });

  test('4: with near following the height, a wall is gone high up and back low down', async () => {
    expect((await at(4, 0)).wrong()).toBeGreaterThan(0.2);
    expect((await at(4, 6)).wrong()).toBeLessThan(0.02);
  });

  test.each([
    [5, 'reversed float'],
    [6, 'a logarithm in 16 bits'],
  ])('%i: %s is right where the left side is wrong', async (step) => {
    const { wrong } = await at(step);
    expect(wrong(LEFT)).toBeGreaterThan(0.03);
    expect(wrong(RIGHT)).toBeLessThan(0.005);
  });

  test.each([
    [9, 'reversed float, from 205 km,'],
    [10, 'fitted, from 100,000 km,'],
  ])('%i: %s is far better than the other, and each is shown all four decks', async (step) => {
    const { shown, panes } = await at(step);
    const { shown: right } = await at(step, 0, { strategy: ['fitted', 'fitted'] });
    const [first, second] = panes.map((box) => difference(part(shown, box), part(right, box)));
    for (const pane of panes)
      for (const isDeck of DECKS) expect(shareOf(part(right, pane), isDeck)).toBeGreaterThan(0.01);
    expect(first).toBeGreaterThan(Math.max(0.03, 5 * second));
    // The 10 cm deck is the lowest that both cures hold whole.
    const [held, whole] = [shown, right].map((picture) => shareOf(part(picture, panes[1]), DECKS[1]));
    expect(held / whole).toBeGreaterThan(0.98);
  });

  test('7 and 8: under the vertex logarithm the wall comes and goes on the walk; under the fragment one it stays', async () => {
    const damage = [];
    for (const seconds of [0, 2.5]) {
      damage.push((await at(7, seconds)).wrong());
      expect((await at(8, seconds)).wrong(RIGHT)).toBeLessThan(0.003);
    }
    expect(Math.max(...damage)).toBeGreaterThan(0.1);
    expect(Math.abs(damage[0] - damage[1])).toBeGreaterThan(0.05);
  });

  test('11: the code follows the chosen strategy, with the flag of stock three.js where there is one', async () => {
    const code = () =>
      page.$$eval('#lesson pre', (blocks) => blocks.map((block) => block.textContent).join());
    expect((await at(11)).wrong()).toBeLessThan(0.003);
    expect(await code()).toMatch(/strategy: 'fitted'(?!.*Buffer)/s);
    await page.keyboard.press('2');
    expect(await code()).toMatch(/strategy: 'reversed-float'.*reversedDepthBuffer: true/s);
    await page.keyboard.press('4');
    expect(await code()).toMatch(/strategy: 'fragment-log'.*logarithmicDepthBuffer: true/s);
    expect(page.problems).toEqual([]);
    await page.close();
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
  const [stage, card] = await page.$$eval('#stage, #lesson', (nodes) =>
    nodes.map((node) => node.getBoundingClientRect().toJSON()),
  );
  expect([stage.height > 0.4 * 640, card.top >= stage.bottom - 1, card.bottom <= 640]).toEqual([
    true,
    true,
    true,
  ]);
  await page.tap('button::-p-text(Back)');
  expect((await stateOf(page)).lesson).toBe(1);
  await page.close();
});
