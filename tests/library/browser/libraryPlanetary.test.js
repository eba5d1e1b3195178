import { beforeAll, describe, expect, test } from 'vitest';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';

const SPECS = ['reversed-float', 'fragment-log'];

describe.each(PIXEL_DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeAll(async () => void (page = await session.open('pages:library.html')));
  const planetary = (...args) => page.evaluate((name, ...rest) => window.planetary[name](...rest), ...args);

  test.each(SPECS)('under %s a shader reads three.js’s logarithm back', async (spec) =>
    expect((await planetary('pickedDistance', spec, 300)) / 300).toBeCloseTo(1, 2),
  );

  test.each(SPECS)('under %s an app’s own frusta join without a seam', async (spec) =>
    expect(await planetary('seamPixels', spec)).toBeLessThan(8),
  );

  test.each([
    ['reversed-float', {}],
    ['reversed-float', { isTarget: true }],
    ['reversed-float', { logarithmicDepthBuffer: true }],
    ['reversed-float', { reversedDepthBuffer: true }],
    ['fitted', {}],
    ['fitted', { isOrthographic: true }],
    ['fragment-log', {}],
    ['standard', {}],
  ])('under %s and %j a pass over the screen leaves no fringe around lines', async (spec, setup) => {
    for (const pixels of await planetary('fringePixels', spec, setup)) expect(pixels).toBeLessThan(8);
  });

  test('an effect that covers the picture leaves its depth for the next', async () =>
    expect(await planetary('distancesAfterEffects')).toEqual([6, 6]));

  // The passes that end a frame make a few dozen calls of their own.
  test.each([
    ['reversed-float', 0.4],
    ['fitted', 2.4],
  ])('under %s each object adds under %d calls that set a uniform', async (spec, most) =>
    expect(await planetary('extraUniformCalls', spec)).toBeLessThan(most),
  );

  test('the depth texture stays the picture’s through the renders of effects', async () =>
    expect(await planetary('keepsDepthThrough')).toEqual({
      mask: true,
      minimap: true,
      gizmo: true,
      nextFrame: false,
    }));

  test('a second install after dispose uses no deleted object', async () =>
    expect(await planetary('errorAfterReinstalling')).toBe(0));

  test('a shared plane leaves the rest of a transparent mesh as stock draws it', async () =>
    expect(await planetary('blendedDifferences')).toBe(0));
});
