// Packs the library and its adapters, without the app and the command line, as planet-depth-core. Prints the tarball's path.
import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './sources.js';

const folder = join(root, '.cache', 'core');
const { version, keywords, type, types, exports, peerDependencies, peerDependenciesMeta } = JSON.parse(
  readFileSync(join(root, 'package.json'), 'utf8'),
);
const manifest = {
  name: 'planet-depth-core',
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
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const path of ['dist/lib', 'dist/types'])
  cpSync(join(root, path), join(folder, path), { recursive: true });
const recipes = readFileSync(join(root, 'docs/recipes.md'), 'utf8');
writeFileSync(join(folder, 'README.md'), recipes.replaceAll("from 'planet-depth", "from 'planet-depth-core"));
writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
const name = execSync('npm pack --silent', { cwd: folder, encoding: 'utf8' }).trim();
console.log(join(folder, name));
