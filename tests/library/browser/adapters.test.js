import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { buildPages } from '../../../scripts/buildPages.js';
import { root } from '../../../scripts/sources.js';
import { serveFolder } from '../../../src/cli/serve.ts';
import { useBrowser } from '../../support/browser.js';
import { otherThree } from '../../support/otherThree.js';

const RED = [255, 0, 0];
const GREEN = [0, 255, 0];
const CYAN = [0, 255, 255];

const session = useBrowser();
let page;
beforeAll(async () => {
  const site = await serveFolder(
    await buildPages(
      'adapter-pages',
      join(root, 'tests/library/pages'),
      ['adapters.html'],
      otherThree().alias,
    ),
  );
  page = await session.open(`${site.url}adapters.html`);
  return () => site.close();
});

test('<Depth> cures a canvas for as long as it is mounted', async () => {
  expect(await page.evaluate(() => window.underReact())).toEqual([RED, GREEN, RED]);
});

test('DepthRenderPass cures a composer, gives its effects true distances, and puts the camera back', async () => {
  expect(await page.evaluate(() => window.underPostprocessing())).toEqual([
    { colour: RED, near: 0.1 },
    { colour: CYAN, near: 0.1 },
  ]);
});

test.each(['mist', 'cockpit'])(
  'the near plane stays where it is for a later pass that draws a %s',
  async (kind) => {
    expect(await page.evaluate((each) => window.withSomethingNearer(each), kind)).toEqual([RED, RED, RED]);
  },
);
