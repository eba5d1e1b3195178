import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { precisionModel } from '../../../src/library/lean.ts';
import { STRATEGY_NAMES } from '../../../src/library/strategies/index.ts';

const PLANET = { near: 1, far: 1e8 };
/** Baker's figures leave the far plane out. */
const baker = (bits, near = 1) => precisionModel('standard', { near, far: 1e15, bits });
const within = (actual, expected, share) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);

describe('Ulrich', () => {
  test('16 bits from 1 m to 1e8 m', () => {
    const model = precisionModel('fragment-log:d16', PLANET);
    expect(model.worstRelativeStep()).toBeCloseTo(0.000281, 6);
    expect(model.decode(1 / 65535)).toBeCloseTo(1.000281, 6);
    expect(model.decode(65534 / 65535)).toBeCloseTo(99971895.79, 1);
    within(model.step(1), 0.00028, 0.005);
    within(model.step(100), 0.028, 0.005);
    within(model.step(1e5), 28, 0.005);
  });

  test('24 bits give 1.098e-6 and 110 m, not 0.00000014 and 14 m', () => {
    const model = precisionModel('fragment-log', PLANET);
    within(model.worstRelativeStep(), 1.098e-6, 1e-3);
    within(model.stepTowardEye(1e8), 110, 0.005);
    expect(model.step(1e8)).toBeNull();
  });

  test('reversed depth falls with distance, so it needs GREATER and a clear to 0', () => {
    const model = precisionModel('reversed-float', PLANET);
    expect([model.encode(1), model.encode(1e8)]).toEqual([1, 0]);
  });

  test.each([8, 16, 24, 32])('the log curve has the lowest worst relative step in %i bits', (bits) => {
    const worst = (spec) => precisionModel(spec, { ...PLANET, bits }).worstRelativeStep();
    const rivals = [
      'standard',
      'reversed-float',
      'w-buffer',
      'fragment-log:curve=outerra',
      ...[0.001, 1, 1000].map((c) => `fragment-log:curve=kemen:c=${c}`),
    ];
    for (const rival of rivals) expect(worst('fragment-log'), rival).toBeLessThan(worst(rival));
  });

  test('32 bits of logarithm beat both good float buffers', () => {
    const log = precisionModel('fragment-log', { ...PLANET, bits: 32 }).worstRelativeStep();
    for (const spec of ['reversed-float', 'w-buffer:d32f'])
      expect(log).toBeLessThan(precisionModel(spec, PLANET).worstRelativeStep());
  });

  test('forward float is no better than 24-bit fixed', () => {
    const [float, fixed] = ['standard:d32f', 'standard:d24'].map((spec) => precisionModel(spec, PLANET));
    within(float.worstRelativeStep(), fixed.worstRelativeStep(), 1e-3);
    for (const z of [3, 1e3, 1e6]) within(float.step(z), fixed.step(z), 1e-3);
  });

  test('float W mirrors reversed float', () => {
    const [w, reversed] = ['w-buffer:d32f', 'reversed-float'].map((spec) => precisionModel(spec, PLANET));
    for (const z of [1.7, 33, 4100, 7.7e5, 6.1e7]) {
      const mirrored = (PLANET.near * PLANET.far) / z;
      within(w.step(z) / z, reversed.step(mirrored) / mirrored, 1e-4);
    }
  });
});

describe('Baker', () => {
  test.each([
    [16, 10, 5958],
    [16, 5, 3121],
    [16, 1, 649],
    [16, 0.1, 65.5],
    [16, 0.01, 6.55],
    [24, 1, 166111],
    [24, 5, 798915],
    [32, 1, 42.52e6],
  ])('%i bits reach %f percent at %f times near', (bits, percent, ratio) =>
    within(baker(bits).distanceAtError(percent), ratio, 1e-3),
  );

  test('at 3.5 km with near 10 cm the step is 35% towards the eye and 115% away', () => {
    expect(Math.round(baker(16, 0.1).stepTowardEye(3500) / 35)).toBe(35);
    expect(Math.round(baker(16, 0.1).step(3500) / 35)).toBe(115);
  });

  test('no step is left beyond near × 2^bits', () => {
    expect(baker(16).step(65000)).toBeGreaterThan(0);
    expect(baker(16).step(66000)).toBeNull();
  });
});

test('Kemen: reversed float is a saw-tooth whose bound is 0.12 mm at 1 km', () => {
  const steps = Array.from({ length: 400 }, (_, i) =>
    precisionModel('reversed-float', { near: 2 ** (i / 400), far: 1e7 }).step(1000),
  );
  expect(Math.max(...steps)).toBeLessThan(0.12e-3);
  expect(Math.max(...steps)).toBeGreaterThan(0.118e-3);
  within(Math.min(...steps), 0.06e-3, 0.02);
  within(precisionModel('reversed-float', { near: 1, far: 1e7 }).worstRelativeStep(), 2 ** -23, 1e-3);
});

test('Ysaneya: a 24-bit log step at 205 km is 23 to 27 cm', () => {
  const range = { near: 0.0254, far: 1e8 };
  expect(Math.round(100 * precisionModel('fragment-log:curve=ysaneya:c=1:offset=1', range).step(205e3))).toBe(
    23,
  );
  expect(Math.round(100 * precisionModel('fragment-log', range).step(205e3))).toBe(27);
});

test('Ysaneya: an offset below 1 moves the near clip out', () => {
  const nearOf = (offset) =>
    precisionModel(`fragment-log:curve=ysaneya:c=0.1:offset=${offset}`, { near: 0.1, far: 1e8 }).curve.near;
  expect([0.5, 1, 2].map(nearOf)).toEqual([5, 0.1, 0.1]);
});

test('Outerra: log2(1 + w) over log2(1 + far)', () => {
  expect(precisionModel('vertex-log:curve=outerra', { near: 0.1, far: 255 }).encode(15)).toBeCloseTo(0.5, 12);
});

test('an infinite far plane leaves steps beyond far', () => {
  expect(precisionModel('reversed-float', PLANET).step(1e12)).toBeNull();
  expect(precisionModel('reversed-float:infinite=true', PLANET).step(1e12) / 1e12).toBeLessThan(1.2e-7);
});

test('fitted is finer than float32 at 90,000 km, and reversed float is not', () => {
  expect(precisionModel('fitted', PLANET).smallestGap(9e7)).toBeLessThan(0.001);
  expect(precisionModel('reversed-float', PLANET).smallestGap(9e7)).toBeGreaterThan(4);
});

test.each([
  [{ near: 0 }, /near 0/],
  [{ far: 1 }, /far 1/],
  [{ near: NaN }, /near NaN/],
  [{ bits: 33 }, /8 to 32/],
  [{ bits: 8.5 }, /8\.5/],
])('%o is refused', (options, message) =>
  expect(() => precisionModel('standard', { ...PLANET, ...options })).toThrow(message),
);

describe('for any strategy, range and storage', () => {
  const share = fc.double({ min: 0.001, max: 0.999, noNaN: true });
  const specs = [
    ...STRATEGY_NAMES,
    'reversed-float:infinite=true',
    'vertex-log:curve=kemen:c=0.01',
    'fragment-log:curve=ysaneya:offset=2',
  ];
  const cases = fc
    .record({
      spec: fc.constantFrom(...specs),
      format: fc.constantFrom('d16', 'd24', 'd32f'),
      bits: fc.option(fc.integer({ min: 8, max: 32 }), { nil: undefined }),
      a: share,
      b: share,
    })
    .map(({ spec, format, bits, a, b }) => {
      const near = 10 ** (4 * a - 2);
      const far = near * 10 ** (1 + 7 * b);
      return {
        spec,
        model: precisionModel(`${spec}:${format}`, { near, far, bits }),
        at: (t) => near * (far / near) ** t,
      };
    });
  const holds = (predicate) =>
    fc.assert(fc.property(cases, share, share, predicate), { seed: 20110204, numRuns: 1500 });

  test('decode undoes encode', () =>
    holds(({ model, at }, t) => void within(model.decode(model.encode(at(t))), at(t), 1e-7)));

  test('depth is monotonic and stays in [0, 1]', () =>
    holds(({ model, at }, s, t) => {
      fc.pre(t - s > 1e-3);
      const [nearer, further] = [model.encode(at(s)), model.encode(at(t))];
      expect(further < nearer).toBe(model.curve.reversed);
      expect(Math.min(nearer, further)).toBeGreaterThanOrEqual(0);
      expect(Math.max(nearer, further)).toBeLessThanOrEqual(1);
    }));

  test('a step further always changes the stored value', () =>
    holds(({ spec, model, at }, t) => {
      const step = model.step(at(t));
      fc.pre(spec !== 'fitted' && step !== null);
      const stored = (z) => model.storage.round(model.encode(z));
      expect(stored(at(t) + 1.51 * step)).not.toBe(stored(at(t)));
    }));
});
