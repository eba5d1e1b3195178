import { defineConfig } from 'vitest/config';

/** Without isolation, the files that a worker runs share its browsers and its loaded planet. */
const inBrowsers = {
  isolate: false,
  environment: './tests/support/environment.js',
  globalSetup: 'tests/support/globalSetup.js',
  testTimeout: 600e3,
  hookTimeout: 600e3,
};

const slow = (...names) => names.map((name) => `tests/*/slow/${name}.test.js`);

/** Each runs two doctors at once, on pages that must load within `--wait`, so no other file runs beside it. */
const DOCTOR = slow('doctor', 'doctorReach');

/**
 * These short files take longest. Vitest starts projects in the order of their names, and large files before small
 * ones, so without a project of their own they would come last and leave one worker idle.
 */
const LONG = slow('libraryRandom', 'librarySweeps', 'package', 'spaceIdioms', 'webkit');

/** Puppeteer cannot drive Safari, and WebKit's own driver is packaged for Linux alone. */
const NOT_HERE = process.platform === 'linux' ? [] : slow('webkit');
if (NOT_HERE.length > 0) console.error(`${NOT_HERE} needs Linux, so it is not run here.`);

export default defineConfig({
  test: {
    // One draws while the other waits or compiles shaders. A third would only load the planet once more.
    maxWorkers: 2,
    projects: [
      { test: { name: 'unit', include: ['tests/*/unit/*.test.js'], testTimeout: 60e3 } },
      { test: { name: 'browser', include: ['tests/*/browser/*.test.js'], ...inBrowsers } },
      { test: { name: 'long', include: LONG, exclude: NOT_HERE, ...inBrowsers } },
      {
        test: {
          name: 'slow',
          include: ['tests/*/slow/*.test.js'],
          exclude: [...DOCTOR, ...LONG],
          ...inBrowsers,
        },
      },
      {
        test: {
          name: 'slow-alone',
          include: DOCTOR,
          maxWorkers: 1,
          sequence: { groupOrder: 1 },
          ...inBrowsers,
        },
      },
    ],
  },
});
