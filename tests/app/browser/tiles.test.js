import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { PNG } from 'pngjs';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { deck, gltfOf } from '../../support/gltf.js';
import { platesGltf } from '../../support/models.js';
import { isGreen, isSame, LEFT, part, RIGHT, shareOf } from '../../support/pictures.js';
import { addTiles } from '../../support/headless.js';
import { ABOVE, useTilesets } from '../../support/headlessTiles.js';
import * as tiles from '../../support/tilesets.js';

const { b3dm, box, cmpt, i3dm, leaf, oldB3dm, plate, pnts, subtree, tileset } = tiles;
const [GREEN, RED, BLUE] = [
  [0, 1, 0],
  [1, 0, 0],
  [0, 0, 1],
];
const isRed = (r, g, b) => isGreen(g, r, b);
const isBlue = (r, g, b) => isGreen(r, b, g);

const session = useBrowser();
const { open, show, current } = useTilesets(session);
let page, site;
beforeAll(() => void ({ page, site } = current()));

describe('with no place on Earth', () => {
  const [west, east] = [-25, 25].map((x) => [x, 0, 0]);
  const [green, red] = [plate(40, GREEN, west), plate(40, RED, east)];
  const beside = (uri, files, more = {}) => ({
    'tileset.json': tileset({ children: [{ ...leaf(uri), ...more }, leaf('red.glb')] }),
    'red.glb': red,
    ...files,
  });
  const grid = Array.from({ length: 6400 }, (_, i) => [
    (i % 80) / 2 - 45,
    Math.floor(i / 80) / 2 - 20,
    0,
  ]).flat();
  const toWest = { transform: [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, ...west, 1], boundingVolume: box(10) };
  const implicit = (template, subtrees, more = {}) =>
    tileset({
      ...template,
      refine: 'REPLACE',
      geometricError: 0.001,
      implicitTiling: {
        subdivisionScheme: 'QUADTREE',
        subtreeLevels: 2,
        availableLevels: 2,
        subtrees: { uri: subtrees },
      },
      ...more,
    });
  /** Of the root and its four children, the two southern children, then one each of those. */
  const availability = {
    bufferViews: [0, 8, 16].map((byteOffset) => ({
      buffer: 0,
      byteLength: 1,
      ...(byteOffset && { byteOffset }),
    })),
    tileAvailability: { constant: 1 },
    childSubtreeAvailability: { constant: 0 },
  };
  const bits = Buffer.from([0b110, 0b010, 0b100].flatMap((each) => [each, 0, 0, 0, 0, 0, 0, 0]));
  const bom = (text, encoding = 'utf8') => Buffer.from(`\ufeff${text}`, encoding);

  test.each([
    [
      'b3dm, placed by RTC_CENTER',
      () => beside('a.b3dm', { 'a.b3dm': b3dm(plate(40, GREEN), { RTC_CENTER: west }) }),
    ],
    [
      'glb, placed by CESIUM_RTC',
      () =>
        beside('a.glb', {
          'a.glb': plate(40, GREEN, [0, -300, 0], {
            extensions: { CESIUM_RTC: { center: [-25, 300, 0] } },
          }),
        }),
    ],
    [
      'i3dm',
      () =>
        beside('a.i3dm', {
          'a.i3dm': i3dm(plate(20, GREEN), [-35, 10, 0, -15, 10, 0, -35, -10, 0, -15, -10, 0]),
        }),
    ],
    [
      'cmpt, with an i3dm whose model is elsewhere',
      () =>
        beside('in/a.cmpt', {
          'in/a.cmpt': cmpt(i3dm('../modèle 1.glb', west)),
          'modèle 1.glb': plate(40, GREEN),
        }),
    ],
    [
      'a cmpt inside a cmpt',
      () => ({
        'tileset.json': tileset(leaf('a.cmpt')),
        'a.cmpt': cmpt(cmpt(cmpt(b3dm(green)), cmpt()), oldB3dm(red, 24)),
      }),
    ],
    ...[[20], [24], [20, '{"id":[0]}'], [24, '{"id":[0]}']].map(([length, table]) => [
      `a b3dm with the old header of ${length} bytes, and ${table ? 'a' : 'no'} batch table`,
      () => beside('a.b3dm', { 'a.b3dm': oldB3dm(green, length, table) }),
    ]),
    [
      'pnts',
      () =>
        beside('a.pnts', {
          'a.pnts': pnts(grid, { RGB: Uint8Array.from(grid, (_, i) => [50, 255, 50][i % 3]) }),
        }),
    ],
    [
      'pnts of one colour',
      () => beside('a.pnts', { 'a.pnts': pnts(grid, { CONSTANT_RGBA: [50, 255, 50, 255] }) }),
    ],
    ...['draco', 'meshopt', 'ktx2'].map((name) => [
      name,
      () => beside('a.b3dm', { 'a.b3dm': b3dm(readFileSync(`tests/fixtures/${name}.glb`)) }, toWest),
    ]),
    [
      'a .gltf with its files',
      async () => beside('a.gltf', await platesGltf('a.gltf', { textured: true }), toWest),
    ],
    [
      'a material with shaders of its own',
      () => {
        const material = { extensions: { KHR_techniques_webgl: { values: { u_diffuse: [0, 1, 0, 1] } } } };
        return beside('a.glb', { 'a.glb': tiles.glb(gltfOf({ geometry: deck(20), material })) }, toWest);
      },
    ],
    [
      'an external tileset with no extension, whose root has as large an error as the whole',
      () =>
        beside('in/more', {
          'in/more': tileset({ ...leaf('a.glb'), geometricError: 100, refine: 'REPLACE' }),
          'in/a.glb': green,
        }),
    ],
    [
      'an external tileset below a tile with no error',
      () =>
        beside('more.json', {
          'more.json': tileset({ geometricError: 5, children: [leaf('a.glb')] }),
          'a.glb': green,
        }),
    ],
    [
      'gzip, byte-order marks, spaces and accents',
      () => ({
        ...beside('x', {
          'red.glb': gzipSync(red),
          'é 1/plus.json': bom(tileset(leaf('vert%20à.glb')), 'utf16le'),
          'é 1/vert à.glb': gzipSync(green),
        }),
        'tileset.json': gzipSync(bom(tileset({ children: [leaf('é 1/plus.json'), leaf('red.glb')] }))),
      }),
    ],
    [
      'several contents in a tile, which replace a coarser one',
      () => ({
        'tileset.json': tileset({
          refine: 'REPLACE',
          contents: [{ uri: 'coarse.glb' }, { uri: 'coarse.glb' }],
          children: [
            { ...leaf('x'), content: undefined, contents: [{ uri: 'green.glb' }, { uri: 'red.glb' }] },
          ],
        }),
        'coarse.glb': plate(90, BLUE, [0, 0, 1]),
        'green.glb': green,
        'red.glb': red,
      }),
    ],
    [
      'a transform that scales the error of a coarse tile',
      () => ({
        'tileset.json': tileset({
          ...leaf('coarse.glb', box(0.05, [0, 0], 0.002)),
          transform: [1000, 0, 0, 0, 0, 1000, 0, 0, 0, 0, 1000, 0, 0, 0, 0, 1],
          geometricError: 0.05,
          refine: 'REPLACE',
          children: ['green.glb', 'red.glb'].map((uri) => leaf(uri, box(0.05, [0, 0], 0.002))),
        }),
        'coarse.glb': plate(0.09, BLUE),
        'green.glb': plate(0.04, GREEN, [-0.025, 0, 0]),
        'red.glb': plate(0.04, RED, [0.025, 0, 0]),
      }),
    ],
    [
      'nulls and empty names for what is absent, as some exporters write',
      () => ({
        'tileset.json': tileset({
          content: { uri: '' },
          children: ['green.glb', 'red.glb'].map((uri) => ({
            ...leaf(uri, { ...box(50), region: null, sphere: null }),
            transform: null,
            children: null,
            viewerRequestVolume: null,
            refine: null,
          })),
        }),
        'green.glb': green,
        'red.glb': red,
      }),
    ],
    [
      'contents with z up',
      () => {
        const upright = (x, colour) =>
          tiles.glb(
            gltfOf({
              geometry: deck(40)
                .rotateX(Math.PI / 2)
                .translate(x, 0, 0),
              material: tiles.unlit(...colour),
            }),
          );
        const children = [leaf('a.b3dm'), leaf('b.glb')];
        return {
          'tileset.json': tileset({ children }, null, { asset: { version: '0.0', gltfUpAxis: 'Z' } }),
          'a.b3dm': b3dm(upright(-25, GREEN)),
          'b.glb': upright(25, RED),
        };
      },
    ],
    ['pnts with Draco', () => beside('a.pnts', { 'a.pnts': readFileSync('tests/fixtures/draco.pnts') })],
    [
      'implicit tiling',
      () => ({
        'tileset.json': implicit({ content: { uri: '{level}/{x}/{x}_{y}.glb' } }, '{level}.{x}.{y}.subtree'),
        '0.0.0.subtree': subtree(
          { ...availability, buffers: [{ byteLength: 24 }], contentAvailability: [{ bitstream: 0 }] },
          bits,
        ),
        '1/0/0_0.glb': green,
        '1/1/1_0.glb': red,
      }),
    ],
    [
      'implicit tiling with JSON subtrees, outside buffers and two contents',
      () => ({
        'tileset.json': implicit(
          { contents: [{ uri: 'a{x}.glb' }, { uri: 'b{x}.glb' }] },
          'sub/{level}.json',
          { refine: 'ADD' },
        ),
        'sub/0.json': JSON.stringify({
          ...availability,
          buffers: [{ uri: 'bits.bin', byteLength: 24 }],
          contentAvailability: [{ bitstream: 1 }, { bitstream: 2 }],
        }),
        'sub/bits.bin': bits,
        'a0.glb': green,
        'b1.glb': red,
      }),
    ],
  ])('%s', async (_, make) => {
    await open(await make());
    const { picture, faults, isOnEarth, wrong } = await show();
    expect({ faults, isOnEarth, wrong }).toEqual({ faults: [], isOnEarth: false, wrong: 0 });
    expect(shareOf(part(picture, LEFT), isGreen)).toBeGreaterThan(0.06);
    expect(shareOf(part(picture, RIGHT), isRed)).toBeGreaterThan(0.06);
    expect([shareOf(part(picture, RIGHT), isGreen), shareOf(picture, isBlue)]).toEqual([0, 0]);
  });

  test.each([
    ['a.glb', undefined, /"a.glb" could not be fetched: .* 404/],
    ['a.b3dm', b3dm(green).subarray(0, 300), /"a.b3dm" is truncated: it has 300 of/],
    ['a.b3dm', '<html>Sign in</html>', /"a.b3dm" is not a b3dm, i3dm/],
    ['a.b3dm', gzipSync(b3dm(green)).subarray(0, 90), /"a.b3dm" is gzipped, but truncated/],
    ['a.pnts', pnts([0, 0, 0], { POINTS_LENGTH: 1e6 }), /"a.pnts" is damaged/],
    ['a.cmpt', cmpt(b3dm(green), green), /"a.cmpt" holds a tile that is not a b3dm/],
    ['a.i3dm', i3dm('tree.glb', west), /"tree.glb" could not be fetched/],
    ['more.json', undefined, /"more.json" could not be fetched/],
    [
      'more.json',
      tileset({ boundingVolume: { box: [1] } }),
      /"more.json" is damaged: .* box that is not 12 numbers/,
    ],
    ['file:///etc/hostname', undefined, /is not a web address/],
  ])('a bad %s is named, and its sibling still replaces their parent', async (uri, content, fault) => {
    await open({
      'tileset.json': tileset({
        refine: 'REPLACE',
        content: { uri: 'coarse.glb' },
        children: [leaf(uri), leaf('red.glb')],
      }),
      'coarse.glb': plate(90, BLUE),
      'red.glb': red,
      [uri]: content,
    });
    const { picture, faults } = await show();
    expect(faults).toEqual([expect.stringMatching(fault)]);
    expect(shareOf(picture, isRed)).toBeGreaterThan(0.03);
    expect(shareOf(picture, isBlue)).toBe(0);
  });

  test('a damaged entry is named, and the entries beside it are shown', async () => {
    await open(beside('red.glb', {}, { transform: [1] }));
    const { picture, faults } = await show();
    expect(faults).toEqual([expect.stringMatching(/"tileset.json" is damaged: .* transform that is not 16/)]);
    expect(shareOf(picture, isRed)).toBeGreaterThan(0.06);
  });

  test('a loop is refused, even among many tiles or through ever longer addresses', async () => {
    const many = [...Array(20).fill('red.glb'), 'tileset.json'].map((uri) => leaf(uri));
    await expect(open({ 'tileset.json': tileset({ children: many }) })).rejects.toThrow(/includes itself/);
    site.before = (_, response) => response.end(tileset({ children: [leaf('a/t.json'), leaf('b/t.json')] }));
    await expect(open({})).rejects.toThrow(/"tileset.json" includes itself/);
  });

  test('a key and a password follow a redirection, but go to no other server', async () => {
    const other = await tiles.serveTiles({ 'red.glb': red });
    onTestFinished(other.close);
    const logins = new Set();
    other.before = ({ headers }) => void logins.add(`other: ${headers.authorization}`);
    site.before = ({ url, method, headers }, response) => {
      response.setHeader('Access-Control-Allow-Headers', 'authorization');
      if (method === 'OPTIONS') return response.end();
      logins.add(atob(headers.authorization.slice(6)));
      return url.startsWith('/old') && response.writeHead(302, { Location: '/new/tileset.json' }).end();
    };
    site.files = {
      'new/tileset.json': tileset({ children: [leaf('a.glb'), leaf(`${other.url}red.glb`)] }),
      'new/a.glb': green,
    };
    await addTiles(page, `http://me:p%40ss@${site.host}/old?key=a/b`);
    expect(await show()).toMatchObject({ faults: [], name: `${site.url}old` });
    expect([site.requests.at(-1), other.requests, logins]).toEqual([
      '/new/a.glb?key=a/b',
      ['/red.glb'],
      new Set(['me:p@ss', 'other: undefined']),
    ]);
  });

  test('a busy server is asked again when it says, and a few times at most', async () => {
    const times = [];
    site.before = ({ url }, response) => {
      if (url === '/a.glb') times.push(performance.now());
      const wait = { '/a.glb': times.length === 1 && '2', '/busy.glb': '0', '/closed.glb': '3600' }[url];
      response.setHeader('Access-Control-Expose-Headers', 'Retry-After');
      return wait && response.writeHead(url === '/a.glb' ? 429 : 503, { 'Retry-After': wait }).end();
    };
    const children = ['a.glb', 'busy.glb', 'closed.glb'].map((uri) => leaf(uri));
    await open({ 'tileset.json': tileset({ children }), 'a.glb': green });
    const { picture, faults } = await show();
    expect(shareOf(picture, isGreen)).toBeGreaterThan(0.06);
    expect(times[1] - times[0]).toBeGreaterThan(1900);
    expect(faults).toEqual(
      [/"busy.glb".* 503/, /"closed.glb".* 503/].map((each) => expect.stringMatching(each)),
    );
    const count = (path) => site.requests.filter((url) => url === path).length;
    expect(['/a.glb', '/busy.glb', '/closed.glb'].map(count)).toEqual([2, 4, 1]);
  });

  test('if none of many tiles can be read it is refused, but one is enough', async () => {
    const children = Array.from({ length: 40 }, (_, i) => leaf(`${i}.glb`));
    const files = { 'tileset.json': tileset({ children }) };
    await expect(open(files)).rejects.toThrow(/Nothing of .* can be shown. "0.glb" could not be fetched/);
    await open({ ...files, '39.glb': green });
    expect(shareOf((await show()).picture, isGreen)).toBeGreaterThan(0.03);
  });

  test.each([
    ['north', -90],
    ['down', 180],
  ])('a sheet that faces %s is first seen from its front', async (_, degrees) => {
    const geometry = deck(100).rotateX((degrees * Math.PI) / 180);
    await open({
      'tileset.json': tileset(leaf('a.glb', { sphere: [0, 0, 0, 80] })),
      'a.glb': tiles.glb(gltfOf({ geometry, material: tiles.unlit(...GREEN) })),
    });
    expect(shareOf((await show('')).picture, isGreen)).toBeGreaterThan(0.1);
    expect((await show('turn=-30,32')).coverage).toBe(0);
  });

  test.each(['as a file', 'embedded'])('an image that many tiles have %s is held once', async (how) => {
    // Decoded, with its mipmaps, it takes 1.4 MB.
    const pngOf = (rgb) => {
      const png = new PNG({ width: 512, height: 512 });
      png.data.fill(Buffer.from([...rgb.map((each) => 255 * each), 255]));
      return PNG.sync.write(png);
    };
    const images = { 'green.png': pngOf(GREEN), 'red.png': pngOf(RED) };
    const textured = ([east, north], name) => {
      const material = { ...tiles.unlit(), pbrMetallicRoughness: { baseColorTexture: { index: 0 } } };
      const json = gltfOf({ geometry: deck(20).translate(east, 0, -north), material });
      json.textures = [{ source: 0 }];
      json.images = [{ uri: name }];
      if (how === 'as a file') return tiles.glb(json);
      const { length: byteLength } = images[name];
      const buffer = json.buffers.push({ uri: `data:,${images[name].toString('base64')}`, byteLength }) - 1;
      json.images = [
        { bufferView: json.bufferViews.push({ buffer, byteLength }) - 1, mimeType: 'image/png' },
      ];
      return tiles.glb(json);
    };
    const spots = Array.from({ length: 16 }, (_, i) => [20 * (i % 4) - 30, 20 * (i >> 2) - 30]);
    await open({
      ...images,
      ...Object.fromEntries(
        spots.map((spot, i) => [`${i}.glb`, textured(spot, spot[0] < 0 ? 'green.png' : 'red.png')]),
      ),
      'tileset.json': tileset({ children: spots.map((spot, i) => leaf(`${i}.glb`, box(10, spot))) }),
    });
    await page.evaluate(() => (window.headless.engine.content.tileset.stream.memoryLimit = 4e6));
    const { picture, faults, coverage } = await show();
    expect(faults).toEqual([]);
    for (const isColour of [isGreen, isRed]) expect(shareOf(picture, isColour)).toBeCloseTo(coverage / 2, 2);
    const widths = await page.evaluate(() => {
      const { meshes, stream } = window.headless.engine.content.tileset;
      const bitmaps = [...new Set(meshes.map(({ material }) => material.map.image))];
      const unload = (tiles) => (
        tiles.forEach((tile) => stream.lruCache.remove(tile)),
        bitmaps.map(({ width }) => width)
      );
      const [last, ...others] = stream.rootTile.children;
      return [meshes.length, unload(others).sort(), unload([last])];
    });
    // A closed bitmap has no width.
    expect(widths).toEqual([16, [0, 512], [0, 0]]);
  });

  test('a request volume shows its tile only from inside', async () => {
    await open(beside('a.glb', { 'a.glb': green }, { viewerRequestVolume: { sphere: [0, 0, 0, 500] } }));
    const shares = [];
    for (const distance of [1000, 100])
      shares.push(shareOf((await show(ABOVE, { distance })).picture, isGreen) > 0);
    expect(shares).toEqual([false, true]);
  });

  test('the picture does not depend on the order in which tiles come', async () => {
    const colours = Array.from({ length: 16 }, (_, i) => [i & 1, (i >> 1) & 1, i / 16]);
    const files = Object.fromEntries(colours.map((colour, i) => [`${i}.glb`, plate(60, colour, [i, i, 0])]));
    files['tileset.json'] = tileset({ children: Object.keys(files).map((uri) => leaf(uri)) });
    const pictures = [];
    for (const delay of [(i) => 8 * i, (i) => 8 * (16 - i)]) {
      site.before = ({ url }) =>
        new Promise((resolve) => setTimeout(resolve, delay(parseInt(url.slice(1)) || 0)));
      await open(files);
      pictures.push((await show(ABOVE, { distance: 1e5, strategies: ['standard:d16'] })).picture);
    }
    expect(isSame(...pictures)).toBe(true);
  });

  test('a view that needs more than the memory bound gets coarser tiles, or else fewer', async () => {
    const withBound = async (files, bound) => {
      await open(files);
      await page.evaluate(
        (bytes) => (window.headless.engine.content.tileset.stream.memoryLimit = bytes),
        bound,
      );
      const shown = await show();
      const held = await page.evaluate(
        () => window.headless.engine.content.tileset.stream.lruCache.cachedBytes,
      );
      return { ...shown, held };
    };
    const town = tiles.town(4, null, 20);
    town['tileset.json'] = town['tileset.json'].replace(
      /"geometricError":([1-9]\d*)/g,
      '"geometricError":$10',
    );
    const [whole, coarse] = [await withBound(town, 1e8), await withBound(town, 5e5)];
    expect(whole.held).toBeGreaterThan(1e6);
    expect(coarse.held).toBeLessThanOrEqual(5e5);
    expect(whole.notes).toEqual([]);
    expect(coarse.faults).toEqual([]);
    expect(coarse.notes).toEqual([expect.stringMatching(/needs more than .* coarser/)]);
    expect(coarse.coverage).toBeCloseTo(whole.coverage, 1);

    const spots = Array.from({ length: 100 }, (_, i) => [10 * (i % 10) - 45, 10 * Math.floor(i / 10) - 45]);
    const flat = Object.fromEntries(spots.map((spot, i) => [`${i}.glb`, plate(10, GREEN, [...spot, 0])]));
    flat['tileset.json'] = tileset({ children: spots.map((spot, i) => leaf(`${i}.glb`, box(5, spot))) });
    const trimmed = await withBound(flat, 1e6);
    expect(trimmed.held).toBeLessThanOrEqual(1e6);
    expect(trimmed.faults).toEqual([expect.stringMatching(/edges are left out/)]);
    expect(shareOf(part(trimmed.picture, [0.45, 0.45, 0.55, 0.55]), isGreen)).toBe(1);
  });
});
