import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { linkIn } from '../../../src/app/state/pngState.ts';
import { bundledChromium } from '../../../src/cli/findBrowser.ts';
import { launch } from '../../../src/cli/launch.ts';
import { useBrowser } from '../../support/browser.js';
import { cli, contentsOf, reportIn, scratch, startCli } from '../../support/cli.js';
import { cube, gltfOf } from '../../support/gltf.js';
import { platesGlb, platesGltf } from '../../support/models.js';
import { colourCount, decode, isGreen, shareOf } from '../../support/pictures.js';
import { childrenOf, isRunning } from '../../support/processes.js';

const session = useBrowser();
const SMALL = ['--size', '320x180'];

test('capture writes pictures, sheets, figures and a page, the same on every run', async () => {
  const out = scratch({ 'notes.txt': 'mine', 'telescope/mine.png': 'mine too' });
  const args = [
    'capture',
    '--view',
    'telescope',
    '--view',
    'LOW-ORBIT',
    '--strategy',
    'standard',
    '--strategy',
    'Fragment-Log:d16',
    ...SMALL,
    '--animate',
    '--out',
    out,
  ];
  const { code, stdout, stderr } = await cli(...args);
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(/telescope +standard +\d+\.\d%/);
  expect(stderr).toMatch(/\d+%, about \d+ (s|min) left/);

  const report = reportIn(out);
  expect(report).toMatchObject({
    version: 1,
    device: { renderer: expect.any(String), clipControl: expect.any(Boolean) },
  });
  expect(report.results.map(({ view, strategy, image }) => [view, strategy, image])).toEqual([
    ['telescope', 'standard', 'telescope/standard.png'],
    ['telescope', 'Fragment-Log:d16', 'telescope/fragment-log_d16.png'],
    ['low-orbit', 'standard', 'low-orbit/standard.png'],
    ['low-orbit', 'Fragment-Log:d16', 'low-orbit/fragment-log_d16.png'],
  ]);
  const read = (path) => readFileSync(join(out, path));
  for (const { image, errorImage, url, wrong, frameMs } of report.results) {
    expect(decode(read(image))).toMatchObject({ width: 320, height: 180 });
    expect(linkIn(read(image), image)).toBe(url);
    const painted = shareOf(decode(read(errorImage)), (r, g, b) =>
      ['230,159,0', '86,180,233'].includes([r, g, b].join()),
    );
    expect(painted).toBeCloseTo(wrong, 6);
    expect(frameMs).toBeGreaterThan(0);
  }
  expect(report.results[2].flicker).toBeGreaterThan(10 * report.results[3].flicker);
  expect(decode(read(report.views[0].sheet)).width).toBeGreaterThan(640);
  expect(read(report.views[0].animation).toString('latin1')).toMatch(/^GIF89a.*NETSCAPE2\.0/s);

  const page = await session.open(pathToFileURL(join(out, 'index.html')).href, {
    width: 800,
    height: 600,
    prepare: (fresh) => fresh.setOfflineMode(true),
  });
  expect(await page.$$eval('img', (images) => images.map((image) => image.naturalWidth))).toEqual([
    320, 320, 320, 320,
  ]);
  expect(await page.$eval('a[data-link]', (link) => link.search)).toBe(report.results[0].url);
  const { x, y, width } = await (await page.$('.pictures')).boundingBox();
  await page.mouse.click(x + width / 4, y + 20);
  expect(await page.$eval('.pictures img + img', (image) => getComputedStyle(image).clipPath)).toMatch(
    / 2\d(\.\d)?%/,
  );

  // The second run also shows that --max-wrong fails the run and still leaves its evidence.
  const first = contentsOf(out);
  const again = await cli(...args, '--max-wrong', '5%');
  expect(again.code).toBe(1);
  expect(again.stderr).toMatch(/More than --max-wrong 5%.*standard in telescope/);
  const timeless = (files) => Object.entries(files).filter(([name]) => !/\.(json|html)$/.test(name));
  const figures = ({ results }) => results.map((result) => ({ ...result, frameMs: 0 }));
  expect(timeless(contentsOf(out))).toEqual(timeless(first));
  expect(figures(reportIn(out))).toEqual(figures(report));
  expect([read('notes.txt'), read('telescope/mine.png')].map(String)).toEqual(['mine', 'mine too']);
});

test('an interrupted run keeps what was whole, and leaves no browser or profile; a full disk loses no result', async () => {
  const out = scratch();
  const temporary = scratch();
  const env = { ...process.env, TMPDIR: temporary, TEMP: temporary, TMP: temporary };
  const profiles = () => readdirSync(temporary).filter((name) => /profile|org\.chromium/.test(name));
  const interruptAt = async (size, signal, code, preload) => {
    const { child, interrupt, printed, done } = startCli(
      ['capture', '--view', 'deep-space', 'street', '--strategy', 'fitted', '--size', size, '--out', out],
      { env, preload },
    );
    await printed(/street: loading/);
    expect(profiles().filter((name) => name.includes('profile'))).toHaveLength(1);
    const browsers = childrenOf(child.pid);
    expect(browsers).toHaveLength(1);
    if (signal === 'SIGKILL') child.kill(signal);
    else interrupt(signal);
    expect((await done).code).toBe(code);
    await expect.poll(() => isRunning(browsers[0]), { timeout: 20e3 }).toBe(false);
    expect(profiles().length > 0).toBe(signal === 'SIGKILL');
  };
  await interruptAt('320x180', 'SIGTERM', 143);
  expect(reportIn(out).results.map(({ view }) => view)).toEqual(['deep-space']);
  expect(colourCount(decode(readFileSync(join(out, 'deep-space/fitted.png'))))).toBeGreaterThan(500);
  const earlier = contentsOf(out);
  delete earlier['.planet-depth.json'];
  // This is how Windows is tested, so it is run everywhere.
  await interruptAt('160x90', 'SIGINT', 130, 'signalsByMessage.js');
  expect([reportIn(out).size.width, contentsOf(join(out, 'earlier/1'))]).toEqual([160, earlier]);

  // The next run removes the profile of one that was killed outright.
  await interruptAt('96x54', 'SIGKILL', process.platform === 'win32' ? 1 : null);
  const args = ['capture', ...'--view blueprint --strategy fitted --size 96x54 --out'.split(' '), out];
  expect((await startCli(args, { env }).done).code).toBe(0);
  expect(profiles()).toEqual([]);

  const whole = contentsOf(out);
  expect(await startCli(args, { preload: 'fullDisk.js' }).done).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/blueprint +fitted/),
    stderr: expect.stringMatching(/the disk is full/),
  });
  expect(contentsOf(out)).toEqual(whole);
});

test('two runs at once in one folder both keep their results', async () => {
  const out = scratch();
  const captureAt = (size) =>
    cli('capture', ...'--view blueprint --strategy fitted --size'.split(' '), size, '--out', out);
  const runs = await Promise.all(['96x54', '128x72'].map(captureAt));
  expect(runs.map(({ code }) => code)).toEqual([0, 0]);
  const widthsIn = (folder) => [
    reportIn(folder).size.width,
    decode(readFileSync(join(folder, 'blueprint/fitted.png'))).width,
  ];
  expect([out, join(out, 'earlier/1')].map(widthsIn).sort()).toEqual([
    [128, 128],
    [96, 96],
  ]);
});

test('--max-wrong passes neither a point cloud nor an empty picture, and neither has a figure', async () => {
  const cloud = gltfOf({ geometry: cube(2) });
  cloud.meshes[0].primitives[0].mode = 0;
  const folder = scratch({ 'cloud.gltf': JSON.stringify(cloud) });
  for (const [unjudged, ...args] of [
    ['points and lines', '--model', join(folder, 'cloud.gltf')],
    ['empty picture', '--view', 'deep-space', '--camera', '0,0,1e8,0,90'],
  ]) {
    const out = scratch();
    const { code, stdout, stderr } = await cli(
      'capture',
      ...args,
      ...'--strategy fitted --size 96x54 --max-wrong 1% --out'.split(' '),
      out,
    );
    expect([code, stderr]).toEqual([1, expect.stringMatching(/cannot pass what was not judged/)]);
    expect(stdout).toMatch(/fitted +–/);
    expect(reportIn(out).results).toMatchObject([{ wrong: null, flicker: null, unjudged }]);
  }
});

test('a browser that dies gives a clear error', async () => {
  const { child, printed, done } = startCli(['capture', '--view', 'street', ...SMALL, '--out', scratch()]);
  await printed(/street: loading/);
  process.kill(childrenOf(child.pid)[0], 'SIGKILL');
  const { code, stderr } = await done;
  expect(code).toBe(1);
  expect(stderr).toMatch(/planet-depth: The browser closed unexpectedly[^\n]*\n$/);
});

test('probe prints predicted and measured gaps', async () => {
  const { code, stdout } = await cli(
    ...'probe --strategy standard --strategy reversed-float --at 13km --at 90000km --json'.split(' '),
  );
  expect(code).toBe(0);
  const gap = expect.any(Number);
  expect(JSON.parse(stdout).rows).toEqual([
    { strategy: 'standard', distance: 13e3, predicted: gap, measured: gap },
    { strategy: 'standard', distance: 9e7, predicted: null, measured: null },
    { strategy: 'reversed-float', distance: 13e3, predicted: gap, measured: gap },
    { strategy: 'reversed-float', distance: 9e7, predicted: gap, measured: gap },
  ]);
});

test('the bundled browser, for machines that have none, has WebGL2', async () => {
  const executable = await bundledChromium();
  expect(executable !== null).toBe(process.platform === 'linux' && process.arch === 'x64');
  if (!executable) return;
  const browser = await launch({}, executable);
  expect(await browser.version()).toMatch(/138\./);
  await browser.close();
});

test('sweep climbs from 1 m to 100,000 km, and writes its chart, strip and table', async () => {
  const out = join(scratch(), 'sweep');
  const args = ['--strategy', 'standard', 'vertex-log', 'fitted', '--size', '128x72', '--out', out];
  expect(await cli('sweep', ...args)).toMatchObject({ code: 0 });
  const rows = readFileSync(join(out, 'sweep.csv'), 'utf8')
    .trim()
    .split('\r\n')
    .map((row) => row.split(','));
  const wrong = (spec) => rows.filter((row) => row[1] === spec).map((row) => Number(row[2]));
  const altitudes = [...new Set(rows.slice(1).map((row) => Number(row[0])))];
  expect([altitudes[0], altitudes.at(-1), altitudes.length]).toEqual([1, 1e8, 17]);
  const at300km = altitudes.indexOf(3e5);
  expect(wrong('standard')[0]).toBeLessThan(0.02);
  expect(wrong('standard')[at300km]).toBeGreaterThan(0.05);
  expect(wrong('vertex-log')[0]).toBeGreaterThan(0.05);
  expect(wrong('vertex-log')[at300km]).toBeLessThan(0.005);
  expect(wrong('fitted').filter((share) => share < 0.001)).toHaveLength(17);
  for (const name of ['sweep.png', 'sweep-strip.png'])
    expect(
      shareOf(decode(readFileSync(join(out, name))), (r, g, b) => r > 200 && g > 130 && b < 40),
    ).toBeGreaterThan(0.001);
});

test('capture --model takes a folder, judges the model alone, and owns up to coplanar faces', async () => {
  const files = await platesGltf('mon modèle.gltf', { textured: true });
  const folder = scratch({
    ...Object.fromEntries(Object.entries(files).map(([name, content]) => [`mine/deep/${name}`, content])),
    'flat.glb': await platesGlb({ gap: 0 }),
  });
  const out = join(folder, 'out');
  const capture = (model, line) =>
    cli('capture', '--model', join(folder, model), '--size', '320x180', '--out', out, ...line.split(' '));
  const layered = await capture('mine', '--distance 90000km --unit ft --strategy fragment-log fitted');
  expect(layered.code, layered.stderr).toBe(0);
  const { model, results } = reportIn(out);
  expect(model).toEqual({ name: 'mon modèle.gltf', coplanarPairs: 0, notes: [] });
  expect(results.map(({ view }) => view)).toEqual(['model', 'model']);
  expect(results[0].wrong).toBeGreaterThan(0.1);
  expect(results[1].wrong).toBeLessThanOrEqual(0.1);
  expect(results[1].url).toMatch(/view=model.*unit=ft/);
  // The top plate is 0.8 as wide as the bottom one.
  const green = shareOf(decode(readFileSync(join(out, results[1].image))), isGreen);
  expect(green / results[1].coverage).toBeCloseTo(0.64, 1);

  const flat = await capture('flat.glb', '--strategy fitted --max-wrong 0.1%');
  expect(flat.code).toBe(0);
  expect(flat.stderr).toMatch(
    /--max-wrong 0\.1% passes fitted in model, but leaves out \d+\.\d% undecidable \(coplanar/,
  );
});
