import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { writeLink } from '../../../src/app/state/link.ts';
import { defaultState } from '../../../src/app/state/state.ts';
import { VIEW_NAMES as ALL_VIEWS } from '../../../src/app/camera/views.ts';
import { STRATEGY_NAMES } from '../../../src/library/strategies/index.ts';
import { useBrowser } from '../../support/browser.js';
import { colourCount, difference, isSame } from '../../support/pictures.js';
import { between, draw, hasTrueD16, score, scoresIn, sharedHeadlessApp } from '../../support/headless.js';

/** Every strategy fights in `blueprint`: see coplanar.test.js. */
const VIEW_NAMES = ALL_VIEWS.filter((view) => view !== 'blueprint');
const session = useBrowser();
let page;
beforeEach(async () => void (page = await sharedHeadlessApp(session)));
afterEach(() => expect(page.problems.splice(0)).toEqual([]));

function nudged(view, change) {
  const state = defaultState(view);
  for (const [name, by] of Object.entries(change)) state.camera[name] += by;
  return writeLink(state);
}

describe('in pixels', () => {
  test.each(['street', 'wall'])(
    '%s: fragment-log and both reversed paths agree to 0.5 percent',
    async (view) => {
      expect(await between(page, `view=${view}`, 'fragment-log', 'reversed-float')).toBeLessThan(0.005);
      expect(
        await between(page, `view=${view}`, 'reversed-float:path=frag-depth', 'reversed-float'),
      ).toBeLessThan(0.005);
    },
  );

  test('wall: vertex-log is damaged, with or without the mirror, and differently as the camera turns; hybrid-log is not', async () => {
    const damage = { 'vertex-log': [], 'vertex-log:mirror=true': [], 'hybrid-log': [] };
    for (const heading of [0, 40, 85]) {
      for (const spec of Object.keys(damage))
        damage[spec].push(await between(page, nudged('wall', { heading }), spec, 'fragment-log'));
    }
    for (const shares of [damage['vertex-log'], damage['vertex-log:mirror=true']]) {
      expect(shares[0]).toBeGreaterThan(0.02);
      expect(Math.max(...shares) - Math.min(...shares)).toBeGreaterThan(0.02);
    }
    expect(Math.max(...damage['hybrid-log'])).toBeLessThan(0.001);
  });

  test('every strategy in every format, and back, gives the first image exactly', async () => {
    const first = await draw(page, 'view=telescope', 'standard');
    for (const name of STRATEGY_NAMES)
      for (const format of ['d16', 'd24', 'd32f']) await draw(page, 'view=telescope', `${name}:${format}`);
    expect(isSame(await draw(page, 'view=telescope', 'standard'), first)).toBe(true);
  });

  test('millimetre moves at street level make no jitter', async () => {
    // Each step should change the picture slightly, and as much as the last. Vertices in Earth-centred
    // float32 would hold still for hundreds of steps and then leap.
    const at = (millimetres) => nudged('street', { altitude: millimetres / 1000 });
    const frames = [];
    for (const millimetres of [0, 1, 2, 3, 4])
      frames.push(await draw(page, at(millimetres), 'reversed-float'));
    const changes = frames.slice(1).map((frame, i) => difference(frame, frames[i]));
    expect(Math.max(...changes)).toBeLessThan(0.005);
    expect(Math.min(...changes)).toBeGreaterThan(Math.max(...changes) / 3);
  });

  test.each(['depth', 'precision'])(
    'the %s overlay shows the buffer of the strategy in use',
    async (overlay) => {
      const link = `view=skyline&overlay=${overlay}`;
      if (await hasTrueD16(page))
        expect(await between(page, link, 'standard:d16', 'fragment-log')).toBeGreaterThan(0.3);
      // Good buffers decode to the same distances, but their steps differ.
      expect((await between(page, link, 'fragment-log', 'reversed-float')) < 0.01).toBe(overlay === 'depth');
    },
  );
});

describe('against ground truth', () => {
  test('wall: vertex-log is over 2% wrong', async () =>
    expect((await scoresIn(page, 'wall'))['vertex-log'].wrong).toBeGreaterThan(0.02));

  test.each(['street', 'wall'])(
    '%s: fragment-log and reversed-float are under 0.1 percent wrong',
    async (view) => {
      for (const spec of ['fragment-log', 'reversed-float'])
        expect((await scoresIn(page, view))[spec].wrong).toBeLessThan(0.001);
    },
  );

  test.each(VIEW_NAMES)('%s: under 0.2 percent is undecidable, under any strategy', async (view) => {
    // Coarser snapping leaves more doubt, in proportion.
    const { bits } = await page.evaluate(async () => (await window.headless.engine.referee()).snapping);
    const most = Math.max(...Object.values(await scoresIn(page, view)).map(({ undecidable }) => undecidable));
    expect(most).toBeLessThan(bits >= 8 ? 0.002 : 0.01);
  });

  test('floodlight: a standard shadow map is over 5% wrong, a logarithmic or reversed one under 0.5%', async () => {
    const { standard, ...others } = await scoresIn(page, 'floodlight');
    expect(standard.shadowWrong).toBeGreaterThan(0.05);
    for (const { shadowWrong } of Object.values(others)) expect(shadowWrong).toBeLessThan(0.005);
    // The picture shows as much as is counted, and `shadow=` alone decides it.
    const under = (shadow) => draw(page, `view=floodlight&shadow=${shadow}`, 'fitted');
    const right = await under('fragment-log');
    expect(difference(await under('standard'), right) / standard.shadowWrong).toSatisfy(
      (x) => x > 0.6 && x < 1.2,
    );
    expect(difference(await under('reversed-float'), right)).toBeLessThan(0.005);
  });

  test('low-orbit: the classic cures hold, and near=auto costs the solar wing of far-telescope', async () => {
    const scores = await scoresIn(page, 'low-orbit');
    expect(scores.standard.wrong).toBeGreaterThan(0.05);
    expect(scores['multi-frustum'].wrong).toBeLessThan(0.001);
    expect((await score(page, 'view=low-orbit&near=auto', ['standard'])).standard.wrong).toBeLessThan(0.001);
    expect((await score(page, 'view=far-telescope&near=auto', ['fitted'])).fitted.missing).toBeGreaterThan(
      0.01,
    );
  });

  test('street: what the near plane cuts off is missing', async () => {
    const { fitted } = await score(page, 'view=street&near=30', ['fitted']);
    expect(fitted.missing).toBeGreaterThan(0.2);
    expect(fitted.missing).toBeCloseTo(fitted.wrong, 3);
  });

  test('low-orbit: 16 bits of logarithm order clouds, land and sea, and 16 bits of 1/z do not', async () => {
    const scores = await scoresIn(page, 'low-orbit');
    // All that is left is a line along the shore, where the sea is shallower than one step.
    expect(scores['fragment-log:d16'].wrong).toBeLessThan(0.003);
    expect(scores['standard:d16'].wrong).toBeGreaterThan(0.1);
  });

  test.each(VIEW_NAMES)(
    '%s: fitted is under 0.01 percent wrong, in a picture with something in it',
    async (view) => {
      const { fitted } = await scoresIn(page, view);
      expect(fitted.wrong).toBeLessThan(1e-4);
      expect(fitted.undecidable).toBeLessThan(0.01);
      expect(colourCount(await draw(page, `view=${view}`, 'fitted'))).toBeGreaterThan(500);
    },
  );
});
