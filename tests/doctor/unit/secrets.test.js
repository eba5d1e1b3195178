import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { keysIn } from '../../../src/doctor/node/keys.ts';
import { lacksKey } from '../../../src/app/content/tiles/address.ts';
import { withoutKey } from '../../../src/common/withoutKey.ts';

const shown = (path) => new URL(withoutKey(new URL(`https://h.example${path}`))).pathname;
const bytesOf = (seed) => createHash('sha512').update(String(seed)).digest();
const spelt = (alphabet, length) => (seed) =>
  [...bytesOf(seed).subarray(0, length)].map((byte) => alphabet[byte % alphabet.length]).join('');
const [DIGITS, LOWER] = ['0123456789', 'abcdefghijklmnopqrstuvwxyz'];
const [HEX, BASE62] = [`${DIGITS}abcdef`, DIGITS + LOWER + LOWER.toUpperCase()];

test.each([
  ['32 hex digits', spelt(HEX, 32), 0],
  ['16 hex digits', spelt(HEX, 16), 0],
  ['a UUID', (seed) => spelt(HEX, 32)(seed).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'), 0],
  ['22 of base64url', spelt(`${BASE62}-_`, 22), 0],
  ['16 of base62', spelt(BASE62, 16), 0],
  ['20 letters', spelt(LOWER, 20), 0],
  ['10 digits', spelt(DIGITS, 10), 0],
  // A few short ones spell words.
  ['11 of base64url', spelt(`${BASE62}-_`, 11), 0.01],
  ['12 letters', spelt(LOWER, 12), 0.15],
])('%s in a path are left out', (_, secretOf, mayShow) => {
  const secrets = Array.from({ length: 2000 }, (_, seed) => secretOf(seed));
  const leaked = secrets.filter((secret) => shown(`/maps/${secret}/view`) !== '/maps/KEY/view');
  expect(leaked.length / secrets.length, leaked.slice(0, 5).join()).toBeLessThanOrEqual(mayShow);
});

test.each([
  ['/share/correct-horse-battery/view', '/share/KEY/view'],
  ['/s/ab12/tileset.json', '/s/KEY/tileset.json'],
  ['/t/0f8fad5bd9cb469fa16570867728950e.json', '/t/KEY.json'],
  ['/app;jsessionid=abc/x', '/KEY/x'],
  ['/t/%30f8fad5bd9cb469fa16570867728950e/', '/t/KEY/'],
])('%s is shown as %s, which is known to lack its key', (path, expected) => {
  expect(shown(path)).toEqual(expected);
  expect(shown(expected)).toEqual(expected);
  expect(lacksKey(expected)).toBe(true);
  expect(lacksKey(path)).toBe(false);
});

test.each([
  '/3d-tiles-samples/1.1/SparseImplicitQuadtree/content/content_5__25_12.glb',
  '/3dtiles/v1/ch.swisstopo.swissbuildings/20240501/tileset.json',
  '/data/LoD2/13101_chiyoda-ku/bldg/12/3638/1612.b3dm',
  '/examples/webgl_loader_gltf.html',
  '/projects/Photogrammetry2024/ma%20ville/%E6%9D%B1%E4%BA%AC/',
  '/share/tileset.json',
])('%s is shown whole', (path) => expect(shown(path)).toBe(path));

test('the doctor strikes a key in the path out of what the page says', () => {
  const key = spelt(HEX, 32)(0);
  for (const path of [`/share/${key}/view`, `/${key}.html`])
    expect(keysIn(new URL(`http://localhost${path}`))).toContain(key);
});
