import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Matrix4, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { FlightPath } from '../../../src/app/camera/FlightPath.ts';
import { poseOver, turnOf } from '../../../src/app/camera/siteViews.ts';
import { SWEEP_ALTITUDES } from '../../../src/app/camera/sweep.ts';
import { diskFolder } from '../../../src/cli/diskFolder.ts';
import { findTilesFiles } from '../../../src/cli/tilesFiles.ts';
import { readLink, writeLink } from '../../../src/app/state/link.ts';
import { localFrame, toCartesian } from '../../../src/app/world/ellipsoid.ts';
import { inherit } from '../../../src/app/content/tiles/address.ts';
import { bytesOf } from '../../../src/app/content/tiles/bytes.ts';
import { findTileset } from '../../../src/app/content/tiles/Folder.ts';
import { FolderSource } from '../../../src/app/content/tiles/TileSource.ts';
import { zipFolder } from '../../../src/app/content/tiles/zipFolder.ts';
import { cli, scratch } from '../../support/cli.js';
import { leaf, tileset, zip } from '../../support/tilesets.js';

const plain = tileset(leaf('a.glb'));
const textAt = async (source, uri) =>
  Buffer.from((await source.read(new URL(uri, source.root))).bytes).toString();

describe('an address', () => {
  test.each([
    ['https://h.example/a/tileset.json?key=SECRET&v=3#SECRET', 'https://h.example/a/tileset.json?v=3'],
    ['https://me:SECRET@h.example/t.json?sv=1&sig=SECRET&SECRET', 'https://h.example/t.json'],
    [' HTTPS://h.example/eyJSECRETSECRETSECRET.a.b/token=SECRET/t.json', 'https://h.example/KEY/KEY/t.json'],
    ['h.example/t.json?key=SECRET', ''],
    ['ftp://me:SECRET@h.example/t.json', ''],
    ['https://h.example:x/t.json?key=SECRET', ''],
    ['ma ville <b>?', 'ma ville <b>?'],
  ])('%s is stored as "%s"', (given, stored) => {
    const { state, faults } = readLink(new URLSearchParams({ tiles: given }));
    expect([state.tiles, state.view, faults.length]).toEqual([stored, 'tiles', Number(stored === '')]);
    expect(writeLink(state) + faults).not.toContain('SECRET');
    expect(readLink(writeLink(state)).state).toEqual(state);
  });

  test('its parameters go, untouched, to files on the same server alone', () => {
    const from = new URL('https://a.example/t.json?key=a%2Fb+c&v=1');
    const inherited = (uri) => inherit(new URL(uri, from), from).href;
    expect(['x.glb?v=2', 'https://b.example/x.glb', 'http://a.example/x.glb'].map(inherited)).toEqual([
      'https://a.example/x.glb?v=2&key=a%2Fb+c',
      'https://b.example/x.glb',
      'http://a.example/x.glb',
    ]);
  });

  test('only a link with a site may put the camera below the ellipsoid', () => {
    const faultsOf = (more) => readLink(`camera=40,-74,-28,0,0${more}`).faults.length;
    expect(['', '&tiles=x', '&model=x&place=true'].map(faultsOf)).toEqual([1, 0, 0]);
  });
});

describe('a folder', () => {
  test.each([
    [{ 'tileset.json': plain, 'in/tileset.json': plain }, 'tileset.json'],
    [{ 'a/b/tileset.json': plain, '__MACOSX/tileset.json': '', 'notes.json': '{}' }, 'a/b/tileset.json'],
    [{ 'part.json': plain, 'scène.json.gz': gzipSync(tileset(leaf('part.json'))) }, 'scène.json.gz'],
    [{ 'a.glb': '', 'package.json': '{"root": true}' }, null],
  ])('has its tileset found (%#)', async (files, path) => {
    expect(await findTileset(diskFolder(scratch(files)))).toBe(path);
  });

  test('with two tilesets is refused by name', async () => {
    const folder = diskFolder(scratch({ 'a/tileset.json': plain, 'b/tileset.json': plain }));
    await expect(findTileset(folder)).rejects.toThrow(/"a\/tileset.json", "b\/tileset.json"/);
  });

  test('forgives letter case, accent encoding, backslashes and a bare %', async () => {
    const files = { 'tileset.json': plain, ['Église/100% é.glb'.normalize('NFD')]: 'found' };
    const source = new FolderSource(diskFolder(scratch(files)), 'tileset.json');
    for (const uri of ['Église/100% é.glb', './%C3%A9glise\\100%25%20%C3%A9.GLB?v=1'])
      expect(await textAt(source, uri)).toBe('found');
  });

  test('gives what lies above its tileset, but inside it, and names files from the tileset', async () => {
    const root = scratch({
      'given/in #1/tileset.json': plain,
      'given/data/1.glb': 'found',
      secret: 'outside',
    });
    const { folder, file } = await findTilesFiles(join(root, 'given'));
    const source = new FolderSource(diskFolder(folder), file);
    expect(await textAt(source, '../data/1.glb')).toBe('found');
    await expect(textAt(source, '../data/2.glb')).rejects.toThrow('"../data/2.glb" is missing.');
    await expect(textAt(source, 'a/b.glb')).rejects.toThrow('"a/b.glb" is missing.');
    for (const uri of ['../../secret', '../../given/data/1.glb', '/secret'])
      await expect(textAt(source, uri)).rejects.toThrow(`"${uri}" was not read`);
  });

  test('gives nothing from outside it', async () => {
    const root = scratch({ 'site/tileset.json': plain, 'site/secret': 'inside', secret: 'outside' });
    symlinkSync(root, join(root, 'site/link'), 'junction');
    const uris = [
      '../secret',
      '..%2Fsecret',
      '%2e%2e/secret',
      '..\\secret',
      '/secret',
      '//host/secret',
      join(root, 'secret'),
    ];
    // The page confines a dropped folder by itself, so here only that is relied on.
    const dropped = new FolderSource({ open: async () => new Blob(['read']).stream() }, 'tileset.json');
    for (const uri of uris)
      await expect(textAt(dropped, uri), uri).rejects.toThrow(/outside the folder that was given/);
    await expect(textAt(dropped, 'https://h.example/a.glb?key=SECRET')).rejects.toThrow(
      /a.glb" was not fetched/,
    );
    for (const path of ['link/secret', '../secret'])
      await expect(diskFolder(join(root, 'site')).open(path)).rejects.toThrow(/outside the folder/);
  });
});

test('every stop of a sweep sees a site from one angle, and from further than the last', () => {
  const place = { latitude: 48, longitude: 11, altitude: 500 };
  const site = { place, frame: localFrame(place, new Matrix4()), radius: 100, floor: 480, top: 530 };
  const poses = SWEEP_ALTITUDES.map((height) => poseOver(site, height));
  for (const [i, pose] of poses.entries()) {
    expect(turnOf(site, pose)[1]).toBeCloseTo(45, 3);
    expect(pose.altitude).toSatisfy((metres) => metres > (poses[i - 1]?.altitude ?? 530) && metres <= 1e8);
  }
});

describe('a zip', () => {
  /** Every entry claims to unpack to `size` bytes. */
  function claiming(bytes, size) {
    for (let at = 0; (at = bytes.indexOf('PK\x01\x02', at + 1, 'latin1')) > 0;)
      bytes.writeUInt32LE(size, at + 24);
    return new Blob([bytes]);
  }

  test('is read like a folder', async () => {
    const folder = await zipFolder(
      'a.zip',
      new Blob([await zip({ 'ville/tileset.json': plain, 'ville/é 1/a.glb': 'found' })]),
    );
    expect(await textAt(new FolderSource(folder, await findTileset(folder)), 'é 1/a.glb')).toBe('found');
  });

  test('is refused before it is unpacked if one file, or all of them, are past the limit', async () => {
    const nine = await zip(Object.fromEntries([...'abcdefghi'].map((name) => [name, 'x'.repeat(99)])));
    await expect(zipFolder('a.zip', claiming(nine, 250 * 2 ** 20))).rejects.toThrow(
      /"a.zip" unpacks past .* 2048 MB/,
    );
    await expect(zipFolder('a.zip', claiming(nine, 257 * 2 ** 20))).rejects.toThrow(
      /"a" comes to over 256 MB/,
    );
    await expect(zipFolder('a.zip', new Blob([nine.subarray(0, 200)]))).rejects.toThrow(/truncated, damaged/);
  });

  test('with a path that leads out of it is refused', async () => {
    const bytes = Buffer.from(
      (await zip({ 'XX/a.glb': '' })).toString('latin1').replaceAll('XX/', '../'),
      'latin1',
    );
    await expect(zipFolder('a.zip', new Blob([bytes]))).rejects.toThrow(/leads outside the zip/);
  });

  test('that lies about a size is stopped as it is unpacked, and so is a gzipped file', async () => {
    const folder = await zipFolder(
      'a.zip',
      claiming(await zip({ 'tileset.json': plain, a: Buffer.alloc(1e6) }), 10),
    );
    await expect(textAt(new FolderSource(folder, 'tileset.json'), 'a')).rejects.toThrow(
      /"a" could not be read/,
    );
    const bomb = new Blob([gzipSync(Buffer.alloc(257 * 2 ** 20), { level: 1 })]);
    await expect(bytesOf('a.b3dm', bomb.stream())).rejects.toThrow(/"a.b3dm" comes to over 256 MB/);
  });
});

test.each([
  [['capture', '--tiles', 'nowhere.example/t.json?key=SECRET'], /"nowhere.example\/t.json" is missing/],
  [['capture', '--tiles', 'ftp://me:SECRET@nowhere.example/t.json'], /must start with https/],
  [['capture', '--tiles', 'shaders'], /holds no tileset.json/],
  [['capture', '--tiles', 'a', '--model', 'b'], /not both/],
  [['capture', '--view', 'tiles'], /--view tiles goes with --tiles/],
  [['capture', '--in-place'], /--in-place goes with --model/],
  [['capture', '--model', 'package.json'], /pass it with --tiles/],
  [['sweep', '--tiles', 'nowhere'], /is missing/],
])('%j is bad input', async (args, message) => {
  const { code, stderr } = await cli(...args);
  expect(code).toBe(2);
  expect(stderr.includes('SECRET')).toBe(false);
  expect(stderr).toMatch(message);
});

test.each([
  ['the other side of the date line', [10, 179, 5], [-10, -179, -20]],
  ['the antipodes', [0, 0, 400e3], [0, 180, 500]],
  ['the same place', [45, 9, 1e8], [45, 9, 30]],
])('the flight to %s has no jump, stays above ground, and ends exactly', (_, ...ends) => {
  const [from, to] = ends.map(([latitude, longitude, altitude]) => ({
    camera: { latitude, longitude, altitude, heading: 170, pitch: -30 },
    fov: 40,
  }));
  const path = new FlightPath(from, to, -30);
  let shot = from;
  for (let time = 0; time < path.seconds + 0.01; time += 0.005) {
    const [before, height] = [toCartesian(shot.camera, new Vector3()), shot.camera.altitude + 30];
    shot = path.at(time);
    expect(toCartesian(shot.camera, new Vector3()).distanceTo(before) / height).toBeLessThan(0.15);
    expect(shot.camera.altitude).toBeGreaterThan(-30);
  }
  expect(shot).toEqual(to);
});
