import { expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { sharedHeadlessApp } from '../../support/headless.js';

const session = useBrowser();

test('an open view gives the same sheet whatever was called before, and whatever was opened since', async () => {
  const page = await sharedHeadlessApp(session);
  const [inOrder, outOfOrder, other] = await page.evaluate(async () => {
    const open = (link, width) => window.headless.open(link, ['standard:d16', 'fitted'], width, 27);
    const first = await open('view=blueprint', 48);
    for (const phase of [0, 1, 2]) await first.measure(phase);
    for (const index of [0, 1]) await first.capture(index);
    const sheets = [await first.sheet('')];
    const second = await open('view=blueprint', 48);
    const turned = await open('view=blueprint&turn=100,10&coplanar=last', 32);
    await turned.capture(1);
    sheets.push(await second.sheet(''), await turned.sheet(''));
    return sheets.map(String);
  });
  expect(outOfOrder).toBe(inOrder);
  expect(other === inOrder).toBe(false);
});
