import { afterEach, beforeEach, expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { colourCount, difference } from '../../support/pictures.js';
import { between, draw, scoresIn, sharedHeadlessApp } from '../../support/headless.js';

const session = useBrowser();
let page;
beforeEach(async () => void (page = await sharedHeadlessApp(session)));
afterEach(() => expect(page.problems.splice(0)).toEqual([]));

test('telescope: standard differs from reversed-float in over 5%', async () => {
  expect(await between(page, 'view=telescope', 'standard', 'reversed-float')).toBeGreaterThan(0.05);
});

test('MSAA smooths edges and changes nothing else', async () => {
  const [plain, smooth] = [
    await draw(page, 'view=telescope', 'fitted'),
    await draw(page, 'view=telescope&msaa=true', 'fitted'),
  ];
  expect(colourCount(smooth)).toBeGreaterThan(colourCount(plain));
  expect(difference(plain, smooth)).toBeLessThan(0.1);
});

test('telescope: reversed-float beats fragment-log, which beats standard', async () => {
  const { standard, 'reversed-float': reversed, 'fragment-log': log } = await scoresIn(page, 'telescope');
  expect(standard.wrong).toBeGreaterThan(0.05);
  expect(reversed.wrong).toBeLessThan(log.wrong);
  expect(log.wrong).toBeLessThan(standard.wrong);
});

test('far-telescope: every other strategy fails', async () => {
  const scores = await scoresIn(page, 'far-telescope');
  expect(Object.keys(scores).filter((spec) => scores[spec].wrong < 0.05)).toEqual(['fitted']);
});
