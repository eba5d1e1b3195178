import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { root } from '../../scripts/sources.js';
import { launch } from '../../src/cli/launch.ts';
import { serveFolder } from '../../src/cli/serve.ts';

const LAUNCH_OPTIONS = {
  auto: {},
  swiftshader: { gl: 'swiftshader' },
  llvmpipe: { gl: 'llvmpipe' },
  firefox: { browser: 'firefox' },
};

/** A driver that is named here and cannot be started fails its tests; none is skipped. */
export const DRIVERS = (process.env.PLANET_DEPTH_DRIVERS || 'auto').split(',');

/** For slow suites: Firefox draws with the same Mesa as llvmpipe does. */
export const PIXEL_DRIVERS = DRIVERS.filter((driver) => driver !== 'firefox' || DRIVERS.length === 1);

/** For the tests of one suite: a browser, and a server of the whole checkout's builds. */
export function useBrowser(driver = 'auto') {
  const sites = {};
  const session = {
    /** Opens `app:PATH`, `pages:PATH`, `dist:PATH` or a URL. Errors and warnings gather in `page.problems`. */
    async open(address, { width = 640, height = 360, prepare, ...viewport } = {}) {
      const [, site, path] = /^(\w+):(.*)$/s.exec(address);
      const page = await session.browser.newPage();
      // See `lastCall` in src/stage/studioMain.ts.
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
        const harmless =
          /GPU stall|software WebGL|deprecated in Firefox|lazy initialization|is not supported and will be|WebGL context was lost|Depth texture comparison/;
        if (['error', 'warn'].includes(message.type()) && !harmless.test(message.text()))
          page.problems.push(message.text());
      });
      page.setDefaultTimeout(120e3);
      await page.setViewport({ width, height, ...viewport });
      await prepare?.(page);
      await page.goto(sites[site] ? sites[site].url + path : address);
      return page;
    },
  };
  beforeAll(async () => {
    if (!LAUNCH_OPTIONS[driver])
      throw new Error(`Unknown driver "${driver}". Choose from: ${Object.keys(LAUNCH_OPTIONS).join(', ')}.`);
    for (const [name, folder] of Object.entries({
      app: 'dist/app',
      dist: 'dist',
      pages: '.cache/test-pages',
    })) {
      sites[name] = await serveFolder(join(root, folder));
    }
    session.browser = await launch(LAUNCH_OPTIONS[driver]);
  });
  afterAll(async () => {
    await session.browser?.close();
    for (const site of Object.values(sites)) site.close();
  });
  return session;
}

/** Waits until the app's picture, figures and address are final. */
export const idle = (page) => page.waitForFunction(() => window.planetDepth?.isIdle, { polling: 50 });

export const textOf = (page, selector) => page.$eval(selector, (node) => node.textContent);
