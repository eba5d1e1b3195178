import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NodeIO } from '@gltf-transform/core';
import { expect, test } from 'vitest';
import { textOf, useBrowser } from '../../support/browser.js';
import { cli, reportIn, scratch } from '../../support/cli.js';
import { platesDocument } from '../../support/models.js';
import { downloadOf, idle } from '../../support/page.js';
import { canvasOf, decode, shareOf } from '../../support/pictures.js';

const session = useBrowser();
const NAME = '<img src=x>\x1b[31m';

async function captured(options) {
  const document = platesDocument(options);
  document.getRoot().listNodes()[0].setName(NAME);
  const folder = scratch({ 'plates.glb': await new NodeIO().writeBinary(document) });
  const settings = '--distance 10km --strategy standard fitted --size 160x90'.split(' ');
  const { stdout } = await cli(
    'capture',
    '--model',
    join(folder, 'plates.glb'),
    '--out',
    folder,
    ...settings,
  );
  return {
    stdout,
    results: reportIn(folder).results,
    html: readFileSync(join(folder, 'index.html'), 'utf8'),
  };
}

test('a capture names the pair, with its gap along the normal, and names stay text', async () => {
  const { results, stdout, html } = await captured({ gap: 0.25 });
  expect(results.map(({ fights }) => fights)).toEqual([
    [
      {
        objects: [NAME, 'bottom'],
        gap: expect.closeTo(0.25, 4),
        distance: expect.closeTo(1e4, -2),
        cause: 'precision',
        share: results[0].wrong,
        visible: true,
      },
    ],
    [],
  ]);
  expect(results[0].wrong).toBeGreaterThan(0.05);
  expect(stdout).toMatch(/standard +<img src=x>\ufffd\[31m and bottom +25 cm +10 km +precision/);
  expect(html).toContain('&#60;img src=x&#62;');
  expect(html).not.toContain('<img src=x>');
});

test.each([
  ['coplanar', { gap: 0 }],
  // Float32 steps by 3 cm there, so the gap is stored as one step.
  ['jitter', { gap: 0.02, offset: [0, 3e5, 0] }],
])('under any strategy, the cause may be %s', async (cause, options) => {
  const { results } = await captured(options);
  expect(results.map(({ fights }) => fights.map((fight) => fight.cause))).toEqual([[cause], [cause]]);
});

test('in the app, a click on a row paints that fight alone, and rings a pixel of it', async () => {
  const page = await session.open('app:?view=deep-space&strategy=standard&overlay=errors', {
    width: 800,
    height: 600,
  });
  await idle(page);
  const isOrange = (r, g, b) => r === 0xe6 && g === 0x9f && b === 0;
  const orange = async () => shareOf(await canvasOf(page), isOrange);
  const [all, fights] = [
    await orange(),
    await page.evaluate(() =>
      window.planetDepth.truth.scores[0].fights.map(({ objects, share }) => ({ objects, share })),
    ),
  ];
  expect(await textOf(page, '#fights:not([open]) summary')).toMatch(
    new RegExp(`^Fights under standard: (the )?${fights.length}( worst)?$`),
  );
  await page.click('#fights summary');
  expect(await page.$$('#fights td button')).toHaveLength(fights.length);
  await page.click('#fights tr:nth-child(3) td:last-child');
  await page.waitForSelector('#inspected:not([hidden])');
  await expect.poll(orange, { timeout: 20e3 }).toBeCloseTo(fights[1].share, 5);
  const ring = await page.$eval('#inspected', ({ style }) => [style.left, style.top].map(parseFloat));
  const at = 4 * (800 * Math.floor(ring[1]) + Math.floor(ring[0]));
  expect([...(await canvasOf(page)).data.subarray(at, at + 3)]).toEqual([0xe6, 0x9f, 0]);
  const [first, second] = fights[1].objects;
  expect(await textOf(page, '#fights [aria-pressed=true]')).toBe(
    first === second ? `${first} with itself` : `${first} and ${second}`,
  );
  // A saved picture is of all the errors, as its link is. Its label and its legend cover a few, and add a swatch.
  const saved = decode(readFileSync(await downloadOf(page, () => page.keyboard.press('p'))));
  expect(shareOf(saved, isOrange) / all).toBeCloseTo(1, 1);
  await expect.poll(orange, { timeout: 20e3 }).toBeCloseTo(fights[1].share, 5);
  await page.click('#fights [aria-pressed=true]');
  await expect.poll(orange, { timeout: 20e3 }).toBe(all);
  expect(all).toBeGreaterThan(2 * fights[1].share);
});
