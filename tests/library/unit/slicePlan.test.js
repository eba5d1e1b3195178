import fc from 'fast-check';
import { expect, test } from 'vitest';
import { precisionModel } from '../../../src/library/lean.ts';
import { storageOf } from '../../../src/library/precision/formats.ts';
import { MAX_SEGMENTS, Piecewise } from '../../../src/library/precision/Piecewise.ts';
import { PrecisionModel } from '../../../src/library/precision/PrecisionModel.ts';
import { SlicePlan } from '../../../src/library/precision/SlicePlan.ts';

const RANGE = { near: 0.1, far: 2e8 };

function planFor(extents, { range = RANGE, format = 'd32f', earlier } = {}) {
  const [plan, curve] = [new SlicePlan(), new Piecewise()];
  plan.begin(range, format === 'd32f');
  for (const [near, far] of extents) plan.add(near, far);
  plan.finish(curve, earlier);
  return { curve, slices: plan.slices, model: new PrecisionModel(curve.toCurve(range), storageOf(format)) };
}

const power = (low, high) => fc.integer({ min: 1000 * low, max: 1000 * high }).map((n) => 10 ** (n / 1000));
const extents = fc.array(
  fc.tuple(power(0, 8), power(-6, 1)).map(([z, share]) => [z, z * (1 + share)]),
  { maxLength: 300, size: 'max' },
);

test('with nothing distant in view it is reversed float', () => {
  const { curve, model } = planFor([
    [1, 2],
    [50, 300],
    [-1e4, 1e4],
  ]);
  expect(curve.segments).toBe(1);
  expect(model.step(77)).toBeCloseTo(precisionModel('reversed-float', RANGE).step(77), 12);
});

test('whatever is in view, the curve falls all the way, and no step is over 4 times that of reversed float', () => {
  fc.assert(
    fc.property(
      extents,
      power(-3, 0),
      power(8.5, 27),
      fc.constantFrom('d32f', 'd24'),
      (all, near, far, format) => {
        const range = { near, far };
        const { curve, model } = planFor(all, { range, format });
        const reversed = precisionModel('reversed-float', range);
        expect(curve.segments).toBeLessThanOrEqual(MAX_SEGMENTS);
        expect([curve.depth(0), curve.depth(curve.segments)]).toEqual([1, 0]);
        for (let i = 0; i < curve.segments; i++) {
          expect(curve.distance(i + 1)).toBeGreaterThan(curve.distance(i));
          expect(curve.depth(i + 1)).toBeLessThan(curve.depth(i));
          const z = Math.min((curve.distance(i) + 9 * curve.distance(i + 1)) / 10, 1e8);
          if (format === 'd32f') expect(model.step(z)).toBeLessThanOrEqual(4.001 * reversed.step(z));
        }
      },
    ),
    { seed: 10, numRuns: 300 },
  );
});

test('each of 50 separate subjects gets a step well under 1 mm, whatever lies among them', () => {
  const subjects = fc.array(fc.tuple(power(0, 8), power(-1, 3)), { minLength: 50, maxLength: 50 });
  const scenery = fc.array(fc.tuple(power(4, 8), power(-1.7, 1)), { maxLength: 100 });
  fc.assert(
    fc.property(subjects, scenery, (thin, deep) => {
      const own = thin.map(([z, depth]) => [z, z + Math.min(depth, z / 100)]);
      const { model } = planFor([...own, ...deep.map(([z, share]) => [z, z + Math.max(z * share, 2000)])]);
      for (const [near, far] of own) expect(model.step((near + far) / 2)).toBeLessThan(4e-4);
    }),
    { seed: 11, numRuns: 200 },
  );
});

test('a row of subjects that touch is cut up, and a deep object alone still gains a slice', () => {
  const row = Array.from({ length: 50 }, (_, i) => [9e7 + 400 * i, 9e7 + 400 * i + 401]);
  expect(planFor(row).model.step(9e7 + 7000)).toBeLessThan(4e-4);
  expect(planFor([[9e7, 9e7 + 2e5]]).model.step(9e7 + 7000)).toBeLessThan(0.05);
});

test('slices that are still in the buffer stay as they are, and make room for a new subject', () => {
  const first = planFor([
    [1e5, 1e5 + 20],
    [9e7, 9e7 + 20],
  ]);
  expect(planFor([[9e7 + 5, 9e7 + 6]], { earlier: first.slices }).curve.equals(first.curve)).toBe(true);
  const { model } = planFor([[4e6, 4e6 + 9]], { earlier: first.slices });
  for (const z of [1e5 + 9, 4e6 + 5, 9e7 + 9]) expect(model.step(z)).toBeLessThan(1e-4);
});
