import { readFileSync } from 'node:fs';
import { afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { textOf, useBrowser } from '../../support/browser.js';
import { platesGlb, platesGltf } from '../../support/models.js';
import {
  control,
  drop,
  idle,
  messageOn,
  press,
  setState,
  skipWarmUp,
  stateOf,
  typeInto,
} from '../../support/page.js';
import { canvasOf, difference, isGreen, isSame, shareOf } from '../../support/pictures.js';

describe('dropped on the page', () => {
  const session = useBrowser();
  const requests = [];
  let page;
  beforeAll(async () => {
    // A long lens keeps the city around the model out of the picture, and the tests quick.
    page = await session.open('app:?view=telescope&strategy=fitted', {
      width: 780,
      height: 560,
      prepare: (fresh) => fresh.on('request', (request) => requests.push(request.url())),
    });
    await skipWarmUp(page);
  });
  beforeEach(() => setState(page, { strategy: ['fitted'] }));
  afterEach(() =>
    expect(
      requests.filter((url) => !/^(data:|blob:|http:\/\/127\.0\.0\.1:\d+\/(\?|assets\/))/.test(url)),
    ).toEqual([]),
  );
  async function greenAfterDropping(files) {
    await drop(page, files);
    await page.waitForFunction(
      (name) => window.planetDepth.store.state.model === name,
      {},
      Object.keys(files)[0],
    );
    await typeInto(page, 'Distance', '10 km');
    await idle(page);
    return shareOf(await canvasOf(page), isGreen);
  }

  test.each(['draco', 'meshopt', 'ktx2'])('%s decodes offline', async (name) => {
    expect(
      await greenAfterDropping({ [`${name}.glb`]: readFileSync(`tests/fixtures/${name}.glb`) }),
    ).toBeGreaterThan(0.1);
  });

  test('a .gltf comes with its files, whose names have spaces and accents in either encoding', async () => {
    const files = await platesGltf('mon modèle <b>.gltf', { textured: true });
    const decomposed = Object.entries(files).map(([name, content]) => [name.normalize('NFD'), content]);
    expect(await greenAfterDropping(Object.fromEntries(decomposed))).toBeGreaterThan(0.1);
    expect(await textOf(page, '#caption b')).toBe('mon modèle <b>.gltf'.normalize('NFD'));
  });

  test.each([
    ['millimetres', { unit: 1000 }, /28\.3 km across, and is shown at that size.*Use millimetres/],
    ['Earth-centred coordinates', { gap: 1, offset: [4e5, 6.35e6, 2e5] }, /Earth-centred/],
  ])('a model in %s is framed', async (name, options, note) => {
    expect(await greenAfterDropping({ [`${name}.glb`]: await platesGlb(options) })).toBeGreaterThan(0.1);
    expect(await messageOn(page)).toMatch(note);
  });

  test('a large model is in metres until its button is pressed, and its link says so', async () => {
    await drop(page, { 'large.glb': await platesGlb({ unit: 1000 }) });
    await messageOn(page);
    await idle(page);
    expect(page.url().includes('unit=m&')).toBe(true);
    expect((await stateOf(page)).camera.altitude).toBeGreaterThan(2e4);
    await press(page, 'Use millimetres');
    expect(await stateOf(page)).toMatchObject({
      unit: 'mm',
      camera: { altitude: expect.toSatisfy((height) => height < 200) },
    });
  });

  test('a model too large to frame says so, and can still be given its unit', async () => {
    await drop(page, { 'vast.glb': await platesGlb({ unit: 1e7 }) });
    expect(await messageOn(page)).toMatch(/Choose a smaller unit/);
    await (await control(page, 'Unit')).select('mm');
    expect(await stateOf(page)).toMatchObject({ view: 'model', model: 'vast.glb', unit: 'mm' });
  });

  test('coplanar faces are reported', async () => {
    await greenAfterDropping({ 'flat.glb': await platesGlb({ gap: 0 }) });
    expect(await messageOn(page)).toMatch(/faces in .*"top".* coplanar/);
    await page.focus('#canvas');
    await page.keyboard.press('b');
    await idle(page);
    expect(await textOf(page, '#panes')).toMatch(/0% wrong, \d+\.\d% undecidable \(coplanar faces\)/);
    await page.keyboard.press('b');
  });

  test('a list of coplanar fights offers the switch, and the page owns up to what that swallows', async () => {
    const offerOf = async (gap) => {
      await drop(page, { [`${gap}.glb`]: await platesGlb({ gap }) });
      await page.waitForFunction((name) => window.planetDepth.store.state.model === name, {}, `${gap}.glb`);
      await setState(page, { strategy: ['fitted'], overlay: 'errors' });
      await idle(page);
      await page.waitForSelector('#fights:not([hidden]) p:not([hidden])');
      await page.$eval('#fights', (list) => (list.open = true));
      return page.$('#fights p button');
    };
    try {
      await (await offerOf(0)).click();
      await expect.poll(() => textOf(page, '#panes b')).toBe('fitted, later face wins');
      await offerOf(1e-4);
      await expect.poll(() => textOf(page, '#fights')).toMatch(/tolerance.*for one plane.*Let them fight/);
      await page.mouse.click(400, 205);
      await page.waitForSelector('#finding:not([hidden])');
      expect(await textOf(page, '#finding')).toMatch(/Wrong order.*for one plane/s);
    } finally {
      await setState(page, { coplanar: 'off', overlay: 'none' });
    }
  });

  test('a drag turns the model, the panel overrules its unit, and the address holds both', async () => {
    await greenAfterDropping({ 'turned.glb': await platesGlb({ unit: 1000 }) });
    const [picture, { camera }] = [await canvasOf(page), await stateOf(page)];
    await page.mouse.move(200, 200);
    await page.mouse.down();
    await page.mouse.move(300, 250, { steps: 2 });
    await page.mouse.up();
    await idle(page);
    expect(await stateOf(page)).toMatchObject({ view: 'model', camera, turn: [10, 52] });
    expect(difference(picture, await canvasOf(page))).toBeGreaterThan(0.1);
    await (await control(page, 'Unit')).select('mm');
    await idle(page);
    expect(await (await control(page, 'Distance')).evaluate((input) => input.value)).toBe('42.4 m');
    expect(shareOf(await canvasOf(page), isGreen)).toBeGreaterThan(0.1);
    expect(page.url()).toContain('view=model&strategy=fitted&model=turned.glb&unit=mm&turn=10,52');
  });

  test('a small model keeps its size out to 100,000 km, where only fitted keeps its layers', async () => {
    const near = await greenAfterDropping({ 'small.glb': await platesGlb({ unit: 0.1 }) });
    await typeInto(page, 'Distance', '100000km');
    await idle(page);
    expect(shareOf(await canvasOf(page), isGreen)).toBeCloseTo(near, 2);
    await page.focus('#canvas');
    await page.keyboard.press('4');
    await idle(page);
    expect(shareOf(await canvasOf(page), isGreen)).toBeLessThan(near / 2);
  });

  test('a bad model is explained, leaves the scene as it was, and fetches nothing', async () => {
    await greenAfterDropping({ 'good.glb': await platesGlb() });
    const files = await platesGltf('a.gltf', { textured: true });
    const remote = files['a.gltf'].replace(
      /"textures\/[^"]*"/,
      JSON.stringify(new URL('/bait.png', page.url()).href),
    );
    const draco = readFileSync('tests/fixtures/draco.glb');
    const [picture, state] = [await canvasOf(page), await stateOf(page)];
    for (const [given, message] of [
      [{ 'a.gltf': files['a.gltf'] }, /needs the buffer "plâtes données\.bin"/],
      [{ ...files, 'a.gltf': remote }, /Nothing is fetched from the network/],
      [{ 'a.glb': draco.subarray(0, 900) }, /truncated/],
      [{ 'a.glb': Buffer.from(draco).fill(0, draco.length - 220) }, /"a\.glb" could not be read/],
      [{ 'a.gltf': '{"asset":{"version":"2.0"},"scenes":[{}]}' }, /nothing to draw/],
      [{ 'a.obj': 'v 0 0 0' }, /"a\.obj" is not a glTF file\. Convert it/],
      [{ 'a.png': files['textures/vert é.png'] }, /holds no planet-depth state/],
    ]) {
      await drop(page, given);
      expect(await messageOn(page)).toMatch(message);
    }
    await page.evaluate(() => window.planetDepth.loop.drawInFull());
    expect(await stateOf(page)).toEqual(state);
    expect(isSame(picture, await canvasOf(page))).toBe(true);
  });
});
