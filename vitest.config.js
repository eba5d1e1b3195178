import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // Software rasterisers use every core, so two browsers at once only slow each other down.
    fileParallelism: false,
    projects: [
      { test: { name: 'unit', include: ['tests/unit/*.test.js'], testTimeout: 60e3 } },
      {
        test: {
          name: 'browser',
          include: ['tests/browser/*.test.js'],
          globalSetup: 'tests/support/globalSetup.js',
          testTimeout: 600e3,
          hookTimeout: 300e3,
        },
      },
      {
        test: {
          name: 'slow',
          include: ['tests/slow/*.test.js'],
          globalSetup: 'tests/support/globalSetup.js',
          testTimeout: 600e3,
          hookTimeout: 600e3,
        },
      },
    ],
  },
});
