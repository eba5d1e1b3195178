import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { cli, reportIn } from '../../support/cli.js';
import { drop, skipWarmUp } from '../../support/page.js';
import { copyOf, RELEASED, testModelSample } from '../../support/released.js';

const session = useBrowser();

describe('of 2cadd19', () =>
  testModelSample(session, 'capture', '--distance 5km --strategy fitted --sun 12', {
    view: 'low-orbit',
    sun: 12,
    unit: 'mm',
  }));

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
  // A link now names the level that it was drawn at, too.
  expect(now.url.replace(/&(quality|msaa)=\w+/g, '')).toBe(results[0].url);
  expect(Object.keys(now)).toEqual(expect.arrayContaining(Object.keys(results[0])));
});
