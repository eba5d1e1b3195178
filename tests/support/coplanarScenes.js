import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { SCENES } from '../library/pages/coplanarScenes/index.js';
import { SIDE } from '../library/pages/rig.js';
import { PIXEL_DRIVERS, useBrowser } from './browser.js';

/** Of 128×128. They lie along outlines, where another depth curve may settle a pixel the other way, so they grow with the side. */
const STRAY_PIXELS = 8;
/** A fight must be this many times the strays, or its cure would prove little. */
const CLEAR_FIGHT = 3;

/** A folder, which gets a PNG and the counts of each scene that is run. */
const PICTURES = process.env.PLANET_DEPTH_PICTURES;

/** The strategy that a scene is made for. */
export const specOf = ({ spec = 'reversed-float' }) => spec;

function save(title, { sheet, ...counts }) {
  const path = join(PICTURES, title.replace(/\W+/g, '-'));
  mkdirSync(PICTURES, { recursive: true });
  writeFileSync(`${path}.png`, sheet.split(',')[1], 'base64');
  writeFileSync(`${path}.json`, JSON.stringify(counts));
}

function expectRight(scene, spec, { off, on, leaked, warnings, hasStockCalls, glError }) {
  const { fights, excuse, size = [SIDE, SIDE], strayPixels = STRAY_PIXELS } = scene;
  const strays = (strayPixels * size[1]) / SIDE;
  const worst = (counts) => Math.max(...counts.map((count, frame) => count - leaked[frame]));
  if (!fights) expect(worst(off), 'the scene must be right with the switch off').toBeLessThanOrEqual(strays);
  // Under another strategy, rounding may happen to favour the later face.
  if (fights && spec === specOf(scene))
    expect(worst(off), 'the scene must fight with the switch off').toBeGreaterThan(CLEAR_FIGHT * strays);

  expect({ hasStockCalls, glError }).toEqual({ hasStockCalls: true, glError: 0 });
  expect(warnings.filter((warning) => !excuse?.test(warning))).toEqual([]);
  const isExcused = warnings.length > 0;
  if (!isExcused)
    expect(worst(on), `wrong pixels by frame: ${on}; stock leaks ${leaked}`).toBeLessThanOrEqual(strays);
}

/** A test on each driver of each `{ name, spec }`. */
export function testCoplanarScenes(trials) {
  describe.each(PIXEL_DRIVERS)('on %s, the coplanar switch gives the right picture', (driver) => {
    const session = useBrowser(driver);
    let page;
    beforeAll(async () => void (page = await session.open('pages:library.html')));

    test.each(trials.map(({ name, spec }) => [name, spec]))('%s, under %s', async (name, spec) => {
      const settings = { wantsSheet: Boolean(PICTURES) };
      const result = await page.evaluate(
        (...args) => window.compareCoplanarScene(...args),
        name,
        spec,
        settings,
      );
      if (PICTURES) save(`${driver} ${name} ${spec}`, result);
      expect(page.problems.splice(0)).toEqual([]);
      expectRight(SCENES[name], spec, result);
    });
  });
}
