import { readdirSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

test('no source files import each other in a circle, even for types', () => {
  const paths = readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'));
  const imports = new Map(
    paths
      .map((name) => resolve('src', name))
      .map((path) => [
        path,
        ts
          .preProcessFile(readFileSync(path, 'utf8'))
          .importedFiles.map(({ fileName }) => resolve(dirname(path), fileName.replace(/\.js$/, '.ts'))),
      ]),
  );
  expect(imports.size).toBeGreaterThan(100);
  // Peel off files that import nothing that is left, then those that nothing imports. Only circles remain.
  for (let size = Infinity; imports.size < size;) {
    size = imports.size;
    const imported = new Set([...imports.values()].flat());
    for (const [path, list] of imports)
      if (!imported.has(path) || !list.some((each) => imports.has(each))) imports.delete(path);
  }
  expect([...imports.keys()]).toEqual([]);
});

test('no shader gives smoothstep reversed edges, which GLSL leaves undefined', () => {
  const calls = readdirSync('shaders', { recursive: true })
    .filter((name) => name.endsWith('.glsl'))
    .flatMap((name) => [
      ...readFileSync(resolve('shaders', name), 'utf8').matchAll(/smoothstep\(([^,]+),([^,]+),/g),
    ]);
  expect(calls.length).toBeGreaterThan(10);
  expect(calls.filter(([, low, high]) => !(Number(low) < Number(high))).map(([call]) => call)).toEqual([]);
});
