/* tests/fixtures/released was written by 2cadd19, and its folder 6455f58 by that commit. Neither may be made again. */
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { idle, useBrowser } from '../support/browser.js';
import { cli, reportIn, scratch } from '../support/cli.js';
import { drop, messageOn, stateOf } from '../support/page.js';
import { canvasOf, decode, isGreen, shareOf } from '../support/pictures.js';

const FOLDER = 'tests/fixtures/released';
const session = useBrowser();
const released = reportIn(join(FOLDER, 'capture'));

test('a released PNG asks for its model, and then shows it in the same place', async () => {
  const saved = readFileSync(join(FOLDER, 'capture/model/fitted.png'));
  const page = await session.open('app:?view=telescope', released.size);
  await drop(page, { 'saved.png': saved });
  expect(await messageOn(page)).toMatch(/made with the model "plates\.glb"/);
  await drop(page, { 'plates.glb': readFileSync(join(FOLDER, 'plates.glb')) });
  await messageOn(page);
  await idle(page);
  expect(new URL(page.url()).search).toBe(released.results[0].url);
  expect(await stateOf(page)).toMatchObject({ view: 'low-orbit', sun: 12 });
  const [then, now] = [decode(saved), await canvasOf(page)];
  const greenAt = ({ data }, i) => isGreen(...data.subarray(i, i + 3));
  expect(shareOf(then, isGreen)).toBeGreaterThan(0.1);
  expect(then.data.filter((_, i) => i % 4 === 0 && greenAt(then, i) !== greenAt(now, i)).length).toBeLessThan(
    10,
  );
  await page.close();
});

test('a capture into a released folder knows its files, and keeps every field of the report', async () => {
  const out = scratch();
  cpSync(join(FOLDER, 'capture'), out, { recursive: true });
  const line = '--distance 5km --strategy fitted --size 160x90 --sun 12'.split(' ');
  const { code, stderr } = await cli('capture', '--model', join(FOLDER, 'plates.glb'), ...line, '--out', out);
  expect(code, stderr).toBe(0);
  const shapeOf = (value) =>
    typeof value !== 'object'
      ? expect.any(value.constructor)
      : Array.isArray(value)
        ? value.map(shapeOf)
        : Object.fromEntries(Object.entries(value).map(([key, field]) => [key, shapeOf(field)]));
  expect(reportIn(out)).toMatchObject({ ...shapeOf(released), version: 1, views: released.views });
});

test('a link, a PNG and a folder of 6455f58 open as they did', async () => {
  const folder = join(FOLDER, '6455f58');
  const { size, results } = reportIn(folder);
  const page = await session.open('app:?view=deep-space', size);
  await drop(page, { 'saved.png': readFileSync(join(folder, results[0].image)) });
  await expect.poll(() => new URL(page.url()).search, { timeout: 60e3 }).toBe(results[0].url);
  await page.close();

  const out = scratch();
  cpSync(folder, out, { recursive: true });
  const line = '--view deep-space --strategy standard:d16 --near auto --hide clouds --size 160x90'.split(' ');
  const { code, stderr } = await cli('capture', ...line, '--out', out);
  expect(code, stderr).toBe(0);
  const [now] = reportIn(out).results;
  expect(now.url).toBe(results[0].url);
  expect(Object.keys(now)).toEqual(expect.arrayContaining(Object.keys(results[0])));
});
