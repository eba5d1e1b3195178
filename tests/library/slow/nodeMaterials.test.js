import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { buildPages } from '../../../scripts/buildPages.js';
import { root } from '../../../scripts/sources.js';
import { serveFolder } from '../../../src/cli/serve.ts';
import { useBrowser } from '../../support/browser.js';

const session = useBrowser();

// On a page of its own, since older revisions of three.js have no WebGLNodesHandler.
test('objects that share a TSL material each get their own matrices', async () => {
  const site = await serveFolder(
    await buildPages('node-pages', join(root, 'tests/library/pages'), ['nodes.html']),
  );
  onTestFinished(site.close);
  const page = await session.open(`${site.url}nodes.html`);
  const { different, shown } = await page.evaluate(() => window.withNodeMaterials());
  expect(shown).toBeGreaterThan(1000);
  expect(different).toBe(0);
});
