import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SlicePlan } from '../../src/depth/SlicePlan.ts';

function slicesFor(extents, pixelAngle = 1e-3) {
  const plan = new SlicePlan();
  const eachVisible = (visit) =>
    extents.forEach(([near, far, certain = true]) => visit({ near, far, radius: (far - near) / 2, certain }));
  plan.fit({ near: 0.1, far: 2e8, pixelAngle, steps: 2 ** 24, eachVisible });
  return Array.from({ length: plan.count }, (_, i) => ({
    near: plan.near[i],
    far: plan.far[i],
    reach: plan.reach[i],
  }));
}

test('empty space is skipped', () => {
  const slices = slicesFor(
    [
      [1, 1.1],
      [9e7 - 10, 9e7 + 10],
    ],
    4e-10,
  );
  expect(slices).toHaveLength(2);
  expect(slices[1].far - slices[1].near).toBeLessThan(30);
});

test('a thin subject keeps a slice of its own inside an object that spans everything', () => {
  const slice = slicesFor(
    [
      [-2e8, 2e8],
      [9e7 - 10, 9e7 + 10],
    ],
    4e-10,
  ).find(({ near, far }) => near < 9e7 && far > 9e7);
  expect(slice.far - slice.near).toBeLessThan(30);
});

test('a street needs only a few slices', () => {
  expect(
    slicesFor(
      [
        [-50, 50],
        [40, 3000],
        [2000, 2e5],
      ],
      1.6e-3,
    ).length,
  ).toBeLessThanOrEqual(4);
});

test('slices are ordered, at most eight, and leave out nothing between near and far', () => {
  const power = fc.double({ min: -2, max: 8.5, noNaN: true }).map((x) => 10 ** x);
  const extents = fc.array(
    fc
      .tuple(power, power, fc.integer({ min: 0, max: 20 }))
      .map(([at, depth, n]) => [at - depth / 1e3, at + depth / 1e3, n > 0]),
    { maxLength: 60 },
  );
  fc.assert(
    fc.property(extents, fc.constantFrom(1e-2, 1e-3, 1e-6, 1e-10), (objects, pixelAngle) => {
      const slices = slicesFor(objects, pixelAngle);
      expect(slices.length).toBeLessThanOrEqual(8);
      slices.forEach(({ near, far, reach }, i) => {
        expect(near >= (slices[i - 1]?.far ?? 0.1) && far > near && reach >= far && far <= 2e8).toBe(true);
      });
      for (const [near, far, certain] of objects) {
        const points = certain ? [near, (near + far) / 2, far] : [0.1, 77, 3e5, 2e8];
        for (const z of points.filter((each) => each >= 0.1 && each <= 2e8))
          expect(slices.some((slice) => slice.near <= z && z <= slice.far)).toBe(true);
      }
    }),
    { seed: 5, numRuns: 1000 },
  );
});
