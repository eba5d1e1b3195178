import { describe, expect, test } from 'vitest';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { atRest, messageOn, press, setState, skipWarmUp, stateOf } from '../../support/page.js';
import { canvasOf, difference, isSame } from '../../support/pictures.js';
import { draw, score, sharedHeadlessApp } from '../../support/headless.js';

const SMALL = { width: 320, height: 180 };

/** The mean step in green between neighbouring pixels of a row, from 0 to 255. */
function sharpness({ data }) {
  let sum = 0;
  for (let at = 5; at < data.length; at += 4) sum += Math.abs(data[at] - data[at - 4]);
  return sum / (data.length / 4);
}

describe.each(PIXEL_DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);

  test.each(['skyline', 'airliner', 'low-orbit'])('at high, %s teaches what it does at low', async (view) => {
    const page = await sharedHeadlessApp(session);
    const link = `view=${view}&quality=high`;
    const scores = await score(page, link, ['standard', 'reversed-float']);
    expect(scores.standard.wrong).toBeGreaterThan(0.01);
    expect(scores['reversed-float'].wrong).toBeLessThan(1e-5);
    // The figure is tied to the picture.
    const seen = difference(await draw(page, link, 'standard'), await draw(page, link, 'reversed-float'));
    expect(seen / scores.standard.wrong).toSatisfy((ratio) => ratio > 0.3 && ratio < 2);
    expect(page.problems).toEqual([]);
  });

  test('a frame at one level does not depend on the frames at the other', async () => {
    const page = await sharedHeadlessApp(session);
    const show = (quality) => draw(page, `view=airliner&quality=${quality}`, 'fitted', [320, 180]);
    const [low, high] = [await show('low'), await show('high')];
    expect(difference(low, high)).toBeGreaterThan(0.02);
    expect(isSame(await show('low'), low)).toBe(true);
    expect(isSame(await show('high'), high)).toBe(true);
  });
});

describe('quality', () => {
  const session = useBrowser();

  test('at high, mountains keep gaining detail up to 2160 rows', async () => {
    const page = await sharedHeadlessApp(session);
    const link = 'camera=46.5,8,9000,90,-60&hide=clouds&quality=high';
    const small = await draw(page, link, 'reversed-float', [135, 540]);
    const large = await draw(page, link, 'reversed-float', [540, 2160]);
    // Snow and rock come in patches, so full detail gives about 0.58. Detail that stops at 800 rows gives 0.5.
    expect(sharpness(large)).toBeGreaterThan(0.53 * sharpness(small));
  });

  test('the page has MSAA at high, unless the link says otherwise', async () => {
    const page = await session.open('app:?view=blueprint&quality=high', SMALL);
    await skipWarmUp(page);
    const pictureWith = async (change) => (await setState(page, change), await atRest(page), canvasOf(page));
    const unstated = await pictureWith({});
    expect(isSame(unstated, await pictureWith({ msaa: true }))).toBe(true);
    const plain = await pictureWith({ msaa: false });
    expect(isSame(unstated, plain)).toBe(false);
    expect(isSame(plain, await pictureWith({ msaa: null, quality: 'low' }))).toBe(true);
  });

  test('auto falls to low on a device that cannot keep up, says so, and can be overruled', async () => {
    const page = await session.open('app:?view=deep-space&drift=true', SMALL);
    await skipWarmUp(page);
    await page.evaluate(() => {
      const { engine } = window.planetDepth;
      const draw = engine.painter.draw.bind(engine.painter);
      engine.autoQuality = 'high';
      engine.painter.draw = (...values) => {
        for (const end = performance.now() + 150; performance.now() < end;);
        draw(...values);
      };
    });
    expect(await messageOn(page)).toMatch(/could not keep up/);
    const drawnAt = () => page.evaluate(() => window.planetDepth.engine.world.environment.quality);
    await expect.poll(drawnAt, { timeout: 60e3 }).toBe('low');
    expect((await stateOf(page)).quality).toBe('auto');
    await press(page, 'Keep it high');
    await expect.poll(drawnAt, { timeout: 60e3 }).toBe('high');
  });

  test('while the camera drifts, shaders are warmed up, so a toggle links nothing', async () => {
    const prepare = (page) =>
      page.evaluateOnNewDocument(() => {
        const { linkProgram } = WebGL2RenderingContext.prototype;
        window.links = 0;
        WebGL2RenderingContext.prototype.linkProgram = function (program) {
          window.links++;
          linkProgram.call(this, program);
        };
      });
    const page = await session.open('app:?view=deep-space&drift=true', { ...SMALL, prepare });
    await page.waitForFunction(
      () => window.planetDepth?.loop.isWarm && window.planetDepth.engine.liveScene.isSettled,
      { polling: 100 },
    );
    const before = await page.evaluate(() => window.links);
    await page.focus('#canvas');
    const used = new Set();
    for (const key of '12345678') {
      await page.keyboard.press(key);
      used.add((await stateOf(page)).strategy[0]);
      const frame = () => page.evaluate(() => window.planetDepth.engine.gpu.renderer.info.render.frame);
      const from = await frame();
      await expect.poll(frame, { timeout: 60e3 }).toBeGreaterThan(from + 5);
    }
    expect(used.size).toBe(8);
    expect(await page.evaluate(() => window.links)).toBe(before);
  });
});
