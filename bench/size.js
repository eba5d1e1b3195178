import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { root } from '../scripts/sources.js';

const PROGRAMS = {
  everything: "export * from '../../dist/lib/index.js';",
  DepthRenderer: "export { DepthRenderer } from '../../dist/lib/index.js';",
  lean: "export { DepthRenderer, reversedFloat } from '../../dist/lib/lean.js';",
};

/** The bytes that the built library adds to a user's bundle. */
export async function measureSize() {
  const folder = join(root, '.cache', 'size');
  const entry = join(folder, 'main.js');
  const bytes = {};
  mkdirSync(folder, { recursive: true });
  for (const [name, program] of Object.entries(PROGRAMS)) {
    writeFileSync(entry, program);
    const [{ output }] = await build({
      configFile: false,
      logLevel: 'error',
      build: {
        write: false,
        lib: { entry, formats: ['es'] },
        rolldownOptions: { external: ['three'], output: { minify: true, comments: false } },
      },
    });
    bytes[name] = gzipSync(output[0].code).length;
  }
  return bytes;
}
