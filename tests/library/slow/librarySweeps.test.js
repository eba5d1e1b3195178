import { beforeAll, describe, expect, test } from 'vitest';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { SPECS, STRAY_PIXELS } from '../../support/libraryCases.js';
import { hideClipControl } from '../../support/page.js';

describe.each(PIXEL_DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);

  test('seeded programs of passes, clears, scissors and targets give stock’s picture', async () => {
    const page = await session.open('pages:library.html');
    // The vertex logarithm bends the depth of any plate that is not square to the eye.
    const specs = SPECS.filter((spec) => spec !== 'vertex-log');
    const { faults, colours } = await page.evaluate((all) => window.generated.againstStock(40, all), specs);
    expect(
      faults.filter(({ pixels, glError, warnings }) => pixels > STRAY_PIXELS || glError || warnings.length),
    ).toEqual([]);
    expect(colours).toBeGreaterThan(200);
  });

  describe.each([
    ['with', false],
    ['without', true],
  ])('fitted, %s clip control', (_, isHidden) => {
    let own;
    beforeAll(async () => {
      own = await session.open('pages:library.html', { prepare: isHidden ? hideClipControl : undefined });
    });

    test('past its capacity it is still as fine as reversed float, within a factor of 4', async () => {
      expect(await own.evaluate(() => window.generated.overCapacity(3))).toEqual([]);
    });

    test('it sorts 1 mm for each of 50 subjects, among things off screen and of unknown bounds', async () => {
      expect(await own.evaluate(() => window.generated.millimetres(6, 'fitted'))).toEqual([]);
      expect(
        await own.evaluate(() => window.generated.millimetres(2, 'fitted', { antialias: true })),
      ).toEqual([]);
      expect(
        (await own.evaluate(() => window.generated.millimetres(1, 'reversed-float'))).length,
      ).toBeGreaterThan(15);
    });

    test('glass over its own pre-pass, through many slices, is drawn exactly once', async () => {
      for (let seed = 0; seed < 8; seed++) {
        const { slices, shades } = await own.evaluate((each) => window.generated.shadesOfGlass(each), seed);
        expect(slices).toBeGreaterThan(10);
        expect(shades, `seed ${seed}`).toEqual([expect.closeTo(127.5, -0.5)]);
      }
    });
  });
});
