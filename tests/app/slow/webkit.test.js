import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { root } from '../../../scripts/sources.js';
import { serveFolder } from '../../../src/cli/serve.ts';
import { STRATEGY_NAMES } from '../../../src/library/strategies/index.ts';
import { CASES } from '../../library/pages/cases.js';
import { expectAsStock, specsFor } from '../../support/libraryCases.js';
import { colourCount, fromDataUrl } from '../../support/pictures.js';
import { useWebKit } from '../../support/webkit.js';

const webkit = useWebKit();
const sites = [];
afterAll(() => sites.forEach((site) => site.close()));
async function open(folder, path) {
  sites.push(await serveFolder(folder));
  await webkit.goto(sites.at(-1).url + path);
}

describe('the library draws as stock three.js does', () => {
  beforeAll(() => open(join(root, '.cache/test-pages'), 'library.html'));
  test.each(Object.keys(CASES))('%s', async (name) =>
    expectAsStock(name, await webkit.evaluate((...args) => window.compare(...args), name, specsFor(name))),
  );
});

test('the app draws under every strategy, and gives each a figure', async () => {
  await open(join(root, 'dist/app'), '?view=deep-space&strategy=fitted&overlay=errors');
  const wrong = {};
  for (const [i, name] of STRATEGY_NAMES.entries()) {
    await webkit.press(String(i + 1));
    const label = () =>
      webkit.evaluate(
        () => document.querySelector('#panes').textContent + document.querySelector('#messages').textContent,
      );
    await expect.poll(label, { timeout: 120e3, interval: 300 }).toMatch(new RegExp(`^${name}[\\d.]+% wrong`));
    wrong[name] = parseFloat((await label()).slice(name.length));
    const picture = await webkit.evaluate(() => document.querySelector('canvas').toDataURL());
    expect(colourCount(fromDataUrl(picture)), name).toBeGreaterThan(500);
  }
  expect(await webkit.evaluate(() => document.querySelector('#messages').textContent)).toBe('');
  expect(wrong.standard).toBeGreaterThan(1);
  expect(wrong.fitted).toBeLessThan(0.01);
});
