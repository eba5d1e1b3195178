import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach } from 'vitest';
import { root } from '../../scripts/sources.js';
import { launch } from '../../src/cli/launch.ts';
import { serveFolder } from '../../src/cli/serve.ts';

/*
 * Two workers run the test files. Each keeps one browser for each driver from file to file.
 *
 * - Test logic in tests/unit, with no browser.
 * - For a scene that the library must draw as stock three.js does, add a case to tests/library/pages/cases.js.
 * - For the coplanar rule, add a scene to tests/library/pages/coplanarScenes. PLANET_DEPTH_PICTURES=DIR saves each.
 * - For a picture or a figure, use `sharedHeadlessApp`. That page stays open, so undo whatever you change on it.
 * - For the interface, use `goTo` on the open app of page.test.js. On a new page, call `skipWarmUp`.
 * - For the command line, use `cli` with a small --model and --size.
 *
 * A test sets up all that it needs, so it passes alone and under --sequence.shuffle. Repeat it on PIXEL_DRIVERS
 * only if the driver could change its result. Wait for a state, and assert nothing about speed. A test that takes
 * more than a few seconds belongs in tests/slow.
 */

const LAUNCH_OPTIONS = {
  auto: {},
  gpu: { gl: 'gpu' },
  swiftshader: { gl: 'swiftshader' },
  llvmpipe: { gl: 'llvmpipe' },
  firefox: { browser: 'firefox' },
};
const SITE_FOLDERS = { app: 'dist/app', dist: 'dist', pages: '.cache/test-pages' };
const HARMLESS =
  /GPU stall|software WebGL|deprecated in Firefox|lazy initialization|is not supported and will be|WebGL context was lost|Depth texture comparison/;

/** A driver that is named here and cannot be started fails its tests; none is skipped. */
export const DRIVERS = (process.env.PLANET_DEPTH_DRIVERS || 'auto').split(',');

/** For slow suites: Firefox draws with the same Mesa as llvmpipe does. */
export const PIXEL_DRIVERS = DRIVERS.filter((driver) => driver !== 'firefox' || DRIVERS.length === 1);

const shared = new Map();

/** Makes a thing once for all the test files of this worker. environment.js closes it after the last. */
function share(name, make) {
  if (!shared.has(name)) {
    shared.set(
      name,
      make().then((thing) => (globalThis.closeAfterLastFile.push(thing), thing)),
    );
  }
  return shared.get(name);
}

async function urlOf(address) {
  const [, name, path] = /^(\w+):(.*)$/s.exec(address);
  if (!SITE_FOLDERS[name]) return address;
  const site = await share(`${name}:`, () => serveFolder(join(root, SITE_FOLDERS[name])));
  return site.url + path;
}

async function load(page, address, { width = 640, height = 360, prepare, ...viewport } = {}) {
  // See `lastCall` in src/common/callInPage.ts.
  const evaluate = page.evaluate.bind(page);
  page.evaluate = (task, ...values) =>
    evaluate(
      new Function(
        '...values',
        `return (window.lastCall = (${task})${typeof task === 'string' ? '' : '(...values)'});`,
      ),
      ...values,
    );
  page.problems = [];
  page.on('pageerror', (error) => page.problems.push(error.message));
  page.on('console', (message) => {
    if (['error', 'warn'].includes(message.type()) && !HARMLESS.test(message.text()))
      page.problems.push(message.text());
  });
  page.setDefaultTimeout(120e3);
  await page.setViewport({ width, height, ...viewport });
  await prepare?.(page);
  await page.goto(await urlOf(address));
  return page;
}

/** For the tests of one suite: the browser of this driver, which all suites share. */
export function useBrowser(driver = 'auto') {
  const pages = [];
  let browser, openBeforeTest;
  const closeFrom = async (first) => {
    for (const page of pages.splice(first)) if (!page.isClosed()) await page.close();
  };
  beforeAll(async () => {
    if (!LAUNCH_OPTIONS[driver])
      throw new Error(`Unknown driver "${driver}". Choose from: ${Object.keys(LAUNCH_OPTIONS).join(', ')}.`);
    browser = await share(driver, () => launch(LAUNCH_OPTIONS[driver]));
  });
  beforeEach(() => void (openBeforeTest = pages.length));
  afterEach(() => closeFrom(openBeforeTest));
  afterAll(() => closeFrom(0));
  return {
    /**
     * Opens `app:PATH`, `pages:PATH`, `dist:PATH` or a URL. Errors and warnings gather in `page.problems`.
     * The page is closed after the test that opened it, or else after the suite.
     */
    async open(address, options) {
      const page = await browser.newPage();
      pages.push(page);
      return load(page, address, options);
    },

    /** The same for a page that stays open, with all that it has loaded and compiled, for later suites. */
    async openShared(address) {
      const name = `${driver} ${address}`;
      const isNew = !shared.has(name);
      const page = await share(name, async () => load(await browser.newPage(), address));
      // What an earlier test logged is not this one's fault.
      if (!isNew) page.problems.length = 0;
      // A tab in the background gets no animation frames.
      await page.bringToFront();
      return page;
    },
  };
}

export const textOf = (page, selector) => page.$eval(selector, (node) => node.textContent);
