import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { MOTIONS } from '../../../src/app/state/lessonMotions.ts';
import { readLink, writeLink } from '../../../src/app/state/link.ts';
import { Verdict } from '../../../src/app/truth/types.ts';
import { textOf, useBrowser } from '../../support/browser.js';
import { atRest, idle, openLink, reduceMotion, skipWarmUp } from '../../support/page.js';
import { canvasOf, DECKS, difference, isSeaBed, LEFT, part, RIGHT, shareOf } from '../../support/pictures.js';

const session = useBrowser();
/** The lighthouse's red, in sun or shade. Only a few far roofs share it. */
const isRed = (r, g, b) => r > 100 && r > 2 * g && r > 2 * b;
const SHORE = [0, 0.4, 0.4, 0.6];

describe('what each step claims', () => {
  let page;
  beforeAll(async () => {
    page = await session.open('app:?lesson=1', { width: 780, height: 340, prepare: reduceMotion });
    await skipWarmUp(page);
    await page.waitForSelector('#lesson h2');
  });
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));

  /** The step's own picture at a time of its motion, and the same under `fitted` with a near plane that cuts nothing. */
  async function at(step, seconds = 0, changes = {}) {
    const start = readLink(`lesson=${step}`).state;
    // With MSAA, strategies that write gl_FragDepth differ from the rest wherever two surfaces cross.
    const state = { ...start, ...MOTIONS[step]?.(seconds, start), drift: false, msaa: false };
    const show = async (more) => {
      await page.evaluate(
        (link) => (window.planetDepth.store.open(link), window.planetDepth.lesson.stop()),
        writeLink({ ...state, ...more }),
      );
      await atRest(page);
      return canvasOf(page);
    };
    const shown = await show(changes);
    const panes = (await page.evaluate(() => window.planetDepth.loop.description.panes)).map(
      ({ shown: { x, y, width, height } }) => [
        x / shown.width,
        y / shown.height,
        (x + width) / shown.width,
        (y + height) / shown.height,
      ],
    );
    const right = await show({
      strategy: ['fitted'],
      layout: 'single',
      near: 0.1,
      otherNears: [],
      overlay: 'none',
    });
    return {
      shown,
      right,
      panes,
      wrong: (box = [0, 0, 1, 1]) => difference(part(shown, box), part(right, box)),
    };
  }

  async function captionAt(step, seconds) {
    const start = readLink(`lesson=${step}`).state;
    await openLink(page, writeLink({ ...start, ...MOTIONS[step](seconds, start) }));
    return textOf(page, '#lesson .figure figcaption');
  }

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

  test('3: near pushed out ends the fight on the shore', async () => {
    const [out, close] = [await at(3, 0), await at(3, 12)];
    expect(close.wrong(SHORE)).toBeGreaterThan(Math.max(0.02, 5 * out.wrong(SHORE)));
  });

  test('4: the pane with a fixed near keeps the lighthouse, and each is judged with its own', async () => {
    const { shown, panes } = await at(4, 4);
    const [auto, fixed] = panes.map((box) => shareOf(part(shown, box), isRed));
    expect(fixed).toBeGreaterThan(Math.max(0.02, 20 * auto));
    await openLink(page, 'lesson=4&camera=44.413137,8.791921,45,-16,0');
    const scores = await page.waitForFunction(() =>
      window.planetDepth.truth.scores?.map(({ wrong }) => wrong),
    );
    const wrong = await scores.jsonValue();
    expect(wrong[0]).toBeGreaterThan(0.05);
    expect(wrong[1]).toBeLessThan(0.001);
    const verdictIn = (pane) =>
      page.evaluate(async (i) => (await window.planetDepth.truth.inspect(i, 0.5, 0.5)).verdict, pane);
    expect([await verdictIn(0), await verdictIn(1)]).toEqual([Verdict.missing, Verdict.right]);
  });

  test.each([
    [3, 9, 4],
    [4, 10.5, 4],
  ])(
    '%i: the lighthouse starts sliced, is whole after %f s and gone after %f s, as the diagram says',
    async (step, whole, gone) => {
      const [shares, captions] = [[], []];
      for (const seconds of [0, whole, gone]) {
        const { shown, right } = await at(step, seconds, { layout: 'single' });
        const [left, all] = [shown, right].map((picture) => shareOf(picture, isRed));
        expect(all).toBeGreaterThan(0.02);
        shares.push(left / all);
        captions.push(await captionAt(step, seconds));
      }
      expect(shares[0]).toBeGreaterThan(0.15);
      expect(shares[0]).toBeLessThan(0.85);
      expect(shares[1]).toBeGreaterThan(0.97);
      expect(shares[2]).toBeLessThan(0.03);
      expect(captions).toEqual(
        [/slices/, /is whole/, /is gone/].map((words) => expect.stringMatching(words)),
      );
    },
  );

  test.each([
    [3, 'Near plane'],
    [4, 'Height of the eye'],
  ])('%i: the diagram moves the scene, and its figures are the HUD’s', async (step, name) => {
    await openLink(page, `lesson=${step}`);
    const handle = await page.waitForSelector(`.handle[aria-label="${name}"]`);
    await handle.evaluate((node) => node.focus());
    const seen = new Set();
    for (const key of ['ArrowUp', 'End', 'Home']) {
      await page.keyboard.press(key);
      await idle(page);
      const [near, altitude] = [await textOf(page, '#hud-near'), await textOf(page, '#hud-altitude')];
      seen.add(near);
      if (step === 3) expect(await handle.evaluate((node) => node.ariaValueText)).toBe(near);
      else
        expect(await textOf(page, '#lesson .figure figcaption')).toContain(
          `At ${altitude} up, near is ${near.replace(' (auto)', '')}.`,
        );
    }
    expect(seen.size).toBe(3);
  });

  test('4: over other ground the diagram gives no figures, and its eye leads back', async () => {
    await openLink(page, 'lesson=4&camera=44.4278,8.79628,40,50,-12');
    const eye = await page.waitForSelector('.handle[aria-label="Height of the eye"]');
    expect(await textOf(page, '#lesson .figure figcaption')).toMatch(/^The camera has left\D+$/);
    await eye.evaluate((node) => node.focus());
    await page.keyboard.press('Home');
    expect(await textOf(page, '#lesson .figure figcaption')).toMatch(/The lighthouse is whole/);
  });

  test.each([
    [9, 0, 'logarithm steps by'],
    [9, 1, 'Reversed float steps by'],
    [10, 0, 'Reversed float steps by'],
  ])('%i: a click in pane %i reads the step that follows “%s”', async (step, pane, words) => {
    await openLink(page, `lesson=${step}`);
    await idle(page);
    await page.evaluate((i) => window.planetDepth.inspector.inspect({ pane: i, x: 0.2, y: 0.4 }), pane);
    const read = await textOf(page, '#finding ::-p-xpath(.//dt[text()="Depth step"]/following-sibling::dd)');
    expect((await textOf(page, '#lesson .words')).replaceAll('\u00a0', ' ')).toContain(`${words} ${read}`);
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
  });
});
