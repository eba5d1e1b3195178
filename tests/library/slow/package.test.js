import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../../../scripts/sources.js';
import { serveFolder } from '../../../src/cli/serve.ts';
import { useBrowser } from '../../support/browser.js';
import { reportIn, scratch, start } from '../../support/cli.js';
import { CONSUMER, run, userEnv } from '../../support/consumer.js';
import { canvasOf, isGreen, shareOf } from '../../support/pictures.js';
import { childrenOf } from '../../support/processes.js';
import { serveDoctorPages } from '../../support/serveDoctorPages.js';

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

/** Runs the README's commands as they are printed, in order. Returns what the last one printed. */
async function followReadme(clone) {
  const readme = readFileSync(join(clone, 'README.md'), 'utf8').replaceAll('\r', '');
  const lines = [...readme.matchAll(/^```sh\n([^]*?)\n```/gm)].flatMap(([, block]) => block.split('\n'));
  // No shell may read a line otherwise than another does. PowerShell drops `--`, and cmd.exe has no comments.
  for (const line of lines) expect(line).toMatch(/^(?!.* -- )[\w .:/-]+$/);
  const site = await serveDoctorPages();
  onTestFinished(site.close);
  let printed;
  // `npm test` is the suite's own first half.
  for (const line of lines.filter((each) => each !== 'npm test')) {
    // The reader's own page, and nothing else, has a stand-in.
    const words = line.replace('http://localhost:5173', `${site.url}?page=park`).split(' ');
    if (line === 'npm start') await expectToServe(clone);
    else printed = await run(clone, ...words);
  }
  expect(reportIn(join(clone, 'captures')).results).not.toEqual([]);
  expect(reportIn(join(clone, 'diagnosis')).prescription.verdict).toBe('proven');
  return printed;
}

async function expectToServe(cwd) {
  // Under CI, no window is opened.
  const { child, printed } = start('npm', ['start'], { cwd, env: { ...userEnv(), CI: 'true' } });
  const [url] = await printed(/http:\/\/127\.0\.0\.1:\d+\//);
  const family = (pid) => [pid, ...childrenOf(pid).flatMap(family)];
  const server = family(child.pid).at(-1);
  try {
    expect(await (await fetch(url)).text()).toContain('<canvas');
  } finally {
    process.kill(server);
  }
}

const SOURCES = {
  async 'the tarball of a clone in which the README has been followed'() {
    const clone = await freshClone();
    expect(await followReadme(clone)).toMatch(/planet-depth-core-[\d.]+\.tgz\s*$/);
    return join(clone, (await run(clone, 'npm', 'pack')).trim().split('\n').at(-1));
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
  expect(fitted).toBeGreaterThan(0.15);
  expect(shareOf(await canvasOf(page), isGreen)).toBeLessThan(fitted / 2);
  site.close();
});
