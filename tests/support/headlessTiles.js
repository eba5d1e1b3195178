import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { canvasOf } from './pictures.js';
import { addTiles, sharedHeadlessApp } from './headless.js';
import { serveTiles } from './tilesets.js';

export const TILES_SIZE = [240, 135];
/** From straight above, with north at the top. */
export const ABOVE = 'turn=0,90';

/** For the tests of one suite: a server of tiles, and capture.html to show them. The page may log no error of its own. */
export function useTilesets(session) {
  let page, site;
  beforeAll(async () => {
    site = await serveTiles();
    page = await sharedHeadlessApp(session);
  });
  beforeEach(() => void Object.assign(site, { before: null, requests: [] }));
  afterEach(() =>
    expect(page.problems.splice(0).filter((problem) => !/Failed to load resource/.test(problem))).toEqual([]),
  );
  afterAll(() => site.close());

  async function open(files) {
    site.files = files;
    await addTiles(page, `${site.url}tileset.json`);
  }

  /** Frames the tileset, unless `more` has a camera. Returns the picture and the figures of the last strategy. */
  async function show(more = ABOVE, { distance = null, strategies = ['fitted'] } = {}) {
    const scores = await page.evaluate(
      async (query, away, specs, width, height) => {
        const { headless } = window;
        const { camera: at, fov, turn } = headless.frameContent(query, width / height, away);
        const aim = `camera=${[at.latitude, at.longitude, at.altitude, at.heading, at.pitch]}&fov=${fov}&turn=${turn}`;
        const view = await headless.open(
          query.includes('camera') ? query : `${query.replace(/&turn=[^&]*/, '')}&${aim}`,
          specs,
          width,
          height,
        );
        const judged = await view.scoresAt(0);
        headless.engine.painter.draw(view.description(specs.at(-1)));
        return judged.map(({ wrong, coverage }) => ({ wrong, coverage }));
      },
      `tiles=x&${more}`,
      distance,
      strategies,
      ...TILES_SIZE,
    );
    const report = await page.evaluate(() => window.headless.tilesReport());
    return { ...report, ...scores.at(-1), scores, picture: await canvasOf(page) };
  }

  return { open, show, current: () => ({ page, site }) };
}
