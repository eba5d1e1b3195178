import { STRATEGY_NAMES } from '../../src/depth/strategies/index.ts';
import { canvasOf, difference } from './pictures.js';

/** capture.html, as earlier tests have warmed it, but without their model or tileset. */
export async function sharedStudio(session) {
  const page = await session.openShared('app:capture.html');
  await page.evaluate(() => window.studio.stage.world.started);
  await removeContent(page);
  return page;
}

export const removeContent = (page) =>
  page.evaluate(() => {
    const { stage } = window.studio;
    if (stage.world.content) stage.setModel(null);
  });

export const addTiles = (page, url) => page.evaluate((address) => window.studio.addTiles(address), url);

/** Draws a link on capture.html, fully loaded, and returns the picture. */
export async function draw(page, link, strategy, [width, height] = [640, 360]) {
  await page.evaluate(
    async (query, spec, ...size) => {
      const { studio } = window;
      await studio.open(query, [spec], ...size);
      studio.stage.draw(studio.shot(spec, studio.state.overlay));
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
      const { studio } = window;
      await studio.open(query, specs, 640, 360);
      await studio.measure(0);
      return Object.fromEntries(studio.frames[0].map((each, i) => [specs[i], { ...each, verdicts: null }]));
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
