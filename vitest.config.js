import { defineConfig } from 'vitest/config';

/** Without isolation, the files that a worker runs share its browsers and its loaded planet. */
const inBrowsers = {
  isolate: false,
  environment: './tests/support/environment.js',
  globalSetup: 'tests/support/globalSetup.js',
  testTimeout: 600e3,
  hookTimeout: 600e3,
};

/** It runs two doctors at once, on pages that must load within `--wait`, so no other file runs beside it. */
const DOCTOR = 'tests/slow/doctor.test.js';

export default defineConfig({
  test: {
    // One draws while the other waits or compiles shaders. A third would only load the planet once more.
    maxWorkers: 2,
    projects: [
      { test: { name: 'unit', include: ['tests/unit/*.test.js'], testTimeout: 60e3 } },
      { test: { name: 'browser', include: ['tests/browser/*.test.js'], ...inBrowsers } },
      { test: { name: 'slow', include: ['tests/slow/*.test.js'], exclude: [DOCTOR], ...inBrowsers } },
      { test: { name: 'slow-alone', include: [DOCTOR], sequence: { groupOrder: 1 }, ...inBrowsers } },
    ],
  },
});
