import { canvasOf } from './pictures.js';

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
