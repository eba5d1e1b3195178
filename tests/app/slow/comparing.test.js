import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { textOf, useBrowser } from '../../support/browser.js';
import { scratch } from '../../support/cli.js';
import { platesGlb, platesGltf } from '../../support/models.js';
import {
  atRest,
  downloadOf,
  drag,
  drop,
  goTo,
  idle,
  press,
  reduceMotion,
  setState,
  skipWarmUp,
  stateOf,
} from '../../support/page.js';
import { canvasOf, isSame, isSeaBed } from '../../support/pictures.js';
import { layers, leaf, tileset, zip } from '../../support/tilesets.js';

const session = useBrowser();
const SIZE = { width: 640, height: 400 };
const SOON = { timeout: 60e3 };

const save = async (page) => {
  await page.focus('#canvas');
  return readFileSync(await downloadOf(page, () => page.keyboard.press('p')));
};
const contentOn = (page) => page.evaluate(() => window.planetDepth.engine.content.current?.name ?? null);

async function dropAndWait(page, files, name) {
  await drop(page, files);
  await expect.poll(() => contentOn(page), SOON).toBe(name);
  await idle(page);
}

describe('on one page', () => {
  let page;
  beforeAll(async () => {
    page = await session.open('app:?view=blueprint', SIZE);
    await skipWarmUp(page);
  });
  beforeEach(async () => {
    await page.bringToFront();
    await page.setViewport(SIZE);
    await page.evaluate(() => window.planetDepth.contentLoader.remove());
    await goTo(page, 'view=blueprint');
  });
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));

  test('after a resize the figures, the paint and a click are those of a page that opened at that size', async () => {
    const link =
      'view=telescope&strategy=standard&strategy=fragment-log&layout=wipe&overlay=errors&fov=0.01001';
    const findings = async () => {
      await idle(page);
      await page.mouse.click(100, 130);
      await page.waitForSelector('#finding:not([hidden])');
      return [await textOf(page, '#panes'), await textOf(page, '#finding dl'), await canvasOf(page)];
    };
    await goTo(page, link);
    const [wide] = await findings();
    await page.setViewport({ ...SIZE, width: 480 });
    await page.waitForFunction(() => document.querySelector('#canvas').width === 480);
    const [labels, card, picture] = await findings();
    await goTo(page, 'view=blueprint');
    await goTo(page, link);
    const fresh = await findings();
    expect(labels).not.toBe(wide);
    expect(labels).toEqual(fresh[0]);
    expect(card).toEqual(fresh[1]);
    expect(isSame(picture, fresh[2])).toBe(true);
  });

  test('a drifting pane offers to hold still, and is then counted', async () => {
    await setState(page, { layout: 'wipe', drift: true });
    await expect.poll(() => textOf(page, '#panes'), SOON).toContain('counted when still');
    await press(page, 'Hold still');
    await expect.poll(() => textOf(page, '#panes'), SOON).toMatch(/% wrong/);
  });

  test('a dropped model stops the drift; a bad file’s error goes when a good one opens', async () => {
    await setState(page, { layout: 'wipe', drift: true });
    await drop(page, { 'bad.glb': 'no model' });
    await expect.poll(() => textOf(page, '#messages'), SOON).toContain('bad.glb');
    // `drop` would clear the messages itself.
    await (await page.$('#files')).uploadFile(join(scratch({ 'good.glb': await platesGlb() }), 'good.glb'));
    await expect.poll(() => textOf(page, '#panes'), SOON).toMatch(/% wrong/);
    expect([await contentOn(page), await textOf(page, '#messages')]).toEqual(['good.glb', '']);
  });

  test('the coplanar notice names no flag and goes with the switch; a tie has no gap', async () => {
    await dropAndWait(page, { 'flat.glb': await platesGlb({ gap: 0 }) }, 'flat.glb');
    expect(await textOf(page, '#messages')).toMatch(/^(?!.*--).*coplanar/s);
    await page.focus('#canvas');
    await page.keyboard.press('i');
    await page.waitForSelector('#finding:not([hidden])');
    expect(await textOf(page, '#finding dl')).toContain('True gapnone');
    await setState(page, { coplanar: 'last' });
    expect(await textOf(page, '#messages')).toBe('');
  });

  test('a PNG that is dropped with its model and that model’s texture gives its frame back', async () => {
    const files = await platesGltf('plates.gltf', { textured: true });
    await dropAndWait(page, files, 'plates.gltf');
    await drag(page, [200, 200], [290, 230]);
    await idle(page);
    const [state, picture, png] = [await stateOf(page), await canvasOf(page), await save(page)];
    await page.evaluate(() => window.planetDepth.contentLoader.remove());
    await goTo(page, 'view=blueprint');
    await dropAndWait(page, { 'saved.png': png, ...files }, 'plates.gltf');
    expect(await stateOf(page)).toEqual({
      ...state,
      quality: await page.evaluate(() => window.planetDepth.engine.autoQuality),
    });
    expect(isSame(await canvasOf(page), picture)).toBe(true);
  });

  test('a PNG made with a zip keeps its camera when the tileset comes as a folder', async () => {
    const files = { 'tileset.json': tileset(leaf('a.glb')), 'a.glb': layers(100, 0.05) };
    await dropAndWait(page, { 'town.zip': await zip(files) }, 'town.zip');
    await drag(page, [200, 200], [290, 230]);
    await page.mouse.wheel({ deltaY: -200 });
    await expect.poll(async () => (await stateOf(page)).turn[0], SOON).not.toBe(-30);
    await idle(page);
    const [{ camera, fov, turn }, png] = [await stateOf(page), await save(page)];
    await page.evaluate(() => window.planetDepth.contentLoader.remove());
    await drop(page, { 'saved.png': png });
    await expect.poll(() => textOf(page, '#messages'), SOON).toContain('town.zip');
    const folder = scratch(
      Object.fromEntries(Object.entries(files).map(([name, file]) => [`town/${name}`, file])),
    );
    await (await page.$('#folder')).uploadFile(join(folder, 'town'));
    await expect.poll(() => contentOn(page), SOON).toBe('town');
    expect(await stateOf(page)).toMatchObject({ camera, fov, turn });
    expect(await textOf(page, '#messages')).toBe('');
  });

  test('a PNG made without the open model puts it aside and says so; Back brings it back as it was', async () => {
    const png = await save(page);
    await dropAndWait(page, { 'kept.glb': await platesGlb() }, 'kept.glb');
    await drag(page, [200, 200], [290, 230]);
    await idle(page);
    const [state, picture] = [await stateOf(page), await canvasOf(page)];
    await dropAndWait(page, { 'saved.png': png }, null);
    expect(await textOf(page, '#messages')).toMatch(/without "kept\.glb".*put aside/);
    await page.evaluate(() => history.back());
    await expect.poll(() => contentOn(page), SOON).toBe('kept.glb');
    await idle(page);
    expect(await stateOf(page)).toEqual(state);
    expect(isSame(await canvasOf(page), picture)).toBe(true);
    expect(await textOf(page, '#messages')).toBe('');
  });
});

test.each([
  ['a laptop', { width: 960, height: 540 }, /[Ss]croll/],
  ['a phone', { width: 390, height: 720, isMobile: true, hasTouch: true }, /Pinch, or drag the rail/],
])(
  'on %s the first screen says how to move, and its card leaves the fight in sight',
  async (_, screen, words) => {
    const page = await session.open('app:', { ...screen, prepare: reduceMotion });
    await skipWarmUp(page);
    await atRest(page);
    expect(await textOf(page, '#welcome')).toMatch(words);
    const card = await page.$eval('#welcome', (node) => node.getBoundingClientRect().toJSON());
    const { data, width } = await canvasOf(page);
    const fight = { shown: 0, covered: 0 };
    for (let at = 0; at < data.length / 4; at++) {
      const [x, y] = [at % width, Math.floor(at / width)];
      if (x >= width / 2 || !isSeaBed(...data.subarray(4 * at, 4 * at + 3))) continue;
      fight[x > card.left && x < card.right && y > card.top && y < card.bottom ? 'covered' : 'shown']++;
    }
    expect(fight.shown).toBeGreaterThan(Math.max(10e3, 10 * fight.covered));
  },
);
