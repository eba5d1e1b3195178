// Packs the built library and its adapters as planet-depth-core, which has no dependency. The build calls this for the
// doctor, and `npm run pack:core` for a user. The other package, planet-depth, is this whole folder: see `npm pack`.
import { execSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { root } from './sources.js';

const NAME = 'planet-depth-core';
const { version, keywords, type, types, exports, peerDependencies, peerDependenciesMeta } = JSON.parse(
  readFileSync(join(root, 'package.json'), 'utf8'),
);

const manifest = {
  name: NAME,
  version,
  description:
    'Depth strategies that end z-fighting in any three.js scene: the library of planet-depth, alone',
  keywords,
  type,
  types,
  exports,
  sideEffects: false,
  peerDependencies,
  peerDependenciesMeta: { ...peerDependenciesMeta, '@types/three': { optional: true } },
};

/** Writes the tarball to `path`. */
export function packCore(path) {
  const folder = join(root, '.cache', 'core');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const built of ['dist/lib', 'dist/types'])
    cpSync(join(root, built), join(folder, built), { recursive: true });
  copyFileSync(join(root, 'docs/recipes.md'), join(folder, 'README.md'));
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
  // This may run inside an `npm pack`, whose options it would inherit.
  const command = 'npm pack --silent --no-json --no-dry-run --pack-destination .';
  copyFileSync(join(folder, execSync(command, { cwd: folder, encoding: 'utf8' }).trim()), path);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const path = join(root, `${NAME}-${version}.tgz`);
  packCore(path);
  console.log(path);
}
