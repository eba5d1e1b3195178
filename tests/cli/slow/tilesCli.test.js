import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cli, contentsOf, reportIn, scratch } from '../../support/cli.js';
import { decode, isGreen, part, shareOf } from '../../support/pictures.js';
import {
  earthCentred,
  layers,
  leaf,
  serveTiles,
  tileset,
  town,
  written,
  zip,
} from '../../support/tilesets.js';

const HEIGHT = 135;
const pictureAt = (...path) => decode(readFileSync(join(...path)));
const cameraOf = ({ url }) => new URLSearchParams(url).get('camera').split(',').map(Number);
const withLayers = (place) => ({
  'tileset.json': tileset(leaf('a.glb'), place),
  'a.glb': layers(100, 0.05, { asset: { version: '2.0', copyright: '© Survey' } }),
});
async function run(command, ...args) {
  const out = scratch();
  return { out, ...(await cli(command, '--size', `240x${HEIGHT}`, '--out', out, ...args)) };
}

test('a capture of an address waits for slow tiles, repeats exactly, and holds no key', async () => {
  const site = await serveTiles(town(4, [35.68, 139.76, 40]));
  onTestFinished(site.close);
  const args = [
    '--tiles',
    `${site.url}tileset.json?api_key=SECRET`,
    '--strategy',
    'fitted',
    'standard',
    '--camera',
    '35.679,139.76,140,0,-35',
  ];
  const runs = [await run('capture', ...args)];
  // One tile takes longer than the planet does.
  const delay = (url) => (url.includes('/1/1-1.glb') ? 9000 : 400 * Math.random());
  site.before = ({ url }) => new Promise((resolve) => setTimeout(resolve, delay(url)));
  runs.push(await run('capture', ...args));
  const [first, second] = runs.map(({ out }) => contentsOf(join(out, 'tiles')));
  expect([runs[0].code, runs[1].code, Object.keys(first).length]).toEqual([0, 0, 5]);
  expect(second).toEqual(first);
  expect(runs[1].stderr).toMatch(/loading, \d+ of \d+ tiles/);
  expect(site.requests.filter((url) => url.startsWith('/tiles/1/')).length).toBeGreaterThan(8);
  const [fitted, standard] = reportIn(runs[0].out).results;
  expect(fitted.wrong).toBeLessThan(1e-4);
  expect(fitted.coverage).toBeGreaterThan(0.5);
  expect(standard.coverage).toEqual(fitted.coverage);
  const stored = Object.values(contentsOf(runs[0].out)).map((file) =>
    Buffer.from(file, 'base64').toString('latin1'),
  );
  expect([...stored, runs[0].stdout, runs[0].stderr].join()).not.toContain('SECRET');
});

test('--max-wrong fails a zip from 205 km, whose sheet and report carry its notice', async () => {
  const path = join(scratch({ 'a b.zip': await zip(withLayers(null)) }), 'a b.zip');
  const { out, code, stderr } = await run(
    'capture',
    '--tiles',
    path,
    '--distance',
    '205km',
    '--strategy',
    'standard',
    'fitted',
    '--max-wrong',
    '0.01%',
  );
  expect([code, stderr.split('\n').at(-2)]).toEqual([
    1,
    expect.stringMatching(/wrong: standard in tiles \([\d.]+%\)\.$/),
  ]);
  expect(reportIn(out).tiles).toEqual({
    name: 'a b.zip',
    isOnEarth: false,
    credits: ['© Survey'],
    notes: [],
    faults: [],
  });
  expect(readFileSync(join(out, 'index.html'), 'utf8')).toContain('© Survey');
  for (const name of ['fitted.png', 'fitted.errors.png'])
    expect(readFileSync(join(out, 'tiles', name), 'utf8')).toContain('iTXtCopyright\0\0\0\0\0© Survey');
  const sheet = pictureAt(out, 'tiles/sheet.png');
  expect(shareOf(part(sheet, [0, (20 + HEIGHT) / sheet.height, 1, 1]), (r) => r > 100)).toBeGreaterThan(
    0.002,
  );
});

test('with a tile missing, the rest is captured, and the figures are called incomplete', async () => {
  const folder = scratch({
    ...withLayers(null),
    'tileset.json': tileset({ children: [leaf('a.glb'), leaf('b é.b3dm')] }),
  });
  const { out, code, stderr } = await run(
    'capture',
    '--tiles',
    join(folder, 'tileset.json'),
    '--strategy',
    'fitted',
  );
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/"b é.b3dm" is missing[^]*figures are incomplete/),
  ]);
  expect(shareOf(pictureAt(out, 'tiles/fitted.png'), isGreen)).toBeGreaterThan(0.05);
  expect(readFileSync(join(out, 'index.html'), 'utf8')).toMatch(/incomplete.*b é.b3dm/);
});

test('a figure over next to no coverage carries a warning', async () => {
  const folder = scratch(withLayers(null));
  const { code, stderr } = await run('capture', '--tiles', folder, '--strategy', 'fitted', '--turn', '0,-40');
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/covers only 0% of the frame, so its figures say little/),
  ]);
});

test('a sweep keeps it in frame, and finds where standard depth fails it', async () => {
  const folder = scratch(written(withLayers([-33.86, 151.21, 25])));
  const { code, stdout } = await run(
    'sweep',
    '--tiles',
    folder,
    '--strategy',
    'standard',
    'fitted',
    '--json',
  );
  const { rows, tiles } = JSON.parse(stdout);
  const wrongAt = (strategy) =>
    rows.filter((row) => row.strategy === strategy && row.wrong > 1e-3).map(({ altitude }) => altitude);
  expect([code, rows.length, tiles.credits, wrongAt('fitted')]).toEqual([0, 34, ['© Survey'], []]);
  expect(Math.min(...rows.map(({ coverage }) => coverage))).toBeGreaterThan(0.1);
  expect(wrongAt('standard')[0]).toBeGreaterThanOrEqual(100);
  expect(wrongAt('standard').at(-1)).toEqual(1e8);
});

test.each(['y', 'z'])('--in-place finds the place of a model whose %s axis points north', async (north) => {
  const path = join(scratch({ 'a.glb': earthCentred([59.33, 18.07, 20], north) }), 'a.glb');
  const { out } = await run('capture', '--model', path, '--in-place', '--strategy', 'fitted');
  const [latitude, longitude] = cameraOf(reportIn(out).results[0]);
  expect([latitude.toFixed(1), longitude.toFixed(1)]).toEqual(['59.3', '18.1']);
  expect(shareOf(pictureAt(out, 'model/fitted.png'), isGreen)).toBeGreaterThan(0.05);
});

test('an axis that would put a model underground is refused', async () => {
  const path = join(scratch({ 'a.glb': earthCentred([80, 0, 20], 'y') }), 'a.glb');
  const { code, stderr } = await run('capture', '--model', path, '--in-place', '--up', 'z');
  expect([code, stderr]).toEqual([2, expect.stringMatching(/would lie 20.\d km underground/)]);
});
