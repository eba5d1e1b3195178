import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DepthRenderer, viewDistanceGLSL } from '../../dist/lib/index.js';

test('the library imports three alone', () => {
  expect(readFileSync('dist/lib/index.js', 'utf8').match(/(?<=^import .* from ).*/gm)).toEqual(['"three";']);
});

test('it ships its own names, and its shaders as they were written', () => {
  expect(() => new DepthRenderer({})).toThrow(
    expect.objectContaining({ stack: expect.stringContaining('at new DepthRenderer') }),
  );
  expect(Object.getOwnPropertyNames(DepthRenderer.prototype)).toContain('renderFrame');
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
