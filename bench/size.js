import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { root } from '../scripts/sources.js';

/** The bytes that the built library adds to a user's bundle. */
export async function measureSize() {
  const folder = join(root, '.cache', 'size');
  const entry = join(folder, 'main.js');
  const bytes = {};
  mkdirSync(folder, { recursive: true });
  for (const [name, exported] of Object.entries({ everything: '*', DepthRenderer: '{ DepthRenderer }' })) {
    writeFileSync(entry, `export ${exported} from '../../dist/lib/index.js';`);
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
