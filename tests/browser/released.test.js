import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { cli, reportIn } from '../support/cli.js';
import { drop, idle, messageOn, skipWarmUp, stateOf } from '../support/page.js';
import { canvasOf, decode, isGreen, shareOf } from '../support/pictures.js';
import { copyOf, RELEASED, shapeOf } from '../support/released.js';

const session = useBrowser();
const MODEL = join(RELEASED, 'plates.glb');

describe.each([
  ['2cadd19', 'capture', '--distance 5km --strategy fitted --sun 12', { view: 'low-orbit', sun: 12 }],
  [
    'f0f5405',
    'f0f5405/capture',
    '--distance 20km --turn 20,50 --unit ft --coplanar last --strategy standard fitted',
    { view: 'model', turn: [20, 50], unit: 'ft', coplanar: 'last' },
  ],
])('of %s', (_, sample, line, state) => {
  const released = reportIn(join(RELEASED, sample));

  test('a released PNG asks for its model, and then shows it in the same place', async () => {
    const { image, url } = released.results.find(({ strategy }) => strategy === 'fitted');
    const saved = readFileSync(join(RELEASED, sample, image));
    const page = await session.open('app:?view=telescope', released.size);
    await skipWarmUp(page);
    await drop(page, { 'saved.png': saved });
    expect(await messageOn(page)).toMatch(/made with the model "plates\.glb"/);
    await drop(page, { 'plates.glb': readFileSync(MODEL) });
    await page.waitForFunction(() => window.planetDepth.stage.content.model);
    await idle(page);
    expect(new URL(page.url()).search).toBe(url);
    expect(await stateOf(page)).toMatchObject(state);
    const [then, now] = [decode(saved), await canvasOf(page)];
    const greenAt = ({ data }, i) => isGreen(...data.subarray(i, i + 3));
    expect(shareOf(then, isGreen)).toBeGreaterThan(0.1);
    expect(
      then.data.filter((_, i) => i % 4 === 0 && greenAt(then, i) !== greenAt(now, i)).length,
    ).toBeLessThan(10);
  });

  test('a capture into a released folder knows its files, and keeps every field of the report', async () => {
    const out = copyOf(sample);
    const { code, stderr } = await cli(
      'capture',
      '--model',
      MODEL,
      ...line.split(' '),
      '--size',
      '160x90',
      '--out',
      out,
    );
    expect(code, stderr).toBe(0);
    expect(reportIn(out)).toMatchObject({ ...shapeOf(released), version: 1, views: released.views });
  });
});

test('a link, a PNG and a folder of 6455f58 open as they did', async () => {
  const folder = join(RELEASED, '6455f58');
  const { size, results } = reportIn(folder);
  const page = await session.open('app:?view=deep-space', size);
  await skipWarmUp(page);
  await drop(page, { 'saved.png': readFileSync(join(folder, results[0].image)) });
  await expect.poll(() => new URL(page.url()).search, { timeout: 60e3 }).toBe(results[0].url);
  await page.close();

  const out = copyOf('6455f58');
  const line = '--view deep-space --strategy standard:d16 --near auto --hide clouds --size 160x90'.split(' ');
  const { code, stderr } = await cli('capture', ...line, '--out', out);
  expect(code, stderr).toBe(0);
  const [now] = reportIn(out).results;
  expect(now.url).toBe(results[0].url);
  expect(Object.keys(now)).toEqual(expect.arrayContaining(Object.keys(results[0])));
});
