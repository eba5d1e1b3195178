import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linkIn } from '../../../src/app/state/pngState.ts';
import { textOf, useBrowser } from '../../support/browser.js';
import { scratch } from '../../support/cli.js';
import { play } from '../../support/clips.js';
import { platesGlb } from '../../support/models.js';
import { drop, goTo, idle, skipWarmUp, stateOf } from '../../support/page.js';
import { canvasOf, decode, isGreen, isSame, shareOf } from '../../support/pictures.js';

const session = useBrowser();

/** `saved` waits for so many downloads, and returns them in the order of their names. */
async function open(link) {
  const page = await session.open(`app:?${link}`);
  await skipWarmUp(page);
  const folder = scratch();
  const client = await page.createCDPSession();
  await client.send('Page.setDownloadBehavior', { behavior: 'allow', downloadPath: folder });
  const names = () =>
    readdirSync(folder)
      .filter((name) => /\.(png|webm)$/.test(name))
      .sort();
  async function saved(count) {
    await expect.poll(() => names().length, { timeout: 120e3 }).toBe(count);
    return names().map((name) => readFileSync(join(folder, name)));
  }
  return { page, saved };
}

/** In one task, so that nothing can be built between them. Returns the messages that then show. */
const pressAtOnce = (page, keys) =>
  page.evaluate((all) => {
    for (const key of all) document.body.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
    return document.querySelector('#messages').textContent;
  }, keys);

test('a save during loading waits, says so, and has the full picture of the view that was there', async () => {
  const { page, saved } = await open('view=telescope&strategy=fitted');
  expect(await pressAtOnce(page, 'pv')).toMatch(/Saving.*waiting/);
  const [png] = await saved(1);
  await idle(page);
  expect([linkIn(png, ''), (await stateOf(page)).view, await textOf(page, '#messages')]).toEqual([
    expect.stringMatching(/^\?view=telescope&strategy=fitted&quality=(low|high)$/),
    'low-orbit',
    '',
  ]);
  await goTo(page, 'view=telescope&strategy=fitted');
  expect(isSame(decode(png), await canvasOf(page))).toBe(true);
  expect(page.problems).toEqual([]);
});

test('three quick saves each have their own strategy, and their own errors', async () => {
  const { page, saved } = await open('view=telescope&overlay=errors');
  await pressAtOnce(page, '7p4p6p');
  const files = await saved(3);
  expect(files.map((png) => /strategy=([\w-]+)/.exec(linkIn(png, ''))[1])).toEqual([
    'fitted',
    'fragment-log',
    'w-buffer',
  ]);
  const [fitted, log, linear] = files.map((png) =>
    shareOf(decode(png), (...rgb) => rgb.join() === '230,159,0'),
  );
  expect(fitted).toBeLessThan(0.002);
  expect(log).toBeGreaterThan(0.02);
  expect(linear).toBeGreaterThan(log);
});

test('a save can be cancelled, and the page goes on', async () => {
  const { page, saved } = await open('view=street');
  await pressAtOnce(page, 'p');
  await page.$eval('#messages .action', (cancel) => cancel.click());
  await goTo(page, 'view=blueprint');
  await pressAtOnce(page, 'p');
  expect(linkIn((await saved(1))[0], '')).toContain('view=blueprint');
});

test('neither Back nor a second Enter spoils a clip of a model', async () => {
  const { page, saved } = await open('view=blueprint&strategy=fitted');
  await idle(page);
  await drop(page, { 'plates.glb': await platesGlb() });
  await page.waitForFunction(() => window.planetDepth.engine.content.model);
  await idle(page);
  await page.keyboard.press('u');
  await page.waitForSelector('#share ::-p-text(stays on this computer)');
  await page.keyboard.press('Escape');
  await page.waitForFunction(() => !document.querySelector('#share'));

  await page.keyboard.press('k');
  await page.locator('#clip [name=seconds]').fill('2');
  await page.select('#clip [name=size]', '640×360');
  await page.select('#clip [name=format]', 'webm');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await page.evaluate(
    () => new Promise((resolve) => (addEventListener('popstate', resolve), history.back())),
  );
  expect(await page.$('#clip progress:not([hidden])')).not.toBeNull();
  const { picture } = await play(page, (await saved(1))[0], 1.95);
  expect(shareOf(picture, isGreen)).toBeGreaterThan(0.1);
  await idle(page);
  expect([
    (await stateOf(page)).view,
    await page.evaluate(() => window.planetDepth.engine.content.model),
  ]).toEqual(['blueprint', null]);
});

test('a link whose model has not been dropped has no figure', async () => {
  const { page } = await open('view=model&model=a.glb&overlay=errors&embed=true');
  await page.waitForSelector('#panes ::-p-text(nothing to judge)');
  expect(await textOf(page, '#panes')).not.toContain('%');
});
