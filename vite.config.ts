import { defineConfig, type UserConfig } from 'vite';

/** `vite build --mode app|lib|cli`; scripts/build.js runs all three. */
const builds: Record<string, UserConfig> = {
  app: {
    base: './',
    worker: { format: 'es' },
    build: {
      outDir: 'dist/app',
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { input: ['index.html', 'capture.html'] },
    },
  },
  lib: {
    build: {
      outDir: 'dist/lib',
      lib: { entry: 'src/depth/index.ts', formats: ['es'], fileName: 'index' },
      rolldownOptions: { external: ['three'], output: { minify: true } },
    },
  },
  cli: {
    build: {
      outDir: 'dist/cli',
      ssr: 'src/cli/main.ts',
      target: 'node20',
      rolldownOptions: { output: { chunkFileNames: '[name].js' } },
    },
  },
};

export default defineConfig(({ mode }) => builds[mode] ?? builds.app);
