import { STRATEGY_NAMES } from '../../src/library/strategies/index.ts';
import { canvasOf, difference } from './pictures.js';

/** capture.html, as earlier tests have warmed it, but without their model or tileset. */
export async function sharedHeadlessApp(session) {
  const page = await session.openShared('app:capture.html');
  await page.evaluate(() => window.headless.engine.world.streamer.started);
  await page.evaluate(() => (window.headless.engine.autoQuality = 'low'));
  await removeContent(page);
  return page;
}

export const removeContent = (page) =>
  page.evaluate(() => {
    window.drawnFrame = null;
    window.headless.engine.content.replace(null);
  });

export const addTiles = (page, url) => page.evaluate((address) => window.headless.addTiles(address), url);

/** Draws a link on capture.html, fully loaded, and returns the picture. The page keeps the frame description as `drawnFrame`. */
export async function draw(page, link, strategy, [width, height] = [640, 360]) {
  await page.evaluate(
    async (query, spec, ...size) => {
      const { headless } = window;
      const view = await headless.open(query, [spec], ...size);
      window.drawnFrame = view.description(spec);
      headless.engine.painter.draw(window.drawnFrame);
    },
    link,
    strategy,
    width,
    height,
  );
  return canvasOf(page);
}

/** The share of a link's pixels that differ between two strategies. */
export const between = async (page, link, a, b) =>
  difference(await draw(page, link, a), await draw(page, link, b));

/** Scores against ground truth at 640×360, by strategy. */
export function score(page, link, strategies) {
  return page.evaluate(
    async (query, specs) => {
      const view = await window.headless.open(query, specs, 640, 360);
      const scores = await view.scoresAt(0);
      return Object.fromEntries(
        scores.map((each, i) => [specs[i], { ...each, verdicts: null, winners: null }]),
      );
    },
    link,
    strategies,
  );
}

const scoresByView = {};

/** The scores of a view on the default driver, by strategy. They are kept, since several tests ask about each view. */
export function scoresIn(page, view) {
  const extra =
    { 'low-orbit': ['standard:d16', 'fragment-log:d16'], 'far-telescope': ['w-buffer:d32f'] }[view] ?? [];
  const names =
    view === 'floodlight' ? ['standard', 'fragment-log', 'reversed-float', 'fitted'] : STRATEGY_NAMES;
  return (scoresByView[view] ??= score(page, `view=${view}`, [...names, ...extra]));
}

/** Intel and AMD Macs store `d16` as a float, where it does not fail as 16 bits do. */
export const hasTrueD16 = async (page) =>
  !(await page.evaluate(() => window.headless.deviceReport())).storedAs.d16;
