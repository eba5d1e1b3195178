import { afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { VIEWS } from '../../../src/app/camera/views.ts';
import { textOf, useBrowser } from '../../support/browser.js';
import { Finger } from '../../support/Finger.js';
import {
  control,
  drag,
  drop,
  goTo,
  idle,
  messageOn,
  press,
  reduceMotion,
  skipWarmUp,
  stateOf,
  typeInto,
} from '../../support/page.js';

const session = useBrowser();
const SIZE = { width: 960, height: 540 };

/** A coarse canvas is far quicker to draw, and the interface is the same. */
async function prepare(page) {
  await page.evaluateOnNewDocument(() => Object.defineProperty(window, 'devicePixelRatio', { value: 0.4 }));
}

const boxOf = (page, selector) => page.$eval(selector, (node) => node.getBoundingClientRect().toJSON());
async function middleOf(page, selector) {
  const { x, y, width, height } = await boxOf(page, selector);
  return [x + width / 2, y + height / 2];
}
/** The point of the rail for a height. */
async function railAt(page, metres) {
  const { x, width, bottom, height } = await boxOf(page, '#rail-track');
  return [x + width / 2, bottom - (height * Math.log10(metres)) / 8];
}
const paste = (page, text) =>
  page.evaluate((pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text', pasted);
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, text);

describe('in one window', () => {
  let page;
  beforeAll(async () => {
    page = await session.open('app:?view=street', { ...SIZE, prepare });
    await skipWarmUp(page);
  });
  beforeEach(() => page.bringToFront());
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));
  const foldPanel = () =>
    page.evaluate(() => document.querySelector('.lil-root:not(.lil-closed) > .lil-title')?.click());

  test('the rail shows the height and the step, however the camera got there', async () => {
    await goTo(page, 'view=telescope&strategy=fragment-log');
    expect(await textOf(page, '#rail output')).toMatch(/169 km\s*depth step 27 cm\s*at 205 km/);
    expect((await middleOf(page, '#rail-handle'))[1]).toBeCloseTo((await railAt(page, 169e3))[1], 0);
  });

  test('dragging the rail flies along the tour, takes a view at its stop, and is undone by Back', async () => {
    await goTo(page, 'view=street&strategy=standard');
    const start = (await stateOf(page)).camera;
    expect(await textOf(page, '#rail-step')).toMatch(/µm|mm/);
    await drag(page, await middleOf(page, '#rail-handle'), await railAt(page, 5e4));
    await idle(page);
    const { camera } = await stateOf(page);
    expect(Math.log10(camera.altitude)).toBeCloseTo(Math.log10(5e4), 1);
    expect(camera.latitude).toBeLessThan(VIEWS.airliner.camera.latitude);
    expect(await textOf(page, '#rail-step')).toMatch(/ km/);
    await drag(page, await middleOf(page, '#rail-handle'), await railAt(page, 3.6e5));
    await idle(page);
    expect(await stateOf(page)).toMatchObject({ view: 'low-orbit', camera: VIEWS['low-orbit'].camera });
    await page.evaluate(() => history.back());
    await expect.poll(async () => (await stateOf(page)).camera, { timeout: 20e3 }).toEqual(start);
  });

  test('the rail works by keyboard, tells a screen reader where it is, and leaves the number keys alive', async () => {
    await goTo(page, 'view=low-orbit');
    await page.focus('#rail-track');
    const spoken = async (key) => {
      await page.keyboard.press(key);
      await idle(page);
      return page.$eval('::-p-aria([name="Height"][role="slider"])', (node) => node.ariaValueText);
    };
    expect(await spoken('PageUp')).toMatch(
      /^100,000 km, deep-space\. Under reversed-float: depth step [\d.]+ m at/,
    );
    expect(await spoken('ArrowDown')).toMatch(/^56,200 km\./);
    expect(await spoken('Home')).toMatch(/^1 m\./);
    expect(await spoken('1')).toContain('Under standard');
    await page.click('#rail-play');
    expect(await page.evaluate(() => window.planetDepth.tour.isPlaying)).toBe(true);
    await page.click('#rail-play');
  });

  test('the divider takes every drag on it, even where the city’s marker is', async () => {
    await goTo(page, 'view=low-orbit&layout=wipe');
    // As with a mouse, which a headless browser says that it lacks.
    await page.addStyleTag({ content: '.marker { pointer-events: auto }' });
    const [, y] = await middleOf(page, '.marker:not([hidden])');
    await drag(page, [SIZE.width / 2, y], [SIZE.width / 4, y]);
    expect(await stateOf(page)).toMatchObject({ wipe: 0.25, view: 'low-orbit' });
  });

  test('no ring of a fight lies under the list', async () => {
    await goTo(page, 'view=skyline&strategy=standard&overlay=errors');
    await page.click('#fights summary');
    const names = await page.$$('#fights td button');
    expect(names).toHaveLength(10);
    for (const name of names) {
      await name.click();
      const met = await page.evaluate(
        (x, y) => document.elementFromPoint(x, y).closest('#fights'),
        ...(await middleOf(page, '#inspected')),
      );
      expect(met).toBe(null);
    }
    await page.click('#fights summary');
  });

  test('leaving the lesson undoes what its steps set', async () => {
    await goTo(page, 'view=deep-space&strategy=fitted');
    const { strategy, origin, layout, drift, overlay, hide, near } = await stateOf(page);
    for (const step of [2, 3, 4, 13]) {
      await page.evaluate((n) => window.planetDepth.store.setLesson(n), step);
      await page.waitForSelector('#lesson h2');
      await press(page, step === 13 ? 'Explore' : 'Close');
      expect(await stateOf(page)).toMatchObject({
        strategy,
        origin,
        layout,
        drift,
        overlay,
        hide,
        near,
        otherNears: [],
      });
    }
    expect(await page.$('#row #strategies')).not.toBe(null);
  });

  test('in a step that moves the near plane, the lab still answers, and Escape closes it before the lesson', async () => {
    await page.evaluate(() => window.planetDepth.store.setLesson(3));
    await page.focus('#canvas');
    await page.keyboard.press('c');
    await press(page, 'Advice');
    await press(page, 'Measure');
    await page.waitForSelector('#lab .advice td');
    await page.evaluate(() => window.planetDepth.readouts.forEach((readout) => readout()));
    expect(await page.evaluate(() => window.planetDepth.lesson.isMoving)).toBe(false);
    await page.keyboard.press('Escape');
    expect(await stateOf(page)).toMatchObject({ chart: 'none', lesson: 3 });
    await page.keyboard.press('Escape');
    expect((await stateOf(page)).lesson).toBe(0);
  });

  test('the panel refuses a bad hour, Escape takes back a typed value, and a cancelled dropdown leaves the keys alive', async () => {
    await goTo(page, 'view=deep-space');
    for (const [text, why] of [
      ['99', /out of range/],
      ['abc', /"abc"/],
    ]) {
      await typeInto(page, 'Sun (hour)', text);
      expect(await textOf(page, '#refusal')).toMatch(why);
    }
    const near = await control(page, 'Near');
    await near.click({ count: 3 });
    await page.keyboard.type('3 km');
    await page.keyboard.press('Escape');
    expect(await near.evaluate((node) => node.value)).toBe('10 cm');
    await (await control(page, 'View')).click();
    await page.keyboard.press('Escape');
    await page.keyboard.press('3');
    expect(await stateOf(page)).toMatchObject({
      sun: VIEWS['deep-space'].sun,
      near: 0.1,
      strategy: ['vertex-log'],
    });
    await foldPanel();
  });

  test('a pasted link to the app opens, and a dropped photograph is called a picture', async () => {
    await goTo(page, 'view=deep-space');
    await paste(page, 'https://example.org/depth/?view=blueprint&strategy=w-buffer');
    await expect.poll(() => stateOf(page)).toMatchObject({ view: 'blueprint', strategy: ['w-buffer'] });
    await drop(page, { 'holiday.jpg': 'x' });
    expect(await messageOn(page)).toMatch(/"holiday.jpg" is a picture/);
  });
});

test('the opening card speaks of the brown only once it shows, and a reload keeps the active pane', async () => {
  const page = await session.open('app:', {
    ...SIZE,
    prepare: async (each) => (await reduceMotion(each), prepare(each)),
  });
  const [words, isSettled] = await page.evaluate(() => [
    document.querySelector('#welcome').textContent,
    window.planetDepth.engine.liveScene.isSettled,
  ]);
  expect(isSettled).toBe(false);
  expect(words).not.toContain('brown');
  await skipWarmUp(page);
  await idle(page);
  expect(await textOf(page, '#welcome')).toContain('That brown');
  await press(page, 'Explore on my own');
  await page.keyboard.press('n');
  await idle(page);
  await page.reload();
  expect(await page.evaluate(() => window.planetDepth.store.activePane)).toBe(1);
});

test('an embedded tour has the rail, and a finger moves it', async () => {
  const page = await session.open('app:?view=street&tour=true&embed=true', {
    width: 500,
    height: 400,
    hasTouch: true,
    prepare,
  });
  await skipWarmUp(page);
  await page.waitForSelector('#rail:not([hidden])');
  await new Finger(page).drag('#rail-track', 0, -400);
  await idle(page);
  expect((await stateOf(page)).view).toBe('deep-space');
  expect(await page.evaluate(() => window.planetDepth.tour.isPlaying)).toBe(false);
});
