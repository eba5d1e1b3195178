import { afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { VIEWS } from '../../../src/app/camera/views.ts';
import { Random } from '../../../src/common/maths.ts';
import { textOf, useBrowser } from '../../support/browser.js';
import {
  atRest,
  drag,
  goTo,
  idle,
  openLink,
  press,
  skipWarmUp,
  stateOf,
  typeInto,
} from '../../support/page.js';
import { canvasOf, colourCount, shareOf } from '../../support/pictures.js';

const session = useBrowser();
const STREET = VIEWS.street.camera;
const SIZE = { width: 480, height: 360 };

const cameraOf = async (page) => (await stateOf(page)).camera;
const metresFromStreet = ({ latitude, longitude }) =>
  Math.hypot(111e3 * (latitude - STREET.latitude), 79.5e3 * (longitude - STREET.longitude));
/** The share of the canvas that is not the black of space. */
const litShare = async (page) => shareOf(await canvasOf(page), (r, g, b) => r + g + b > 90);

async function cityMarker(page) {
  const { x, y, width, height } = await (
    await page.waitForSelector('.marker::-p-text(The city)', { visible: true })
  ).evaluate((node) => node.closest('.marker').getBoundingClientRect().toJSON());
  return { x: x + width / 2, y: y + height / 2 };
}

async function expectInDeepSpace(page) {
  await atRest(page);
  const camera = await cameraOf(page);
  expect(camera).toMatchObject({ altitude: 1e8, pitch: expect.closeTo(-90, 0) });
  expect(metresFromStreet(camera)).toBeLessThan(60e3);
  expect(await litShare(page)).toBeGreaterThan(0.2);
}

async function expectOnAStreet(page) {
  await atRest(page);
  const { camera, fov } = await stateOf(page);
  expect(metresFromStreet(camera)).toBeLessThan(400);
  expect(camera.altitude).toBeLessThan(10);
  expect(camera.pitch).toBe(0);
  expect(fov).toBeGreaterThanOrEqual(60);
  const ahead = await page.evaluate(() => window.planetDepth.engine.liveScene.picker.distanceAt(0, 0.05));
  expect(ahead ?? Infinity).toBeGreaterThan(100);
}

/** Repeats a step until the altitude passes a test, and returns the altitudes on the way. */
async function repeatUntil(page, step, isThere) {
  const altitudes = [(await cameraOf(page)).altitude];
  while (altitudes.length < 100 && !isThere(altitudes.at(-1))) {
    await step();
    // An event reaches the page with its next frame.
    await page.waitForFunction(
      (last) => window.planetDepth.store.state.camera.altitude !== last,
      { polling: 10 },
      altitudes.at(-1),
    );
    altitudes.push((await cameraOf(page)).altitude);
  }
  return altitudes;
}

describe('with a mouse and keys', () => {
  let page;
  beforeAll(async () => {
    page = await session.open('app:?view=street', SIZE);
    await skipWarmUp(page);
  });
  beforeEach(() => page.bringToFront());
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));

  test('the wheel goes from the street to deep space, rising at every notch, and back down to a street', async () => {
    await goTo(page, 'view=street');
    await page.mouse.move(240, 60);
    const up = await repeatUntil(
      page,
      () => page.mouse.wheel({ deltaY: 200 }),
      (altitude) => altitude === 1e8,
    );
    expect(up).toEqual(up.toSorted((a, b) => a - b));
    await expectInDeepSpace(page);

    await goTo(page, 'view=deep-space');
    const { x, y } = await cityMarker(page);
    await page.mouse.move(x + 8, y - 6);
    await repeatUntil(
      page,
      () => page.mouse.wheel({ deltaY: -200 }),
      (altitude) => altitude < 6.5,
    );
    await page.mouse.wheel({ deltaY: -200 });
    await expect.poll(async () => (await cameraOf(page)).pitch, { timeout: 20e3 }).toBe(0);
    await expectOnAStreet(page);
  });

  test('E goes to the top with the Earth in the frame, and Q comes back to the same street, looking ahead', async () => {
    const hold = async (key, isThere) => {
      await page.keyboard.down('Shift');
      await page.keyboard.down(key);
      await page.waitForFunction(`(${isThere})(window.planetDepth.store.state.camera)`, { polling: 50 });
      await page.keyboard.up(key);
      await page.keyboard.up('Shift');
    };
    await goTo(page, 'view=street');
    await hold('KeyE', ({ altitude }) => altitude === 1e8);
    await expectInDeepSpace(page);
    await hold('KeyQ', ({ altitude, pitch }) => altitude < 6 && pitch > -10);
    expect(metresFromStreet(await cameraOf(page))).toBeLessThan(1);
  });

  test('the marker is in no picture, and a click on it flies to the street', async () => {
    await goTo(page, 'view=deep-space');
    const { x, y } = await cityMarker(page);
    const isAccent = (r, g, b) => r === 0xff && g === 0xc8 && b === 0x61;
    expect(shareOf(await canvasOf(page), isAccent)).toBe(0);
    await page.mouse.click(x, y);
    await page.waitForFunction(() => window.planetDepth.store.state.camera.altitude > 1e3);
    await expect.poll(() => cameraOf(page), { timeout: 100e3 }).toEqual(STREET);
    await atRest(page);
    expect(await page.$$('.marker:not([hidden])')).toEqual([]);
  });

  test('a drag on empty sky looks around, and a button leads back to the planet', async () => {
    await goTo(page, 'view=deep-space');
    expect(await page.$('#way-back:not([hidden])')).toBe(null);
    for (let i = 0; i < 3; i++) await drag(page, [15, 60], [15, 220]);
    await atRest(page);
    expect(await cameraOf(page)).toMatchObject({ latitude: 24, longitude: 14, altitude: 1e8 });
    expect(await litShare(page)).toBeLessThan(0.01);
    await press(page, 'Look back at the Earth');
    await page.waitForSelector('#way-back[hidden]');
    await idle(page);
    expect(await litShare(page)).toBeGreaterThan(0.2);
  });

  test.each(['low-orbit', 'skyline', 'airliner'])(
    'from %s, scrolling in on the city lands in a street',
    async (view) => {
      await goTo(page, `view=${view}`);
      const point =
        { skyline: { x: 270, y: 215 }, airliner: { x: 235, y: 265 } }[view] ?? (await cityMarker(page));
      await page.mouse.move(point.x, point.y);
      for (let i = 0; i < 45 && (await cameraOf(page)).pitch !== 0; i++) {
        await page.mouse.wheel({ deltaY: -200 });
        await page.evaluate(() => new Promise(requestAnimationFrame));
      }
      await atRest(page);
      expect(await cameraOf(page)).toMatchObject({ pitch: 0, altitude: expect.closeTo(6, -0.7) });
      expect(metresFromStreet(await cameraOf(page))).toBeLessThan(2500);
    },
  );

  test('a note says when far has cut the planet away, and its button brings the planet back', async () => {
    await goTo(page, 'view=street&far=1km');
    expect(await page.$('#way-back:not([hidden])')).toBe(null);
    await goTo(page, 'view=airliner&far=1km');
    expect(await textOf(page, '#way-back:not([hidden])')).toMatch(/far plane, at 1 km, has cut/);
    await press(page, 'Move the far plane out');
    await idle(page);
    expect(await page.$('#way-back:not([hidden])')).toBe(null);
    expect(await stateOf(page)).toMatchObject({ far: 2e8, camera: VIEWS.airliner.camera });
  });

  test('a button finds the blueprint again', async () => {
    await goTo(page, 'view=blueprint');
    const start = await cameraOf(page);
    expect(await page.$('#way-back:not([hidden])')).toBe(null);
    await page.keyboard.down('d');
    await page.waitForSelector('#way-back:not([hidden])');
    await page.keyboard.up('d');
    await press(page, 'Back to the model');
    await idle(page);
    expect(await cameraOf(page)).toEqual(start);
  });

  test('scrolling stops the marker’s flight where it is', async () => {
    await goTo(page, 'view=deep-space');
    const { x, y } = await cityMarker(page);
    await page.mouse.click(x, y);
    await page.waitForFunction(() => Math.abs(window.planetDepth.store.state.camera.altitude - 6e7) < 3.9e7);
    await page.mouse.wheel({ deltaY: 50 });
    await idle(page);
    expect((await cameraOf(page)).altitude).toBeGreaterThan(1e4);
  });

  test('Back undoes a whole flight by hand, pauses and all', async () => {
    await goTo(page, 'view=deep-space');
    await page.mouse.move(200, 150);
    for (let burst = 0; burst < 2; burst++) {
      await page.mouse.wheel({ deltaY: -200 });
      await expect.poll(async () => (await cameraOf(page)).altitude).toBeLessThan(1e8 / 1.5 ** (burst + 1));
      await idle(page);
    }
    await page.evaluate(() => history.back());
    await expect.poll(() => cameraOf(page), { timeout: 20e3 }).toEqual(VIEWS['deep-space'].camera);
  });

  test('Back undoes a jump, and Forward makes it again', async () => {
    await goTo(page, 'view=deep-space');
    await drag(page, [240, 150], [280, 150]);
    await typeInto(page, 'Near', '3 km');
    await page.click('.lil-root > .lil-title');
    await page.focus('#canvas');
    const before = await stateOf(page);
    // At once, before the address has caught up.
    await page.keyboard.press('v');
    await expect.poll(() => page.url(), { timeout: 20e3 }).toContain('view=far-telescope');
    await page.evaluate(() => history.back());
    await expect.poll(() => stateOf(page), { timeout: 20e3 }).toEqual(before);
    await page.evaluate(() => history.forward());
    await expect.poll(async () => (await stateOf(page)).view, { timeout: 20e3 }).toBe('far-telescope');
  });

  test('the wheel works over the divider, and letters on a Russian keyboard', async () => {
    await goTo(page, 'view=deep-space&layout=wipe');
    await page.mouse.move(SIZE.width / 2, 150);
    await page.mouse.wheel({ deltaY: -100 });
    await expect.poll(async () => (await cameraOf(page)).altitude, { timeout: 20e3 }).toBeLessThan(9e7);
    await page.evaluate(() => dispatchEvent(new KeyboardEvent('keydown', { key: 'и', code: 'KeyB' })));
    expect((await stateOf(page)).overlay).toBe('errors');
  });

  test.each([1, 2])(
    'seeded run %i of random keys, several to a frame, throws nothing and leaves a picture',
    async (seed) => {
      const random = new Random(seed);
      // Not P, which downloads, nor ?, whose list takes the keys.
      const keys = [...'12345678wasdqezxhvrtlllnnbofmmmic', 'ArrowLeft', 'ArrowRight', 'ArrowUp', 'Escape'];
      await goTo(page, 'view=deep-space');
      for (let frame = 0; frame < 30; frame++) {
        const burst = Array.from({ length: 5 }, () => ({
          key: random.pick(keys),
          shiftKey: random.chance(0.2),
        }));
        await page.evaluate(async (events) => {
          const engine = document.querySelector('#canvas');
          for (const event of events)
            for (const type of ['keydown', 'keyup'])
              engine.dispatchEvent(
                new KeyboardEvent(type, { ...event, code: event.key, bubbles: true, cancelable: true }),
              );
          await new Promise(requestAnimationFrame);
        }, burst);
      }
      await page.evaluate(() => window.planetDepth.magnifier.isOn && window.planetDepth.magnifier.toggle());
      await openLink(page, 'view=deep-space');
      await idle(page);
      expect(await textOf(page, '#messages')).toBe('');
      expect(colourCount(await canvasOf(page))).toBeGreaterThan(500);
    },
  );
});

test('on a phone, pinching goes from the street to deep space, and back down to a street', async () => {
  const page = await session.open('app:?view=street', {
    width: 320,
    height: 560,
    isMobile: true,
    hasTouch: true,
  });
  await skipWarmUp(page);
  await idle(page);
  const client = await page.createCDPSession();
  /** Two fingers, from so many pixels apart to so many. */
  async function pinch({ x, y }, from, to) {
    const touch = (type, spread) =>
      client.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: spread ? [-1, 1].map((side, id) => ({ id, x, y: y + (side * spread) / 2 })) : [],
      });
    await touch('touchStart', from);
    for (const share of [1 / 3, 2 / 3, 1]) await touch('touchMove', from * (to / from) ** share);
    await touch('touchEnd', 0);
  }
  await repeatUntil(
    page,
    () => pinch({ x: 160, y: 220 }, 220, 50),
    (altitude) => altitude === 1e8,
  );
  await expectInDeepSpace(page);
  const marker = await cityMarker(page);
  await repeatUntil(
    page,
    () => pinch(marker, 50, 220),
    (altitude) => altitude < 6.5,
  );
  await pinch(marker, 50, 220);
  await expectOnAStreet(page);
  expect(page.problems).toEqual([]);
});
