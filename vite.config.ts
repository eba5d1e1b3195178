import { readFileSync } from 'node:fs';
import { defineConfig, type Plugin, type UserConfig } from 'vite';
import { internalNames, shrinkText } from './scripts/shrinkLibrary.js';

/** Ships shaders without their comments and indentation. */
const leanShaders: Plugin = {
  name: 'lean-shaders',
  enforce: 'pre',
  load(id) {
    if (!id.endsWith('.glsl?raw')) return;
    const lines = readFileSync(id.slice(0, -'?raw'.length), 'utf8').split('\n');
    const lean = lines
      .map((line) => line.replace(/\/\/.*/, '').trim())
      .filter(Boolean)
      .map((line) =>
        line.startsWith('#')
          ? `\n${line}\n`
          : line
              .replace(/ ?([=,*/?:<>(){};|&!]) ?/g, '$1')
              .replace(/ ?([-+]) (?![-+])/g, '$1')
              .replace(/\b0(\.\d)|(\d\.)0\b/g, '$1$2')
              .replace(/\w$/, '$& '),
      );
    return `export default ${JSON.stringify(`${lean.join('').replaceAll('\n\n', '\n')}\n`)};`;
  },
};

/** `vite build --mode app|lib|adapters|cli`; scripts/build.js runs them all. */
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
      rolldownOptions: {
        external: ['three'],
        output: {
          minify: {
            compress: true,
            mangle: true,
            codegen: true,
            mangleProps: { include: new RegExp(`^(${internalNames().join('|')})$`) },
          },
        },
      },
    },
  },
  adapters: {
    build: {
      outDir: 'dist/lib',
      emptyOutDir: false,
      lib: { entry: ['src/adapters/react.ts', 'src/adapters/postprocessing.ts'], formats: ['es'] },
      rolldownOptions: {
        external: ['three', 'react', '@react-three/fiber', 'postprocessing', '../depth/index.js'],
        makeAbsoluteExternalsRelative: false,
        output: { paths: { '../depth/index.js': './index.js' } },
      },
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

export default defineConfig(({ mode }) => ({
  ...(builds[mode] ?? builds.app),
  plugins: [leanShaders, mode === 'lib' && shrinkText()],
}));
