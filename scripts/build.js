// Builds the app, the library with its adapters and types, the doctor's script and the command line into dist/. Prints to stderr only.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'vite';
import { packCore } from './pack.js';
import { root, sourceHash, stampFile } from './sources.js';

process.chdir(root);
process.env.NODE_ENV = 'production';
console.error('Building planet-depth…');
const hash = sourceHash();
rmSync('dist', { recursive: true, force: true });
await import('./bake.js');
for (const mode of ['app', 'lib', 'doctor', 'cli']) await build({ mode, logLevel: 'error' });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.lib.json'], { stdio: ['ignore', 2, 2] });
// The doctor hands this out with a cure that needs the library, since the package is on no registry.
packCore('dist/doctor/planet-depth-core.tgz');
chmodSync('dist/cli/main.js', 0o755);
writeFileSync(stampFile, hash);
