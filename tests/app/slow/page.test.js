import { readFileSync } from 'node:fs';
import { afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { VIEWS } from '../../../src/app/camera/views.ts';
import { STRATEGY_NAMES } from '../../../src/library/strategies/index.ts';
import { textOf, useBrowser } from '../../support/browser.js';
import {
  DESKTOP,
  downloadOf,
  drag,
  drop,
  goTo,
  hideClipControl,
  idle,
  messageOn,
  press,
  skipWarmUp,
  stateOf,
} from '../../support/page.js';
import { canvasOf, colourCount, decode, difference, isSame, shareOf } from '../../support/pictures.js';

const session = useBrowser();
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

describe('on a desktop', () => {
  let page;
  beforeAll(async () => {
    page = await session.open('app:?view=deep-space', DESKTOP);
    await skipWarmUp(page);
  });
  // A tab that was opened over it would keep animation frames from it.
  beforeEach(() => page.bringToFront());
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));
  const hold = async (key) => {
    await page.keyboard.down(key);
    await pause(250);
    await page.keyboard.up(key);
    await idle(page);
    return (await stateOf(page)).camera;
  };

  test('W A S D, Q E and the arrows fly, and the ground stops the camera 1 m up', async () => {
    await goTo(page, 'camera=0,-30,50km,0,0');
    const north = await hold('w');
    expect(north.latitude).toBeGreaterThan(0.01);
    expect((await hold('d')).longitude).toBeGreaterThan(-29.99);
    expect((await hold('e')).altitude).toBeGreaterThan(51e3);
    expect((await hold('ArrowDown')).pitch).toBeLessThan(-1);
    await goTo(page, 'camera=0,-30,1.05,0,-80');
    expect((await hold('q')).altitude).toBe(1);
  });

  test('dragging moves the globe, right-dragging looks, and the wheel zooms to the cursor', async () => {
    await goTo(page, 'camera=10,20,3000km,0,-90');
    await drag(page, [300, 250], [400, 250]);
    expect((await stateOf(page)).camera).toMatchObject({
      longitude: expect.toSatisfy((x) => x < 19),
      altitude: 3e6,
      pitch: -90,
    });
    await drag(page, [300, 200], [300, 300], { button: 'right' });
    expect((await stateOf(page)).camera.pitch).toBeCloseTo(-90 + (100 * 50) / DESKTOP.height, 3);
    await idle(page);
    const underCursor = () =>
      page.evaluate(() => {
        const { engine } = window.planetDepth;
        const direction = engine.liveScene.view.eye.clone();
        const distance = engine.liveScene.picker.distanceAt(-0.5, 0.2, direction);
        return {
          distance,
          point: direction.multiplyScalar(distance).add(engine.liveScene.view.eye).toArray(),
        };
      });
    const before = await underCursor();
    await page.mouse.move(0.25 * DESKTOP.width, 0.4 * DESKTOP.height);
    await page.mouse.wheel({ deltaY: -300 });
    await expect.poll(async () => (await stateOf(page)).camera.altitude).toBeLessThan(2e6);
    await idle(page);
    const after = await underCursor();
    expect(Math.hypot(...after.point.map((x, i) => x - before.point[i])) / after.distance).toBeLessThan(0.01);
  });

  test('the address restores the frame exactly', async () => {
    await goTo(page, 'camera=10,20,3000km,0,-90');
    await drag(page, [300, 250], [400, 250]);
    await drag(page, [300, 200], [300, 300], { button: 'right' });
    await page.mouse.wheel({ deltaY: -300 });
    await expect.poll(async () => (await stateOf(page)).camera.altitude).toBeLessThan(2e6);
    await idle(page);
    const picture = await canvasOf(page);
    const other = await session.open(`app:${new URL(page.url()).search}`, DESKTOP);
    await idle(other);
    expect(isSame(picture, await canvasOf(other))).toBe(true);
  });

  test('resolution drops while a slow device moves, and returns at rest', async () => {
    await goTo(page, 'view=deep-space');
    await page.evaluate(() => {
      const { painter } = window.planetDepth.engine;
      // A millisecond for each 4,000 pixels.
      painter.draw = (description, scores) => {
        const until = performance.now() + (description.width * description.height) / 4000;
        Object.getPrototypeOf(painter).draw.call(painter, description, scores);
        while (performance.now() < until);
      };
    });
    await page.keyboard.down('ArrowLeft');
    await page.waitForFunction(
      (full) => document.querySelector('canvas').width <= full / 2,
      {},
      DESKTOP.width,
    );
    await page.keyboard.up('ArrowLeft');
    await idle(page);
    await page.evaluate(() => delete window.planetDepth.engine.painter.draw);
    expect((await canvasOf(page)).width).toBe(DESKTOP.width);
  });

  test('the magnifier follows the cursor in every pane', async () => {
    await goTo(page, 'view=telescope&strategy=standard&strategy=fitted&layout=wipe');
    await page.keyboard.press('m');
    const before = await canvasOf(page);
    await page.mouse.move(330, 270);
    const middles = await page.$$eval('.lens', (lenses) =>
      lenses.map((lens) => [...lens.getContext('2d').getImageData(16, 16, 1, 1).data]),
    );
    expect(middles.map(([r, g]) => (r > g ? 'plinth' : 'deck'))).toEqual(['plinth', 'deck']);
    expect(isSame(before, await canvasOf(page))).toBe(true);
    await page.keyboard.press('m');
  });

  test('six panes show their errors; the saved PNG is labelled, and dropping it restores the frame', async () => {
    const link = `?view=telescope${STRATEGY_NAMES.slice(0, 6)
      .map((name) => `&strategy=${name}`)
      .join('')}&layout=grid&overlay=errors&sun=10`;
    await goTo(page, link);
    const picture = await canvasOf(page);
    expect(
      await page.$$eval(
        '#panes output',
        (notes) => notes.filter((note) => /^[\d.]+% wrong$/.test(note.textContent)).length,
      ),
    ).toBe(6);
    expect(shareOf(picture, (r, g, b) => r === 0xe6 && g === 0x9f && b === 0)).toBeGreaterThan(0.05);
    const saved = readFileSync(await downloadOf(page, () => press(page, 'Save PNG')));
    expect(difference(picture, decode(saved))).toSatisfy((share) => share > 0.005 && share < 0.15);

    await goTo(page, 'view=deep-space');
    await drop(page, { 'saved.png': saved });
    // A saved picture names the level that it was drawn at.
    await page.waitForFunction(
      (search) => location.search.replace(/&quality=(low|high)/, '') === search,
      {},
      link,
    );
    await idle(page);
    expect(isSame(picture, await canvasOf(page))).toBe(true);
  });

  test('drift keeps the picture moving, and leaves the camera where it was', async () => {
    await goTo(page, 'view=telescope&strategy=fragment-log');
    const still = await canvasOf(page);
    await page.keyboard.press('f');
    // On a slow device a moving picture is smaller, so it is compared with the one before it.
    let last = still;
    const change = async () => {
      const before = last;
      last = await canvasOf(page);
      return before.width === last.width ? difference(before, last) : 0;
    };
    await expect.poll(change, { timeout: 30e3, interval: 500 }).toBeGreaterThan(0.05);
    await page.keyboard.press('f');
    await idle(page);
    expect(isSame(still, await canvasOf(page))).toBe(true);
  });

  test('the advice and the early-Z sweep run on this device', async () => {
    await goTo(page, 'view=telescope&chart=absolute');
    await press(page, 'Advice');
    await press(page, 'Measure');
    await page.waitForSelector('::-p-text(do it on this device)');
    expect(await textOf(page, '#lab table:not(.u-legend)')).toMatch(
      /reversed-float✓ yes.*fitted\S*✓ yes.*standard\S*no/s,
    );
    await press(page, 'Early-Z');
    await press(page, 'Run the sweep');
    const conclusion = await page.waitForSelector('::-p-text(the time of standard)');
    expect(await conclusion.evaluate((node) => node.textContent)).toMatch(/[\d.]+× for a heavy one/);
  });
});

// On a page of its own, where no other test has compiled anything.
test('after warm-up no switch compiles a shader, and a still scene draws nothing', async () => {
  const page = await session.open('app:?view=low-orbit', DESKTOP);
  await idle(page);
  await page.waitForFunction(() => window.planetDepth.loop.isWarm);
  await page.evaluate(() => {
    const gl = window.planetDepth.engine.gpu.renderer.getContext();
    window.calls = { compileShader: 0, drawElements: 0 };
    for (const name of Object.keys(window.calls))
      gl[name] = (...args) => (window.calls[name]++, Object.getPrototypeOf(gl)[name].apply(gl, args));
  });
  await goTo(page, 'view=telescope');
  for (const [i, name] of STRATEGY_NAMES.entries()) {
    await page.keyboard.press(String(i + 1));
    await idle(page);
    expect(page.url()).toContain(`strategy=${name}`);
  }
  const before = await page.evaluate(() => window.calls);
  expect(before.compileShader).toBe(0);
  expect(before.drawElements).toBeGreaterThan(0);
  await pause(800);
  expect(await page.evaluate(() => window.calls)).toEqual(before);
  expect(page.problems).toEqual([]);
});

test('without EXT_clip_control, reversed-float takes the fragment path and says so', async () => {
  const page = await session.open('app:?view=deep-space&strategy=reversed-float:path=clip-control', {
    prepare: hideClipControl,
  });
  expect(await messageOn(page)).toMatch(/needs EXT_clip_control/);
  expect(await textOf(page, '#hud-strategy')).toMatch(/reversed-float.*frag-depth/);
});

test('at phone size, under a sub-path, it works by touch', async () => {
  const page = await session.open('dist:app/?camera=10,20,9000km,0,-90', {
    width: 390,
    height: 720,
    isMobile: true,
    hasTouch: true,
  });
  await idle(page);
  expect(colourCount(await canvasOf(page))).toBeGreaterThan(500);
  const boxes = await page.$$eval('#hud, #open-panel, #dock', (nodes) =>
    nodes.map((node) => node.getBoundingClientRect().toJSON()),
  );
  expect(boxes.filter(({ left, right }) => left < 0 || right > 390)).toEqual([]);
  expect(boxes.reduce((sum, { width, height }) => sum + width * height, 0) / (390 * 720)).toBeLessThan(0.35);

  const finger = await page.touchscreen.touchStart(150, 300);
  await finger.move(220, 300);
  const second = await page.touchscreen.touchStart(180, 340);
  await second.move(120, 400);
  await second.end();
  await finger.end();
  await page.tap('#strategies button::-p-text(standard)');
  await idle(page);
  const { camera, strategy } = await stateOf(page);
  expect(camera.longitude).toBeLessThan(19);
  expect(camera.altitude).toBeLessThan(8e6);
  expect(strategy).toEqual(['standard']);
  expect(page.problems).toEqual([]);
});

test('by keyboard alone, Tab reaches the buttons, the divider and the panel', async () => {
  const page = await session.open('app:?view=deep-space&layout=wipe', DESKTOP);
  const tabTo = async (selector) => {
    for (
      let i = 0;
      i < 60 && !(await page.evaluate((wanted) => document.activeElement.matches(wanted), selector));
      i++
    )
      await page.keyboard.press('Tab');
  };
  await tabTo('#divider');
  await page.keyboard.press('ArrowRight');
  await tabTo('#strategies .opener');
  await page.keyboard.press('Enter');
  await tabTo('#strategies .menu button:last-child');
  await page.keyboard.press('Enter');
  await tabTo('#open-panel');
  await page.keyboard.press('Enter');
  await page.waitForSelector('.lil-root');
  await tabTo('.lil-gui select');
  await page.keyboard.press('ArrowUp');
  expect(await stateOf(page)).toMatchObject({
    wipe: 0.52,
    strategy: [STRATEGY_NAMES.at(-1), 'standard'],
    view: 'low-orbit',
  });
});

test.each([
  ['no-preference', true],
  ['reduce', false],
])('with motion preference %s, the tour glides: %s', async (value, glides) => {
  const prepare = (page) => page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value }]);
  const page = await session.open('app:?view=deep-space&drift=true', { width: 320, height: 200, prepare });
  expect((await stateOf(page)).drift).toBe(glides);
  await page.keyboard.press('t');
  const firstHeight = await page.waitForFunction(() => {
    const { altitude } = window.planetDepth.store.state.camera;
    return altitude > 7 && altitude;
  });
  expect((await firstHeight.jsonValue()) === VIEWS.skyline.camera.altitude).toBe(!glides);
  await page.keyboard.press('w');
  await page.waitForFunction(() => !window.planetDepth.tour.isPlaying);
});
