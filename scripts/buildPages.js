import { join } from 'node:path';
import { build } from 'vite';
import { root } from './sources.js';

/** Bundles pages that are not part of the app, such as the tests' and the benchmark's, into .cache/NAME. */
export async function buildPages(name, folder, pages, alias = []) {
  const outDir = join(root, '.cache', name);
  await build({
    configFile: false,
    root: folder,
    resolve: { alias },
    base: './',
    logLevel: 'error',
    worker: { format: 'es' },
    build: {
      outDir,
      emptyOutDir: true,
      assetsInlineLimit: 0,
      minify: false,
      rolldownOptions: { input: pages.map((page) => join(folder, page)) },
    },
  });
  return outDir;
}
