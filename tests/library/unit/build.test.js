import { readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { DepthRenderer, viewDistanceGLSL } from '../../../dist/lib/index.js';
import { scratch } from '../../support/cli.js';

/** The modules that an entry's bundle holds, and the packages that it imports. */
async function bundleOf(program) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    build: {
      write: false,
      lib: { entry: join(scratch({ 'main.js': program }), 'main.js'), formats: ['es'] },
      rolldownOptions: { external: /^[\w@][^:]/ },
    },
    resolve: { alias: { '#lib': resolve('dist/lib') } },
  });
  return {
    modules: Object.keys(output[0].modules).map((path) => basename(path, '.js')),
    packages: output[0].imports,
  };
}

test('the library imports three alone', async () => {
  expect((await bundleOf("export * from '#lib/index.js';")).packages).toEqual(['three']);
});

test('a lean bundle holds only the parts that it imports', async () => {
  const parts = ['reversedFloat', 'fitted', 'multiFrustum', 'ContactSearch', 'recentre'];
  const partsWith = async (names) => {
    const { modules } = await bundleOf(`export { DepthRenderer, ${names} } from '#lib/lean.js';`);
    return parts.filter((part) => modules.includes(part));
  };
  expect(await partsWith('reversedFloat')).toEqual(['reversedFloat']);
  expect(await partsWith('fitted, coplanarRule')).toEqual(['fitted', 'ContactSearch']);
});

test('it ships its own names, and its shaders as they were written', () => {
  expect(() => new DepthRenderer({})).toThrow(
    expect.objectContaining({ stack: expect.stringContaining('at new DepthRenderer') }),
  );
  expect(DepthRenderer.prototype).toHaveProperty('renderFrame');
  expect(viewDistanceGLSL).toContain(
    readFileSync('shaders/library/strategies/linear.decode.glsl', 'utf8').split('\n')[0],
  );
});

test.each(['lib/index', 'lib/react', 'lib/postprocessing', 'cli/main'])(
  'the source map of %s holds its sources',
  (entry) => {
    const path = `dist/${entry}.js`;
    expect(readFileSync(path, 'utf8')).toMatch(/\/\/# sourceMappingURL=\w+\.js\.map\s*$/);
    const { sources, sourcesContent } = JSON.parse(readFileSync(`${path}.map`, 'utf8'));
    const scripts = [...sources.entries()].filter(([, source]) => source.endsWith('.ts'));
    expect(scripts).not.toEqual([]);
    for (const [i, source] of scripts)
      expect(sourcesContent[i]).toBe(readFileSync(join(path, '..', source), 'utf8'));
  },
);
