import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { textOf, useBrowser } from '../../support/browser.js';
import { scratch } from '../../support/cli.js';
import {
  clearMessages,
  control,
  downloadOf,
  drop,
  idle,
  messageOn,
  press,
  reduceMotion,
  setState,
  stateOf,
  typeInto,
} from '../../support/page.js';
import { canvasOf, decode, isGreen, isSame, part, shareOf } from '../../support/pictures.js';
import { addTiles, draw, sharedHeadlessApp } from '../../support/headless.js';
import { box, earthCentred, layers, leaf, plate, serveTiles, tileset, zip } from '../../support/tilesets.js';

const session = useBrowser();
const HARBOUR = [40.69, -74.03, -30];
const FILES = {
  'tileset.json': tileset(leaf('tuiles é/a.glb'), HARBOUR, {
    extras: { cesium: { credits: [{ html: '<a href="x">Port</a>' }] } },
  }),
  'tuiles é/a.glb': layers(100, 0.05, { asset: { version: '2.0', copyright: '© <b>Survey</b>' } }),
};
const inFolder = (name, files) =>
  Object.fromEntries(Object.entries(files).map(([path, file]) => [`${name}/${path}`, file]));
const SIZE = { width: 780, height: 560 };
let site, page;

beforeAll(async () => (site = await serveTiles(FILES)));
beforeEach(() => void Object.assign(site, { files: FILES, before: null, requests: [] }));
afterAll(() => site.close());

const greenShare = async () => shareOf(await canvasOf(page), isGreen);
async function opened(name) {
  await page.waitForFunction(
    (wanted) => window.planetDepth.engine.content.tileset?.name === wanted,
    {},
    name,
  );
  await idle(page);
}
async function paste(text) {
  await clearMessages(page);
  await page.$eval(
    '#canvas',
    (canvas, pasted) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text', pasted);
      canvas.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
    },
    text,
  );
}
async function dropFromDisk(path) {
  await clearMessages(page);
  const client = await page.createCDPSession();
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await client.send('Input.dispatchDragEvent', {
      type,
      x: 300,
      y: 300,
      data: { items: [], files: [path], dragOperationsMask: 1 },
    });
}

const expectNoProblems = () =>
  expect(page.problems.splice(0).filter((problem) => !/Failed to load resource|CORS/.test(problem))).toEqual(
    [],
  );

test('a link names the host and asks first; then the camera flies there, and the key is kept to the server', async () => {
  const scripts = [];
  page = await session.open(
    `app:?strategy=fitted&tiles=${encodeURIComponent(`${site.url}tileset.json?key=SECRET`)}`,
    {
      ...SIZE,
      prepare: (fresh) => fresh.on('request', (request) => scripts.push(request.url())),
    },
  );
  await idle(page);
  expect(await textOf(page, '#question h2')).toContain(site.host);
  expect([site.requests, scripts.filter((url) => /loadTiles|zipFolder/.test(url))]).toEqual([[], []]);

  await page.evaluate(() => {
    window.heights = new Set();
    const { store, engine } = window.planetDepth;
    setInterval(
      () =>
        engine.content.tileset &&
        window.heights.add(Math.round(Math.log10(store.state.camera.altitude + 31))),
      20,
    );
  });
  await press(page, 'Fetch it');
  await opened(`${site.url}tileset.json`);
  expect(await page.evaluate(() => window.heights.size)).toBeGreaterThan(3);
  expect((await stateOf(page)).camera.latitude).toBeCloseTo(HARBOUR[0], 2);
  expect(await greenShare()).toBeGreaterThan(0.05);
  expect(site.requests).toEqual(['/tileset.json?key=SECRET', '/tuiles%20%C3%A9/a.glb?key=SECRET']);
  expect(await textOf(page, '#credits')).toBe('Port · © <b>Survey</b>');
  const shown = await page.evaluate(() => [
    location.href,
    document.body.innerHTML,
    ...[...document.querySelectorAll('input')].map(({ value }) => value),
  ]);
  expect(shown.join()).not.toContain('SECRET');
  expectNoProblems();
});

test('a key in the path stays out of the link, which asks for it; Share puts it back when told to', async () => {
  const key = '0f8fad5bd9cb469fa16570867728950e';
  site.files = inFolder(`share/${key}`, FILES);
  const [whole, stored] = [key, 'KEY'].map((part) => `${site.url}share/${part}/tileset.json`);
  page = await session.open(`app:?strategy=fitted&tiles=${stored}`, { ...SIZE, prepare: reduceMotion });
  await page.waitForSelector('#question ::-p-text(Paste the whole address)');
  await press(page, 'Fetch it');
  await page.waitForSelector('#question [role=alert]');
  expect(site.requests).toEqual([]);
  await page.locator('#question input').fill(whole);
  await press(page, 'Fetch it');
  await opened(stored);

  await press(page, 'Share');
  await page.waitForSelector('#share');
  const offered = () => page.$$eval('#share [readonly]', (fields) => fields.map(({ value }) => value));
  expect([page.url(), ...(await offered())].join()).not.toContain(key);
  await page.click('#share [name=key]');
  const [link, iframe] = await offered();
  expect(new URL(link).searchParams.get('tiles')).toEqual(whole);
  expect(iframe.includes(key)).toBe(true);
  expect(page.url().includes(key)).toBe(false);
});

describe('with a tileset open', () => {
  let shared;
  beforeAll(async () => {
    shared = await session.open('app:?view=deep-space&strategy=fitted', { ...SIZE, prepare: reduceMotion });
  });
  beforeEach(async () => {
    page = shared;
    await setState(page, { strategy: ['fitted'], layout: 'single', overlay: 'none' });
    const address = `${site.url}tileset.json`;
    if ((await stateOf(page)).tiles !== address) await paste(`${address}?key=SECRET`);
    await opened(address);
    // The long lens keeps the planet around it out of the picture, and the tests quick.
    await typeInto(page, 'Distance', '205 km');
    await page.focus('#canvas');
    await idle(page);
  });
  afterEach(expectNoProblems);

  test('the distance control, a wipe, the read-out and an overlay work on it', async () => {
    await page.keyboard.press('l');
    await idle(page);
    const percents = await page.$$eval('#panes output', (nodes) =>
      nodes.map(({ textContent }) => parseFloat(textContent)),
    );
    expect(percents[0]).toBeLessThanOrEqual(5);
    expect(percents[1]).toBeGreaterThan(5);
    const picture = await canvasOf(page);
    expect(shareOf(part(picture, [0, 0, 0.5, 1]), isGreen)).toBeGreaterThan(0.15);
    expect(shareOf(part(picture, [0.5, 0, 1, 1]), isGreen)).toBeLessThanOrEqual(0.15);
    await page.mouse.click(340, 280);
    await page.waitForSelector('#finding:not([hidden])');
    expect(await textOf(page, '#finding')).toMatch(
      /Right · fitted.*part 0 in a.glb, at 205 km.*part 1 in a.glb/,
    );

    // The ramp covers both the tileset and the planet behind it.
    await page.keyboard.press('o');
    await idle(page);
    const ramp = part(await canvasOf(page), [0, 0, 0.5, 1]);
    expect([shareOf(ramp, isGreen), shareOf(ramp, (r, g, b) => r + g + b === 0)]).toEqual([0, 0]);
  });

  test('a saved PNG has its notices and no key, and its link gives the same frame', async () => {
    const [before, link] = [await canvasOf(page), page.url()];
    const saved = readFileSync(await downloadOf(page, () => page.keyboard.press('p')));
    expect(saved.includes(site.host)).toBe(true);
    expect(saved.includes('SECRET')).toBe(false);
    const band = part(decode(saved), [0, before.height / decode(saved).height, 1, 1]);
    expect(shareOf(band, (r) => r > 100)).toBeGreaterThan(0.002);

    await page.goto(link);
    await page.waitForSelector('#question');
    await press(page, 'Fetch it');
    await opened(`${site.url}tileset.json`);
    expect(isSame(await canvasOf(page), before)).toBe(true);
  });

  test.each([
    ['a 404', 'gone.json', /"gone.json" could not be fetched: .* answered 404/],
    ['a CORS refusal', 'private.json', /does not let other pages read it \(CORS\)/],
    ['a time-out', 'slow.json', /timed out/],
    ['a page that is no tileset', 'page.json', /is not a 3D Tiles tileset/],
    ['a tileset that includes itself', 'self.json', /"self.json" includes itself\./],
    ['two that include each other', 'one.json', /"one.json" includes itself, through "two.json"/],
  ])('%s is explained, and the scene stays', async (_, name, message) => {
    const including = (uri) => tileset({ content: { uri: 'tuiles é/a.glb' }, children: [leaf(uri)] });
    site.files = {
      ...FILES,
      'private.json': FILES['tileset.json'],
      'page.json': '<html>',
      'self.json': including('./self.json'),
      'one.json': including('two.json'),
      'two.json': including('one.json'),
    };
    site.before = ({ url }, response) => {
      if (url.includes('private')) response.removeHeader('Access-Control-Allow-Origin');
      return url.includes('slow');
    };
    const [before, state] = [await canvasOf(page), await stateOf(page)];
    await paste(`${site.url}${name}?token=SECRET`);
    expect(await messageOn(page)).toMatch(message);
    expect(await messageOn(page)).not.toContain('SECRET');
    await idle(page);
    expect(await stateOf(page)).toEqual(state);
    expect(isSame(await canvasOf(page), before)).toBe(true);
  });

  test('a dropped folder fetches nothing, reads nothing outside itself, and has its bad tiles named', async () => {
    const red = plate(100, [1, 0, 0], [0, 0, 1]);
    const uris = ['tuiles é/a.glb', '../outside.glb', `${site.url}red.glb`, 'missing.b3dm', 'up/outside.glb'];
    const root = scratch({
      ...inFolder('port', {
        ...FILES,
        'tileset.json': tileset({ children: uris.map((uri) => leaf(uri)) }, HARBOUR),
      }),
      'outside.glb': red,
    });
    symlinkSync(root, join(root, 'port/up'), 'junction');
    Object.assign(site, { requests: [], files: { 'red.glb': red } });
    await dropFromDisk(join(root, 'port'));
    await opened('port');
    expect(await messageOn(page)).toMatch(
      /outside.glb" was not read.*red.glb" was not fetched.*"missing.b3dm" is missing/,
    );
    expect(site.requests).toEqual([]);
    expect(await greenShare()).toBeGreaterThan(0.05);
  });

  test('a dropped zip opens; one with no place on Earth turns as a model does', async () => {
    await drop(page, {
      'pièce.zip': await zip(
        inFolder('in', { ...FILES, 'tileset.json': tileset(leaf('tuiles é/a.glb', box(50))) }),
      ),
    });
    await opened('pièce.zip');
    const [before, { camera }] = [await greenShare(), await stateOf(page)];
    await page.mouse.move(300, 250);
    await page.mouse.down();
    await page.mouse.move(300, 350, { steps: 2 });
    await page.mouse.up();
    await idle(page);
    expect(await stateOf(page)).toMatchObject({ camera, turn: [-30, 72] });
    expect(await greenShare()).toBeGreaterThan(1.3 * before);
  });

  test('an Earth-centred model can be shown in place', async () => {
    await drop(page, { 'quai.glb': earthCentred(HARBOUR, 'y') });
    expect(await messageOn(page)).toMatch(/Show in place/);
    await idle(page);
    expect((await stateOf(page)).camera.latitude).toBeCloseTo(44.4, 0);
    await (await control(page, 'Show in place')).click();
    await idle(page);
    expect((await stateOf(page)).camera.latitude).toBeCloseTo(HARBOUR[0], 1);
    expect([await greenShare(), page.url()]).toEqual([
      expect.toSatisfy((share) => share > 0.05),
      expect.stringContaining('place=true'),
    ]);
  });
});

describe('even in a view of the world, nothing buries a site', () => {
  let headless;
  beforeAll(async () => (headless = await sharedHeadlessApp(session)));

  test.each([
    ['under a mountain', [27.98, 86.92, 2000]],
    ['below the sea', [0, -150, -60]],
    ['in the middle of our city', [44.43, 8.795, 2]],
    ['under the clouds', [50.2542, -35.8183, 10]],
  ])('%s', async (_, place) => {
    site.files = { 'tileset.json': tileset(leaf('a.glb', box(400)), place), 'a.glb': plate(800, [0, 1, 0]) };
    await addTiles(headless, `${site.url}tileset.json`);
    const link = `view=airliner&tiles=x&camera=${place[0]},${place[1]},12000,0,-90&fov=1.5`;
    expect(shareOf(await draw(headless, link, 'fitted', [240, 135]), isGreen)).toBe(1);
  });
});
