import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { STRATEGY_NAMES } from '../../../src/library/strategies/index.ts';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { cli, reportIn, scratch } from '../../support/cli.js';
import { platesGlb } from '../../support/models.js';
import { drop, idle, reduceMotion, stateOf } from '../../support/page.js';
import { canvasOf, decode, difference, isGreen, shareOf } from '../../support/pictures.js';
import { hasTrueD16, score, sharedHeadlessApp } from '../../support/headless.js';

/** Of 16,384. */
const STRAY_PIXELS = 12;
const SEEDS = [...Array(20).keys()];

describe.each(PIXEL_DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeAll(async () => {
    page = await session.open('pages:library.html');
  });

  test.each([
    ['every strategy', SEEDS.slice(0, 8), [...STRATEGY_NAMES, 'fragment-log:d16'], {}],
    ['many scenes', SEEDS, ['reversed-float'], {}],
    ['MSAA', SEEDS.slice(0, 8), ['reversed-float', 'fitted'], { antialias: true }],
    ['a reversed renderer', SEEDS.slice(0, 5), ['fitted'], { reversedDepthBuffer: true }],
  ])('seeded layers look as if painted in order: %s', async (_, ...args) => {
    const rows = await page.evaluate((...values) => window.coplanar.seeded(...values), ...args);
    expect(rows.filter(({ on, hidden }) => Math.max(on, hidden) > STRAY_PIXELS)).toEqual([]);
    expect(rows.filter(({ off }) => off > 200).length).toBeGreaterThan(0.7 * rows.length);
    expect(page.problems).toEqual([]);
  });

  test('blueprint fights under every strategy until the switch is on', async () => {
    const headless = await sharedHeadlessApp(session);
    const off = await score(headless, 'view=blueprint', STRATEGY_NAMES);
    for (const { coplanar } of Object.values(off)) expect(coplanar).toBeGreaterThan(0.1);
    const on = await score(headless, 'view=blueprint&coplanar=last', [
      'standard:d16',
      'reversed-float',
      'vertex-log',
      'fitted',
    ]);
    const { 'standard:d16': coarse, ...fine } = on;
    if (await hasTrueD16(headless)) expect(coarse.wrong).toBeGreaterThan(0.002);
    for (const { wrong, coplanar, undecidable } of Object.values(fine)) {
      expect(wrong).toBeLessThan(2e-4);
      expect(coplanar).toBe(0);
      expect(undecidable).toBeLessThan(0.005);
    }
  });
});

describe('for users', () => {
  const session = useBrowser();

  test('capture --coplanar last shows the later face, and counts it as right', async () => {
    const folder = scratch({ 'plates.glb': await platesGlb({ gap: 0 }) });
    const settings = '--coplanar last --strategy fitted --size 160x90'.split(' ');
    await cli('capture', '--model', join(folder, 'plates.glb'), '--out', folder, ...settings);
    const [result] = reportIn(folder).results;
    expect(result).toMatchObject({
      wrong: 0,
      coplanar: 0,
      fights: [],
      url: expect.stringContaining('coplanar=last'),
    });
    expect(result.coverage).toBeGreaterThan(0.1);
    expect(shareOf(decode(readFileSync(join(folder, result.image))), isGreen)).toBe(0);
    expect(await cli('capture', '--coplanar', 'first')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/coplanar "first".*off.*last/),
    });
  });

  test('step 12 offers the cure, as does the note on a model', async () => {
    const page = await session.open('app:?lesson=12', { width: 900, height: 600, prepare: reduceMotion });
    await idle(page);
    const before = await canvasOf(page);
    await page.click('#lesson button::-p-text(Let the later face win)');
    await idle(page);
    expect(difference(before, await canvasOf(page))).toBeGreaterThan(0.03);
    expect(await page.$eval('#lesson figcaption', (node) => node.textContent)).toMatch(
      /no gap; the rug comes later/,
    );

    await page.click('#lesson button::-p-text(Let them fight)');
    await page.keyboard.press('Escape');
    await drop(page, { 'plates.glb': await platesGlb({ gap: 0 }) });
    await (await page.waitForSelector('#messages .action')).click();
    expect((await stateOf(page)).coplanar).toBe('last');
  });
});
