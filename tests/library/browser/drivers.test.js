/* global rig */
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { probeDistances } from '../../../src/app/compare/probeDistances.ts';
import { parseSpec } from '../../../src/library/lean.ts';
import { STRATEGY_PATHS } from '../../../src/library/strategies/index.ts';
import { DRIVERS, useBrowser } from '../../support/browser.js';
import { difference } from '../../support/pictures.js';
import { draw, score, sharedHeadlessApp } from '../../support/headless.js';

const RANGE = { near: 0.1, far: 1e8 };
const DISTANCES = [...probeDistances(RANGE), 1.3, 13e3, 9e7];
const SPECS = STRATEGY_PATHS.flatMap((name) => ['d16', 'd24', 'd32f'].map((format) => `${name}:${format}`));

describe.each(DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);
  let page, device, probed;
  beforeAll(async () => {
    page = await sharedHeadlessApp(session);
    device = await page.evaluate(() => window.headless.engine.gpu.device);
    const curves = [
      'fragment-log:curve=kemen:c=0.001',
      'fragment-log:curve=outerra',
      'fragment-log:curve=ysaneya:offset=2',
      'reversed-float:infinite=true',
    ];
    probed = await page.evaluate(
      (...args) => window.headless.probe(...args),
      [...SPECS, ...curves],
      RANGE,
      DISTANCES,
    );
  });

  // The plate test brings a page of its own to the front.
  beforeEach(() => page.bringToFront());

  test('the probe tells from behaviour that SwiftShader, and not llvmpipe, stores d24 as a float', () => {
    const swapped = probed.formats.filter(({ honoured }) => !honoured).map(({ message }) => message);
    // Intel and AMD Macs store d16 as a float too.
    expect(probed.formats[2]).toMatchObject({ format: 'd32f', honoured: true });
    if (/swiftshader/i.test(device.renderer)) expect(swapped).toEqual(['this driver stores d24 as a float']);
    if (/llvmpipe/i.test(device.renderer)) expect(swapped).toEqual([]);
  });

  test('the precision overlay goes by the format that is really stored', async () => {
    const [asked, float] = [
      await draw(page, 'view=deep-space&overlay=precision', 'reversed-float:d24', [96, 54]),
      await draw(page, 'view=deep-space&overlay=precision', 'reversed-float', [96, 54]),
    ];
    expect(difference(asked, float) < 0.01).toBe(probed.formats[1].storedAs === 'd32f');
  });

  test('the probe agrees with the model within a factor of 4 wherever the format is honoured', () => {
    const honoured = probed.formats.filter((finding) => finding.honoured).map(({ format }) => format);
    const rows = probed.rows.filter(({ strategy }) => honoured.includes(parseSpec(strategy).format));
    // With less than one step left before the far plane, rounding alone decides whether a gap is found.
    const agrees = ({ predicted, measured, distance }) =>
      predicted === null
        ? measured === null || measured > distance / 100
        : measured === null
          ? predicted > distance / 2
          : measured < 4 * predicted && predicted < 4 * measured;
    expect(rows.length).toBeGreaterThan(75 * honoured.length);
    expect(rows.filter((row) => !agrees(row))).toEqual([]);
  });

  test('reversed-float resolves 5e-7 of the distance out to 90,000 km, with or without EXT_clip_control (three.js #32294, #33166)', async () => {
    const rows = probed.rows.filter(({ strategy }) => strategy === 'reversed-float:d32f');
    expect(rows.length).toBeGreaterThan(3);
    expect(Math.max(...rows.map(({ measured, distance }) => (measured ?? Infinity) / distance))).toBeLessThan(
      5e-7,
    );
    if (driver === 'firefox') expect(device.clipControl).toBe(false);
    expect(await page.evaluate(() => window.headless.engine.gpu.pathOf('reversed-float'))).toBe(
      device.clipControl ? 'clip-control' : 'frag-depth',
    );
  });

  test('the advice for 2 cm at 90,000 km is fitted, and nothing else', async () => {
    const advice = await page.evaluate((need) => window.headless.advise(need), {
      ...RANGE,
      gap: 0.02,
      distance: 9e7,
    });
    expect(advice.filter(({ separates }) => separates).map(({ strategy }) => strategy)).toEqual(['fitted']);
    expect(advice.find(({ strategy }) => strategy.startsWith('fragment-log')).costs.join()).toMatch(
      /early-Z/,
    );
  });

  test.each(['wall', 'far-telescope'])('fitted is under 0.01 percent wrong in %s', async (view) => {
    expect((await score(page, `view=${view}`, ['fitted'])).fitted.wrong).toBeLessThan(1e-4);
    expect(page.problems).toEqual([]);
  });

  test('plate test: fitted sorts 4 mm at every distance, where stock three.js needs metres', async () => {
    const plates = await session.open('pages:library.html');
    const builtIn = await plates.evaluate(() =>
      window.plateTest(['fitted', 'three.js logarithmicDepthBuffer']),
    );
    const shaders = await plates.evaluate(() => window.plateTest(['fitted'], (colour) => rig.custom(colour)));
    for (const gaps of [builtIn.fitted, shaders.fitted]) {
      expect(Object.keys(gaps)).toHaveLength(4);
      for (const [name, gap] of Object.entries(gaps))
        expect(gap ?? Infinity, name).toBeLessThanOrEqual(0.004);
    }
    expect(builtIn['three.js logarithmicDepthBuffer'][9e7]).toBeGreaterThan(4);
  });
});
