import { readFileSync } from 'node:fs';
import { defineConfig, type Plugin, type UserConfig } from 'vite';

/** Most chat apps want a link's picture at a whole address, which only whoever hosts the app knows. */
const siteUrl: Plugin = {
  name: 'site-url',
  transformIndexHtml(html) {
    const given = process.env.PLANET_DEPTH_URL;
    if (given && !/^https?:\/\/[^/]/.test(given))
      throw new Error(
        `PLANET_DEPTH_URL "${given}" must be a web address, such as https://example.org/depth/.`,
      );
    return html.replaceAll('%SITE_URL%', () => (given ? new URL(given.replace(/\/?$/, '/')).href : './'));
  },
};

const withoutSpaces = (line: string) =>
  line.replace(/ ?([=,*/?:<>{};]) ?/g, '$1').replace(/ ([+-]) (?![+-])/g, '$1');

/** Shaders are strings, which the minifier leaves alone. Their lines are kept, for the driver's error messages. */
const withoutShaderComments: Plugin = {
  name: 'without-shader-comments',
  apply: 'build',
  enforce: 'pre',
  load(id) {
    // three.js's own build does the same to its chunks, but the app is built from its sources.
    if (/\/three\/src\/.*\.glsl\.js$/.test(id))
      return readFileSync(id, 'utf8')
        .replace(/[ \t]*\/\/.*|^\t+/gm, '')
        .replace(/\n{2,}/g, '\n');
    if (!id.endsWith('.glsl?raw')) return null;
    const source = readFileSync(id.slice(0, -'?raw'.length), 'utf8');
    const bare = source.replace(/ *\/\/.*|^ +/gm, '');
    // The library's shaders keep their spaces, since its code looks for some of their text.
    const tight = id.includes('/shaders/app/world/') ? bare.replace(/^[^#\n].*/gm, withoutSpaces) : bare;
    return `export default ${JSON.stringify(tight)}`;
  },
};

const readable = { minify: false, sourcemap: true };

/** `vite build --mode app|lib|doctor|cli`; scripts/build.js runs them all. */
const builds: Record<string, UserConfig> = {
  app: {
    base: './',
    publicDir: 'assets/public',
    plugins: [siteUrl, withoutShaderComments],
    worker: { format: 'es' },
    // From its sources, three.js splits by module, so that a worker or the first load has only the classes that it uses.
    resolve: { alias: [{ find: /^three$/, replacement: 'three/src/Three.js' }] },
    build: {
      outDir: 'dist/app',
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { input: ['index.html', 'capture.html'] },
    },
  },
  // A file for each module, so that users' bundlers can leave out what is not imported. They also do the minifying.
  lib: {
    build: {
      ...readable,
      outDir: 'dist/lib',
      lib: {
        entry: {
          index: 'src/library/index.ts',
          lean: 'src/library/lean.ts',
          tools: 'src/library/tools.ts',
          react: 'src/library/adapters/react.ts',
          postprocessing: 'src/library/adapters/postprocessing.ts',
        },
        formats: ['es'],
      },
      rolldownOptions: {
        external: ['three', 'react', '@react-three/fiber', 'postprocessing'],
        output: { preserveModules: true },
      },
    },
  },
  // One script with all that it needs, to be put into a user's page.
  doctor: {
    plugins: [withoutShaderComments],
    build: {
      outDir: 'dist/doctor',
      lib: { entry: 'src/doctor/page/main.ts', formats: ['iife'], name: 'doctor', fileName: () => 'page.js' },
    },
  },
  cli: {
    build: {
      ...readable,
      outDir: 'dist/cli',
      ssr: 'src/cli/main.ts',
      target: 'node20',
      rolldownOptions: { output: { chunkFileNames: '[name].js' } },
    },
  },
};

export default defineConfig(({ mode }) => builds[mode] ?? builds.app);
