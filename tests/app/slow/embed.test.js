import { afterEach, describe, expect, onTestFinished, test } from 'vitest';
import { serveFolder } from '../../../src/cli/serve.ts';
import { useBrowser } from '../../support/browser.js';
import { scratch } from '../../support/cli.js';
import { drag, idle, reduceMotion, skipWarmUp, stateOf } from '../../support/page.js';

const session = useBrowser();
const WIPE = '?view=blueprint&strategy=standard&strategy=fitted&layout=wipe';
const HOST =
  '<link rel="icon" href="data:,"><body style="margin: 0; height: 5000px"><iframe width="700" height="400" style="border: 0"></iframe>';
const SOON = { timeout: 30e3 };

/** A coarse canvas is far quicker to draw. */
const coarsen = (page) =>
  page.evaluateOnNewDocument(() => Object.defineProperty(window, 'devicePixelRatio', { value: 0.25 }));

const framesPass = (page) =>
  page.evaluate(async () => {
    for (let i = 0; i < 10; i++) await new Promise(requestAnimationFrame);
  });

describe('in a long page of another origin', () => {
  let page;
  afterEach(() => expect(page.problems).toEqual([]));

  async function embed(link) {
    const [app, host] = [await serveFolder('dist/app'), await serveFolder(scratch({ 'index.html': HOST }))];
    onTestFinished(() => [app, host].forEach((site) => site.close()));
    page = await session.open(host.url, { width: 800, height: 500, hasTouch: true, prepare: coarsen });
    await page.$eval('iframe', (iframe, src) => (iframe.src = src), `${app.url}${link}&embed=true`);
    const figure = await page.waitForFrame((frame) => frame.url().startsWith(app.url));
    await figure.waitForFunction(() => window.planetDepth);
    await skipWarmUp(figure);
    return figure;
  }

  const scrolled = () => page.evaluate(() => scrollY);
  async function expectToScroll(action) {
    await action();
    await expect.poll(scrolled, SOON).toBeGreaterThan(0);
    // The scroll may glide on.
    await expect
      .poll(async () => {
        await page.evaluate(() => scrollTo(0, 0));
        await framesPass(page);
        return scrolled();
      }, SOON)
      .toBe(0);
  }
  async function wheelAt(x, y) {
    await page.mouse.move(x, y);
    await page.mouse.wheel({ deltaY: 100 });
  }
  async function swipeUpFrom(x, y) {
    const touch = await page.touchscreen.touchStart(x, y);
    for (const up of [30, 60, 61]) await touch.move(x, y - up);
    await touch.end();
  }
  const controlsOf = (figure) =>
    figure.$$eval('button, a', (all) =>
      all.filter((each) => each.checkVisibility()).map((each) => each.textContent),
    );

  test('the wheel, a finger and the keys scroll the page until the reader clicks, and again after Esc', async () => {
    const figure = await embed(WIPE);
    await idle(figure);
    expect(await controlsOf(figure)).toEqual(['Click to explore', 'Full page ↗']);
    await drag(page, [350, 100], [210, 100]);
    const before = await stateOf(figure);
    expect(before.wipe).toBe(0.3);
    await expectToScroll(() => page.keyboard.press('ArrowDown'));
    for (const x of [500, 210]) {
      await expectToScroll(() => wheelAt(x, 300));
      await expectToScroll(() => swipeUpFrom(x, 300));
    }
    expect(await stateOf(figure)).toEqual(before);

    await page.mouse.click(500, 300);
    await wheelAt(500, 300);
    await expect.poll(async () => (await stateOf(figure)).fov, SOON).toBeGreaterThan(before.fov);
    await swipeUpFrom(500, 300);
    await expect.poll(async () => (await stateOf(figure)).turn, SOON).not.toEqual(before.turn);
    expect(await scrolled()).toBe(0);
    await page.keyboard.press('Escape');
    await expectToScroll(() => wheelAt(500, 300));

    await idle(figure);
    const fullPage = await figure.$eval('#full-page', (link) => link.href);
    expect(fullPage).toContain('wipe=0.3');
    expect(await figure.evaluate(() => location.href)).toBe(`${fullPage}&embed=true`);
  });

  test('a lesson’s step shows its diagram, leads to no other, and is not drawn off screen', async () => {
    const figure = await embed('?lesson=12');
    await figure.waitForSelector('#lesson .diagram .tick');
    const captionEnd = await figure.$eval(
      '#lesson figcaption',
      (node) => node.getBoundingClientRect().bottom,
    );
    expect(captionEnd).toBeLessThan(await figure.$eval('#lesson .try', (node) => node.offsetTop));
    await expectToScroll(() => wheelAt(550, 200));
    const entries = await page.evaluate(() => history.length);
    await page.mouse.click(100, 100);
    for (const key of ['ArrowLeft', 'h', 'Escape']) await page.keyboard.press(key);
    expect((await stateOf(figure)).lesson).toBe(12);
    await figure.click('#lesson .replay');
    expect(await page.evaluate(() => history.length)).toBe(entries);

    // Some browsers stop an unseen frame's animation frames by themselves. This one is to go on getting them.
    await figure.evaluate(() => (window.requestAnimationFrame = (task) => setTimeout(task, 16)));
    const frames = () => figure.evaluate(() => window.planetDepth.loop.frames);
    await framesPass(page);
    await page.evaluate(() => scrollTo(0, 2000));
    await figure.waitForFunction(() => document.body.dataset.input === 'host', { polling: 50 });
    const drawn = await frames();
    await figure.evaluate(() => window.planetDepth.loop.repaint());
    await framesPass(figure);
    expect(await frames()).toBe(drawn);
    await page.evaluate(() => scrollTo(0, 0));
    await expect.poll(frames, SOON).toBeGreaterThan(drawn);
  });
});

test.each([
  ['starts the tour, which Share passes on', false],
  ['leaves the camera still under reduced motion', true],
])('tour=true %s', async (_, isReduced) => {
  const prepare = (page) => Promise.all([coarsen(page), isReduced && reduceMotion(page)]);
  const page = await session.open('app:?view=blueprint&tour=true', { prepare });
  expect(await page.evaluate(() => window.planetDepth.tour.isPlaying)).toBe(!isReduced);
  await page.keyboard.press('u');
  const field = await page.waitForSelector('#share input');
  expect(new URL(await field.evaluate(({ value }) => value)).search).toBe(
    isReduced ? '?view=blueprint&strategy=reversed-float' : '?view=street&strategy=reversed-float&tour=true',
  );
});
