import { join } from 'node:path';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { unpacked } from '../../../scripts/sidePackages.js';
import { serveFolder } from '../../../src/cli/serve.ts';
import { GUEST_CASES } from '../pages/guestCases.js';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { expectAsStock } from '../../support/libraryCases.js';

const SPECS = ['reversed-float', 'fragment-log', 'fitted', 'standard'];
const BUSY = { antialias: true, stencil: true };
const [DEPTH_BIT, STENCIL_BIT] = [0x100, 0x400];

const FOR_ANY_HOST = [
  'ours and stock passes by turns',
  'depth cleared within a scissor',
  'the same ball again, by stock and by us',
  'a mirror, which renders from inside the frame',
  'polygonOffset (three.js #18807, #19551)',
  'an orthographic camera',
  'a depth test of its own',
  'fat lines in world units',
  'transmission',
];
/** Stock three.js gets these wrong under its logarithm. */
const FOR_LINEAR_HOSTS = [
  'a shader that divides by w',
  'a z pulled forward by a share of w',
  'a material that writes gl_FragDepth, added by onBeforeCompile',
];
const HOSTS = [
  ['a depth range', { range: [0.05, 0.95] }, [...FOR_ANY_HOST, ...FOR_LINEAR_HOSTS]],
  ['reversedDepthBuffer', { reversedDepthBuffer: true }, [...FOR_ANY_HOST, ...FOR_LINEAR_HOSTS]],
  [
    'logarithmicDepthBuffer',
    { logarithmicDepthBuffer: true },
    FOR_ANY_HOST.filter((name) => !/polygonOffset|fat lines/.test(name)),
  ],
];

describe.each(PIXEL_DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeAll(async () => {
    page = await session.open('pages:library.html');
  });
  // Some tests provoke errors, which must not be blamed on the next.
  afterEach(() => void (page.problems.length = 0));
  const guest = (name, ...args) =>
    page.evaluate((task, ...values) => window.guest[task](...values), name, ...args);
  const compare = async (name, ...args) => {
    expectAsStock(name, await page.evaluate((...values) => window.compare(...values), name, ...args));
    expect(page.problems.splice(0)).toEqual([]);
  };

  test.each(Object.keys(GUEST_CASES))('as stock: %s', (name) =>
    compare(name, [...SPECS, 'multi-frustum:ratio=3']),
  );

  describe.each(HOSTS)('as stock under %s', (_, host, names) => {
    test.each(names)('%s', (name) => compare(name, SPECS, host));
  });

  test.each([
    [{}, 1],
    [BUSY, 2],
    [{ reversedDepthBuffer: true }, 2],
  ])('GL is left as stock leaves it: %o, %i layers', async (...setting) => {
    const stock = await guest('stateAfter', null, ...setting);
    expect(stock.DEPTH_RANGE).toMatch(/^0,0\.89/);
    for (const spec of [...SPECS, 'multi-frustum'])
      expect(await guest('stateAfter', spec, ...setting), spec).toEqual(stock);
  });

  test.each(SPECS)(
    'a steady frame under %s asks GL nothing, and blits no stencil of its own',
    async (spec) => {
      const single = await guest('steadyCalls', spec, BUSY, 1);
      expect(single).toMatchObject({ waits: [], invalidated: 3 });
      expect(single.blits.map((buffers) => buffers & STENCIL_BIT)).toEqual([0, 0, 0]);
      const layered = await guest('steadyCalls', spec, BUSY, 2);
      expect(layered).toMatchObject({ waits: [], invalidated: 0 });
      expect(layered.blits.filter((buffers) => buffers & STENCIL_BIT)).toEqual([DEPTH_BIT | STENCIL_BIT]);
    },
  );

  test.each([
    ['compile', 'reversed-float', {}],
    ['compileAsync', 'fitted', BUSY],
    ['compile', 'standard', { logarithmicDepthBuffer: true }],
  ])('after renderer.%s under %s, the first frame links nothing', async (...args) =>
    expect(await guest('linksAfter', ...args)).toEqual({ links: 0, draws: 8, isAsStock: true }),
  );

  test('a shader may use all but 12 uniform vectors, and one that uses all is named and drawn as stock draws it', async () => {
    expect(await guest('withSpareUniforms', 12, 'fitted')).toEqual({ green: 255, warnings: [] });
    expect(await guest('withSpareUniforms', 0, 'fitted')).toEqual({
      green: 255,
      warnings: [expect.stringMatching(/"greedy" is over a limit.*"fitted".*driver says: .*uniform/is)],
    });
  });

  test.each([
    ['one subject', {}, { distances: [700] }],
    ['subjects far apart, and behind the eye', { antialias: true }, { distances: [-9e4, 0, 3e6, 8e8] }],
    ['shaders of unknown bounds', {}, { distances: [-50, 3e6], isBent: true }],
    ['two passes', {}, { distances: [20, 900], passes: 2 }],
    ['a reversed renderer', { reversedDepthBuffer: true }, { distances: [20, 3e6], isBent: true }],
  ])('fitted sorts 1 cm in an orthographic range of 1e9 m: %s', async (_, ...setting) => {
    expect(await guest('deepOrthographic', null, ...setting)).toBeGreaterThan(5000);
    expect(await guest('deepOrthographic', 'fitted', ...setting)).toBe(0);
  });

  test.each(['fragment-log', 'reversed-float:path=frag-depth', 'fitted'])(
    '%s holds from 1e-5 m to 1e25 m, for distant splats, and on a half-float canvas',
    async (spec) => {
      expect([
        await guest('astronomical', spec),
        await guest('distantSplats', spec),
        await guest('brightRed', spec),
      ]).toEqual([[], 0, 4]);
    },
  );

  test('a renderer from an old copy of three.js is refused by its own revision', async () => {
    const site = await serveFolder(join(unpacked('three', '0.150.0'), 'build'));
    const own = await session.open('pages:library.html');
    await own.addScriptTag({ url: `${site.url}three.js` });
    const message = await own.evaluate(() => {
      try {
        return void new window.library.DepthRenderer(new window.THREE.WebGLRenderer());
      } catch (error) {
        return error.message;
      }
    });
    site.close();
    expect(message).toMatch(/this three\.js, r150\./);
  });
});
