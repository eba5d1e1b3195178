import { beforeAll, describe, expect, test } from 'vitest';
import { DRIVERS, useBrowser } from '../../support/browser.js';
import { STRAY_PIXELS } from '../../support/libraryCases.js';

const FEW = expect.toSatisfy((count) => count <= STRAY_PIXELS);

describe.each(DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeAll(async () => void (page = await session.open('pages:library.html')));
  const run = (name, ...values) =>
    page.evaluate((key, ...args) => window.faults[key](...args), name, ...values);

  test('state that is set for each face apart, or for part of a buffer, is left as stock leaves it', async () => {
    const stock = await run('separateStateAfter', null);
    expect(stock.stencil[0]).not.toEqual(stock.stencil[1]);
    expect(stock).toMatchObject({ range: [256, 512], error: 0 });
    expect(await run('separateStateAfter', 'fitted')).toEqual(stock);
  });

  test.each([
    ['scene', 'onBeforeRender'],
    ['object', 'onBeforeRender'],
    ['object', 'onAfterRender'],
    ['scene', 'onAfterRender'],
  ])(
    'dispose() inside the %s’s %s lets the frame finish, and leaves the renderer as it was',
    async (...where) => {
      expect(await run('disposeInside', ...where)).toEqual({
        different: [FEW, 0],
        isAsItWas: true,
        error: 0,
      });
    },
  );

  test('one that was made while the context was lost takes the same path as any other', async () => {
    const { paths, different } = await run('madeWhileLost');
    expect([paths[0], different]).toEqual([paths[1], FEW]);
  });
});
