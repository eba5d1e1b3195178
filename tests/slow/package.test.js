import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { root } from '../../scripts/sources.js';
import { serveFolder } from '../../src/cli/serve.ts';
import { useBrowser } from '../support/browser.js';
import { reportIn, scratch } from '../support/cli.js';
import { CONSUMER, run } from '../support/consumer.js';
import { canvasOf, isGreen, shareOf } from '../support/pictures.js';

const session = useBrowser();

/** The working tree as a git repository of its own, with nothing built or installed. */
async function freshClone() {
  const clone = scratch();
  const files = await run(
    root,
    'git',
    'ls-files',
    '--cached',
    '--others',
    '--exclude-standard',
    '--deduplicate',
  );
  const deleted = (await run(root, 'git', 'ls-files', '--deleted')).split('\n');
  for (const file of files.split('\n').filter((name) => !deleted.includes(name)))
    cpSync(join(root, file), join(clone, file));
  await run(clone, 'git', 'init', '-q');
  await run(clone, 'git', 'add', '.');
  await run(
    clone,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '-qm',
    'Test',
  );
  return clone;
}

const SOURCES = {
  async 'npm pack'() {
    const clone = await freshClone();
    // A fresh clone must install and build by itself, and keep stdout for its result.
    expect(
      JSON.parse(
        await run(clone, 'npm', 'run', '-s', 'cli', '--', 'precision', '--strategy', 'fitted', '--json'),
      ).rows,
    ).not.toEqual([]);
    return join(clone, (await run(clone, 'npm', 'pack', '--silent')).trim().split('\n').at(-1));
  },
  'a git URL': async () => `git+${pathToFileURL(await freshClone())}`,
};

test.each(Object.keys(SOURCES))(
  'installed from %s, the command runs and the library type-checks and runs',
  async (source) => {
    const folder = scratch({ 'package.json': '{ "type": "module" }', 'main.ts': CONSUMER });
    await run(folder, 'npm', 'install', '--prefer-offline', await SOURCES[source]());
    await run(
      folder,
      'npx',
      '--no',
      'planet-depth',
      'capture',
      '--view',
      'deep-space',
      '--strategy',
      'fitted',
      '--size',
      '160x90',
    );
    expect(reportIn(join(folder, 'captures')).results).toHaveLength(1);
    await run(
      folder,
      process.execPath,
      join(root, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      'main.ts',
    );
    expect(await run(folder, process.execPath, 'main.js')).toBe('function 0.0281\n');
  },
);

test('the example page works with the built entry point', async () => {
  const folder = scratch();
  for (const path of ['examples', 'dist/lib', 'node_modules/three/build'])
    cpSync(join(root, path), join(folder, path), { recursive: true });
  const site = await serveFolder(folder);
  const page = await session.open(`${site.url}examples/`, { width: 800, height: 600 });
  const fitted = shareOf(await canvasOf(page), isGreen);
  await page.select('select', 'fragment-log');
  expect([fitted > 0.15, shareOf(await canvasOf(page), isGreen) < fitted / 2]).toEqual([true, true]);
  site.close();
});
