import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { STRATEGY_NAMES } from '../../../src/library/strategies/index.ts';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { cli, reportIn, scratch } from '../../support/cli.js';
import { clipOf, framesOf } from '../../support/clips.js';
import { platesGlb } from '../../support/models.js';
import { canvasOf, difference, isSame, LEFT, part, RIGHT } from '../../support/pictures.js';
import { draw, sharedHeadlessApp } from '../../support/headless.js';

const SIZE = [240, 160];

describe.each(PIXEL_DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeEach(async () => void (page = await sharedHeadlessApp(session)));

  /** The share of pixels that change when the camera turns by a thousandth of a pixel. */
  async function shakeOf(link, strategy) {
    const before = await draw(page, link, strategy, SIZE);
    await page.evaluate(
      async (width, height) => {
        const { engine } = window.headless;
        engine.painter.draw(
          await engine.settle(window.drawnFrame.state, { width, height, driftPhase: 1e-4 }),
        );
      },
      ...SIZE,
    );
    return difference(before, await canvasOf(page));
  }

  test('shimmer shakes under every strategy from the Earth’s centre, and not from the camera', async () => {
    const steady = await draw(page, 'view=shimmer', 'fitted', SIZE);
    for (const strategy of STRATEGY_NAMES)
      expect(await shakeOf('view=shimmer&origin=earth', strategy), strategy).toBeGreaterThan(0.03);
    expect(await shakeOf('view=shimmer', 'fitted')).toBeLessThan(0.003);
    expect(isSame(await draw(page, 'view=shimmer', 'fitted', SIZE), steady)).toBe(true);
    expect(page.problems).toEqual([]);
  });

  test('it is the same world: from orbit, where half a metre is nothing, the two origins agree', async () => {
    const under = (origin) => draw(page, `view=low-orbit&origin=${origin}`, 'reversed-float', SIZE);
    expect(difference(await under('earth'), await under('camera'))).toBeLessThan(0.002);
  });

  test('the stated error bounds how far the GPU moves a built-in material’s edges, and is of that order', async () => {
    const ratios = [];
    for (const turn of [0, 40, 80, 120, 160, 200]) {
      const link = `view=blueprint&turn=${turn},30`;
      const steady = await draw(page, link, 'fitted', SIZE);
      const shaken = await draw(page, `${link}&origin=earth`, 'fitted', SIZE);
      const stated = await page.evaluate(() => window.headless.engine.jitterIn(window.drawnFrame.panes[0]));
      await page.evaluate(() => {
        const { engine } = window.headless;
        engine.world.scene.children.at(-1).visible = false;
        engine.painter.draw(window.drawnFrame);
        engine.world.scene.children.at(-1).visible = true;
      });
      const backdrop = await canvasOf(page);
      const [a, b] = [steady, shaken].map((picture) => outlineOf(picture, backdrop));
      ratios.push(Math.max(...a.map((side, i) => Math.abs(side - b[i]))) / stated);
    }
    expect(Math.max(...ratios)).toSatisfy((ratio) => ratio > 0.1 && ratio <= 1);
  });
});

/** The four sides of the rectangle in which two pictures differ. */
function outlineOf(picture, backdrop) {
  const pixels = [...Array(picture.width * picture.height).keys()].filter(
    (at) => picture.data.readUInt32BE(4 * at) !== backdrop.data.readUInt32BE(4 * at),
  );
  const axes = [pixels.map((at) => at % picture.width), pixels.map((at) => Math.floor(at / picture.width))];
  return axes.flatMap((values) => [Math.min(...values), Math.max(...values)]);
}

describe('on the default driver', () => {
  const session = useBrowser();

  test('step 13 is recorded with its shaking', async () => {
    const clip = clipOf('lesson=13', { subject: 'lesson', width: 320, height: 140 });
    const [, first, second] = await framesOf(await sharedHeadlessApp(session), clip);
    const changeIn = (box) => difference(part(first, box), part(second, box));
    expect(changeIn(LEFT)).toBeGreaterThan(1.3 * changeIn(RIGHT));
  });

  test('capture names a coarse model’s fault, and counts no pixel under --origin earth', async () => {
    const folder = scratch({ 'site.glb': await platesGlb({ gap: 0.05, offset: [0, 3e6, 0] }) });
    const out = join(folder, 'out');
    const options = ['--origin', 'camera', 'earth', '--size', '320x180', '--out', out];
    const { code, stdout, stderr } = await cli('capture', '--model', join(folder, 'site.glb'), ...options);
    expect([code, stderr]).toEqual([0, expect.stringContaining('rounded them to steps of 25 cm')]);
    const [camera, earth] = reportIn(out).results;
    expect(camera).toMatchObject({
      origin: 'camera',
      fights: [{ cause: 'jitter', gap: expect.closeTo(0, 9) }],
    });
    expect(earth).toMatchObject({ origin: 'earth', wrong: null, flicker: null, fights: [] });
    expect(camera.jitter).toBeGreaterThan(0.5);
    expect(earth.jitter).toBeGreaterThan(5 * camera.jitter);
    expect(stdout).toMatch(/origin earth +– [^]*origin earth in model: vertices up to \d+ px off/);
  });
});
