import { describe, expect, test } from 'vitest';
import { isAtView } from '../../../src/app/camera/isAtView.ts';
import { VIEW_NAMES, VIEWS } from '../../../src/app/camera/views.ts';
import { toyTicks } from '../../../src/app/page/diagrams/toyTicks.ts';
import { FLOAT32_CODES, integerCodes, toyFloatCodes } from '../../../src/app/page/diagrams/codes.ts';
import { clipToRange, LogEdge, shadedFragments } from '../../../src/app/page/diagrams/pipeline.ts';
import { Ticks } from '../../../src/app/page/diagrams/Ticks.ts';
import { workerCount } from '../../../src/app/world/streaming/BuilderPool.ts';

const PLANES = { near: 1, far: 32 };
const toy = (spec, planes = PLANES, subject = 20) => toyTicks(spec, planes, subject);
const distancesOf = (ticks) =>
  Array.from({ length: 32 }, (_, code) => ticks.distanceOf(code)).sort((a, b) => a - b);
const countIn = (ticks, from, to) => distancesOf(ticks).filter((z) => z > from && z < to).length;

describe('codes', () => {
  test('the toy float has subnormals, then four values to each octave', () => {
    const codes = toyFloatCodes(3, 2);
    const values = Array.from({ length: 32 }, (_, code) => Math.round(codes.depthOf(code) * 448));
    expect(values.slice(0, 14)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20]);
    expect([8.9, 9.1, 448].map((value) => codes.codeOf(value / 448))).toEqual([8, 9, 31]);
  });

  test('float32 codes count the floats', () => {
    expect(FLOAT32_CODES.codeOf(1) - FLOAT32_CODES.codeOf(0.5)).toBe(2 ** 23);
    expect(FLOAT32_CODES.depthOf(FLOAT32_CODES.last - 1)).toBe(1 - 2 ** -24);
  });
});

describe('ticks', () => {
  test('under 1/z, with these planes, tick n is at 32 / (32 − n)', () => {
    distancesOf(toy('standard')).forEach((z, n) => expect(z).toBeCloseTo(32 / (32 - n), 9));
  });

  test('under the logarithm each tick is the same ratio beyond the last', () => {
    distancesOf(toy('fragment-log')).forEach((z, n) => expect(z).toBeCloseTo(32 ** (n / 31), 9));
  });

  test('they spread as near moves out, and under a reversed float', () => {
    const beyondFive = (...args) => countIn(toy(...args), 5, 31);
    expect(beyondFive('standard')).toBe(5);
    expect(beyondFive('standard', { near: 4, far: 32 })).toBe(23);
    expect(beyondFive('reversed-float')).toBeGreaterThan(15);
  });

  test('under fitted they gather round the subject', () => {
    expect(countIn(toy('fitted', PLANES, 20), 19, 21)).toBeGreaterThan(10);
    expect(countIn(toy('fitted', PLANES, 10), 19, 21)).toBeLessThan(2);
  });

  test.each(['standard', 'reversed-float', 'fragment-log', 'fitted'])(
    'under %s, counting and listing agree with the ticks one by one',
    (spec) => {
      const ticks = toy(spec);
      const expected = distancesOf(ticks).filter((z) => z > 3.3 && z < 25);
      expect(ticks.countBetween(3.3, 25)).toBe(expected.length);
      expect(ticks.within({ near: 3.3, far: 25 }, 5000)).toEqual(expected);
    },
  );

  test('a real buffer has its own count', () => {
    const { curve } = toy('standard');
    // From 2 m to 4 m, depth rises by 8/31.
    const count = new Ticks(curve, integerCodes(24)).countBetween(2, 4);
    expect(Math.abs(count - (2 ** 24 * 8) / 31)).toBeLessThan(2);
  });

  test('a tie goes to the surface drawn last, and a clipped one loses', () => {
    const pairs = [
      [15, 17],
      [12, 17],
      [0.5, 17],
      [33, 34],
    ];
    expect(pairs.map((pair) => toy('standard').winnerOf(...pair))).toEqual([
      'back',
      'front',
      'back',
      'neither',
    ]);
  });
});

describe('the pipeline', () => {
  test('the planes cut an object', () => {
    expect(clipToRange({ near: 0.5, far: 3 }, PLANES)).toEqual({ near: 1, far: 3 });
    expect(clipToRange({ near: 0.2, far: 0.9 }, PLANES)).toBeNull();
  });

  test('a chord meets the logarithm at its vertices, and is straight on the screen', () => {
    const edge = new LogEdge(PLANES, { near: 2, far: 8 });
    // 3.2 m is halfway between them in 1/z.
    [0.2, 0.4, 0.6].forEach((depth, i) =>
      expect(edge.interpolatedDepth([2, 3.2, 8][i])).toBeCloseTo(depth, 9),
    );
  });

  test('a short edge is drawn, a long one loses in its middle, and one from behind the eye is clipped', () => {
    const fates = (near, far) => new LogEdge(PLANES, { near, far }).stretches(2, 1.3).map(({ fate }) => fate);
    expect(fates(4, 8)).toEqual(['drawn']);
    expect(fates(2, 30)).toEqual(['drawn', 'loses', 'drawn']);
    expect(fates(-2, 10)[0]).toBe('clipped');
  });

  test('an early test skips only what is behind something already drawn', () => {
    expect(shadedFragments([5, 9, 3, 4], true)).toEqual([true, false, true, false]);
    expect(shadedFragments([5, 9, 3, 4], false)).toEqual([true, true, true, true]);
  });
});

test.each(VIEW_NAMES)('the caption of %s holds there, and not on the other side of the Earth', (name) => {
  const view = VIEWS[name];
  const { camera, fov } = view;
  expect(isAtView(view, camera, fov)).toBe(true);
  expect(isAtView(view, { ...camera, latitude: -camera.latitude, altitude: 500 }, fov)).toBe(false);
});

test('workers follow the cores, within the memory', () => {
  expect([2, 4, 6, 32].map((cores) => workerCount(cores, 8))).toEqual([2, 3, 5, 6]);
  expect([0.5, 2, 4].map((gigabytes) => workerCount(16, gigabytes))).toEqual([1, 1, 3]);
});
