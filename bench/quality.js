// Times `high` against `low`, and the main thread during the tour.
import { join } from 'node:path';
import { loadSource } from '../scripts/loadSource.js';
import { root } from '../scripts/sources.js';
import { byTurns, DRAWN, LOADED, openPage, prepareFrames, SIZE, timeLoad } from './against.js';

const LEVELS = { ours: 'high', peer: 'low' };
/** A load takes seconds, so it gets no more rounds than this. */
const MAX_LOADS = 3;
/** One frame of a 60 Hz screen. */
const FRAME_BUDGET_MS = 16;

/** Runs in the page. Without draws, clears and copies, a software driver stands in for a fast GPU. */
function stubDraws() {
  const gl = window.WebGL2RenderingContext.prototype;
  for (const name of Object.keys(gl))
    if (/^(draw(Arrays|Elements)|clear$|clearBuffer|blitFramebuffer)/.test(name)) gl[name] = () => {};
}

/** Runs in the page. Starts the tour, and resolves to the milliseconds that its frames took in JavaScript. */
async function timeTour(seconds) {
  const { requestAnimationFrame } = window;
  const byFrame = new Map();
  window.requestAnimationFrame = (callback) =>
    requestAnimationFrame((now) => {
      const start = performance.now();
      callback(now);
      byFrame.set(now, (byFrame.get(now) ?? 0) + performance.now() - start);
    });
  window.planetDepth.tour.toggle();
  await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
  return [...byFrame.values()];
}

export async function raceQualities(browser, rounds) {
  const { serveFolder } = await loadSource('cli/serve.ts');
  const { CLIMB_SECONDS } = await loadSource('app/camera/tour.ts');
  const site = await serveFolder(join(root, 'dist/app'));
  const races = {};
  try {
    const pages = {};
    for (const side of Object.keys(LEVELS)) pages[side] = await openPage(browser, `${site.url}capture.html`);
    const frame = (side) => pages[side].page.evaluate(() => window.timeFrame());
    for (const view of DRAWN) {
      for (const [side, { page }] of Object.entries(pages))
        await page.evaluate(prepareFrames, `view=${view}&quality=${LEVELS[side]}`, SIZE);
      await byTurns(2, frame);
      races[`highVsLow/${view}`] = await byTurns(rounds, frame);
    }
    for (const { close } of Object.values(pages)) await close();

    for (const view of LOADED) {
      races[`highLoadVsLow/${view}`] = await byTurns(Math.min(rounds, MAX_LOADS), (side) =>
        timeLoad(browser, `${site.url}?view=${view}&quality=${LEVELS[side]}`, stubDraws),
      );
    }

    const { page, close } = await openPage(browser, `${site.url}?view=street&quality=high`, stubDraws);
    await page.waitForFunction(() => window.planetDepth?.loop.isAtRest, { polling: 50, timeout: 0 });
    const times = (await page.evaluate(timeTour, CLIMB_SECONDS)).sort((a, b) => a - b);
    races.tourSlowestHundredth = { ours: [times[Math.floor(0.99 * times.length)]], peer: [FRAME_BUDGET_MS] };
    await close();
    return races;
  } finally {
    site.close();
  }
}
