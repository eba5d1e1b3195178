import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { VIEWS } from '../../../src/app/camera/views.ts';
import { STEPS } from '../../../src/app/page/lesson/steps.ts';
import { textOf, useBrowser } from '../../support/browser.js';
import {
  clearMessages,
  control,
  DESKTOP,
  downloadOf,
  drag,
  goTo,
  idle,
  messageOn,
  openLink,
  press,
  skipWarmUp,
  stateOf,
  typeInto,
} from '../../support/page.js';
import { canvasOf, colourCount, decode, difference, isSame } from '../../support/pictures.js';

const session = useBrowser();

describe('on a desktop', () => {
  let page, requests;
  beforeAll(async () => {
    const urls = [];
    page = await session.open('app:?view=low-orbit', {
      ...DESKTOP,
      prepare: (fresh) => fresh.on('request', (request) => urls.push(request.url())),
    });
    await skipWarmUp(page);
    await idle(page);
    requests = [...urls];
  });
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));

  test('the first load is under 300 KB of gzipped script, all from its own server', () => {
    const scripts = [...new Set(requests.filter((url) => url.endsWith('.js')))];
    expect(requests.filter((url) => !/^(data:|blob:|http:\/\/127\.0\.0\.1:)/.test(url))).toEqual([]);
    expect(scripts.join()).toMatch(/builder\.worker/);
    expect(scripts.join()).not.toMatch(/Lab|Panel|Referee|classifier|pixelCard|loadModel/);
    expect(
      scripts.reduce(
        (sum, url) => sum + gzipSync(readFileSync(`dist/app${new URL(url).pathname}`)).length,
        0,
      ),
    ).toBeLessThan(300e3);
  });

  test('one key makes z-fighting come, and another makes it go', async () => {
    await goTo(page, 'view=low-orbit');
    const clean = await canvasOf(page);
    await page.keyboard.press('1');
    await idle(page);
    expect(difference(clean, await canvasOf(page))).toBeGreaterThan(0.05);
    expect(await textOf(page, '#hud')).toMatch(/400 km.*standard.*\d ms/s);
    await page.keyboard.press('2');
    await idle(page);
    expect(isSame(clean, await canvasOf(page))).toBe(true);
    expect(await textOf(page, '#hud-strategy')).toMatch(/reversed-float.*(clip-control|frag-depth)/);
  });

  test('nothing in flight waits on readPixels', async () => {
    await goTo(page, 'view=deep-space');
    await page.keyboard.down('ArrowLeft');
    const reads = await page.evaluate(async () => {
      const { engine, loop } = window.planetDepth;
      const gl = engine.gpu.renderer.getContext();
      let count = 0;
      gl.readPixels = (...args) => (count++, Object.getPrototypeOf(gl).readPixels.apply(gl, args));
      for (const last = loop.frames + 10; loop.frames < last;) await new Promise(requestAnimationFrame);
      delete gl.readPixels;
      return count;
    });
    await page.keyboard.up('ArrowLeft');
    expect(reads).toBe(0);
  });

  test('a link to it unfolds with a title and a picture of the size that it states', async () => {
    const card = await page.evaluate(async () => {
      const tag = (name) => document.querySelector(`meta[property="og:${name}"]`).content;
      const { width, height } = await createImageBitmap(await (await fetch(tag('image'))).blob());
      return {
        title: tag('title'),
        size: [width, height],
        stated: [+tag('image:width'), +tag('image:height')],
      };
    });
    expect(card).toEqual({
      title: expect.stringContaining('planet-depth'),
      size: card.stated,
      stated: [1200, 630],
    });
  });

  test('the panel edits through the schema', async () => {
    await goTo(page, 'view=telescope');
    await (await control(page, 'Strategy')).select('fragment-log');
    await (await control(page, 'Format')).select('d16');
    await (await control(page, 'Curve')).select('kemen');
    await typeInto(page, 'Scale, c', '0.001');
    await typeInto(page, 'Near', '2 ft');
    await typeInto(page, 'Lens', '0.02');
    await typeInto(page, 'Far', '1,500');
    expect(await textOf(page, '#refusal')).toMatch(/1500 or 1\.500/);
    await idle(page);
    expect(new URL(page.url()).search).toBe(
      '?view=telescope&strategy=fragment-log:d16:curve=kemen:c=0.001&fov=0.02&near=0.6096',
    );
    await (await control(page, 'Curve')).select('outerra');
    expect((await stateOf(page)).strategy).toEqual(['fragment-log:d16:curve=outerra']);
    expect(await page.$('#refusal')).toBe(null);
  });

  test('dragging near past far gives one message, under its slider, which goes when near is good again', async () => {
    await goTo(page, 'view=low-orbit');
    await typeInto(page, 'Far', '1,000 km');
    await typeInto(page, 'Far', '100 m');
    const slider = await page.$('::-p-xpath(//*[text()="Near slider"]/..//*[@class="lil-slider"])');
    await slider.scrollIntoView();
    const { x, y, width, height } = await slider.boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width, y + height / 2, { steps: 8 });
    expect(await page.$eval('#refusal', (node) => node.previousElementSibling.textContent)).toBe(
      'Near slider',
    );
    expect(await page.$$eval('#refusal, #messages p', (all) => all.map((node) => node.textContent))).toEqual([
      expect.stringMatching(/near/i),
    ]);
    await page.mouse.move(x + width / 4, y + height / 2);
    await page.mouse.up();
    expect(await page.$('#refusal')).toBe(null);
    await idle(page);
    expect(await textOf(page, '#hud div:not([hidden]) #hud-far')).toBe('100 m');
  });

  test('? lists the keys', async () => {
    await goTo(page, 'view=telescope');
    await page.keyboard.type('?');
    expect(await textOf(page, 'dialog[open]')).toMatch(/vertex-log.*W A S D.*Tour/s);
    await page.keyboard.press('Escape');
    expect(await textOf(page, '#caption')).toContain(VIEWS.telescope.lookFor);
  });

  test('Share copies the link, or an iframe in which a name stays text', async () => {
    const name = '"><img src=x>&amp;.glb';
    await openLink(page, `view=telescope&strategy=fitted&model=${encodeURIComponent(name)}`);
    await clearMessages(page);
    await page.evaluate(() => (navigator.clipboard.writeText = async (text) => (window.copied = text)));
    await press(page, 'Share');
    await page.waitForSelector('#share[open]');
    await press(page, 'Copy link');
    const link = await page.evaluate(() => window.copied);
    expect(Object.fromEntries(new URL(link).searchParams)).toEqual({
      view: 'telescope',
      strategy: 'fitted',
      model: name,
    });
    await press(page, 'Copy iframe');
    const pasted = await page.evaluate(() => {
      const { body } = new DOMParser().parseFromString(window.copied, 'text/html');
      return [...body.querySelectorAll('*')].map(({ localName, src }) => [localName, src]);
    });
    expect(pasted).toEqual([['iframe', `${link}&embed=true`]]);
    await page.keyboard.press('Escape');
  });

  test('a wipe shows each strategy’s own picture on its side of a divider that drags', async () => {
    const pictures = [];
    for (const strategy of ['standard', 'fitted'])
      pictures.push(await goTo(page, `view=telescope&strategy=${strategy}`).then(() => canvasOf(page)));
    await goTo(page, 'view=telescope&strategy=standard&strategy=fitted&layout=wipe');
    await drag(page, [450, 200], [270, 200]);
    await idle(page);
    expect(page.url()).toContain('wipe=0.3');
    const wiped = await canvasOf(page);
    expect(
      wiped.data.every((value, i) => value === pictures[Number((i >> 2) % DESKTOP.width >= 270)].data[i]),
    ).toBe(true);
    expect(await textOf(page, '#panes')).toMatch(/standard\d\d\.\d% wrongfitted0(\.00\d+)?% wrong/);
  });

  test('a click names the two surfaces, their gap and the step', async () => {
    await goTo(page, 'view=telescope&strategy=standard');
    await page.mouse.click(330, 270);
    await page.waitForSelector('#finding:not([hidden])');
    expect(await textOf(page, '#finding')).toMatch(
      /Wrong order.*10 cm deck, at 205 km.*plinth.*True gap12\.\d cm.*Depth step\d+ km/s,
    );
  });

  test('the lesson opens with its words and its diagram, and a later step has code', async () => {
    await openLink(page, 'lesson=1');
    await page.waitForSelector('#lesson .diagram .tick');
    expect(await textOf(page, '#lesson h2')).toContain(STEPS[0].title);
    expect(await textOf(page, '#lesson figcaption')).toMatch(/both round to \d+, so they fight/);
    await openLink(page, 'lesson=11');
    expect(await textOf(page, '#lesson pre')).toContain("strategy: 'reversed-float'");
  });

  test('the chart reads out, follows near and bits, exports, and takes the probe’s points', async () => {
    await goTo(page, 'view=telescope&strategy=fragment-log&chart=relative&bits=16&near=1');
    const plot = await page.waitForSelector('.u-over');
    await plot.hover();
    await page.waitForSelector('.u-value::-p-text(2.8e-4)');
    await typeInto(page, 'Near', '10 km');
    await plot.dispose();
    await page.hover('.u-over');
    await page.waitForSelector('.u-value::-p-text(1.4e-4)');
    await press(page, 'Probe this GPU');
    await page.waitForSelector('::-p-text(Dots are the smallest gap)');

    const [heading, ...rows] = readFileSync(await downloadOf(page, () => press(page, 'CSV')), 'utf8')
      .trim()
      .split('\r\n')
      .map((row) => row.split(','));
    const saw = rows
      .map((row) =>
        Number(row[heading.findIndex((name) => name.startsWith('reversed-float step / distance'))]),
      )
      .filter(Boolean);
    expect(saw.filter((step, i) => step < 0.6 * saw[i - 1]).length).toBeGreaterThan(10);
    expect(
      colourCount(
        decode(readFileSync(await downloadOf(page, () => page.click('#lab button::-p-text(PNG)')))),
      ),
    ).toBeGreaterThan(50);
  });
});

test('a bad link is explained, as text, and the rest of it is kept', async () => {
  const page = await session.open('app:?view=deep-space&strategy=<img src=x>&near=-1&far=3e8');
  expect(await messageOn(page)).toMatch(/near "-1".*Unknown strategy "<img src=x>"\. Choose from: standard/s);
  expect(await page.$('img')).toBeNull();
  expect(await stateOf(page)).toMatchObject({ view: 'deep-space', near: 0.1, far: 3e8 });
});

test('without WebGL2 there is a readable message', async () => {
  const prepare = (page) =>
    page.evaluateOnNewDocument(() => (HTMLCanvasElement.prototype.getContext = () => null));
  const page = await session.open('app:', { prepare });
  expect(await textOf(page, 'body')).toMatch(/^planet-depth needs WebGL2/);
});
