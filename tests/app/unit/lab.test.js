import { expect, test } from 'vitest';
import { advise } from '../../../src/app/compare/advise.ts';
import { parseSpec, precisionModel } from '../../../src/library/lean.ts';
import { STRATEGY_PATHS } from '../../../src/library/strategies/index.ts';

/** A driver that stores d24 as d32f. A measurement has some luck in it, which here favours the swapped format. */
const swapping = {
  formats: () => [{ format: 'd24', honoured: false, message: 'this driver stores d24 as a float' }],
  measure(strategy, range, distance) {
    const { strategy: kind, format } = parseSpec(strategy);
    const gapOf = (spec) => precisionModel(spec, range).smallestGap(distance);
    const measured = format === 'd24' ? 0.95 * (gapOf(`${kind.name}:d32f`) ?? Infinity) : gapOf(strategy);
    return { strategy, distance, predicted: gapOf(strategy), measured };
  },
};

test.each([0.01, 0.023, 0.1])(
  'where d24 is swapped, the advice for a gap of %f m names plain reversed-float',
  (gap) => {
    const advice = advise(swapping, { clipControl: true }, { near: 0.1, far: 2e8, distance: 205e3, gap });
    expect(advice.map(({ strategy }) => strategy)).toContain('reversed-float');
  },
);

test('a strategy that fails alike in every format is named plainly', () => {
  const honest = { formats: () => [], measure: (strategy) => ({ strategy, predicted: 1, measured: 1 }) };
  const advice = advise(honest, { clipControl: true }, { near: 0.1, far: 2e8, distance: 205e3, gap: 0.1 });
  expect(advice.map(({ strategy }) => strategy)).toEqual(STRATEGY_PATHS);
});
