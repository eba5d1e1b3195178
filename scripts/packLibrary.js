import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './sources.js';

/** Packs the built library and its adapters in a folder, without the app and the command line. Returns the tarball's path. */
export function packLibrary(name, folder) {
  const { version, keywords, type, types, exports, peerDependencies, peerDependenciesMeta } = JSON.parse(
    readFileSync(join(root, 'package.json'), 'utf8'),
  );
  const manifest = {
    name,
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
  writeFileSync(join(folder, 'README.md'), recipes.replaceAll("from 'planet-depth", `from '${name}`));
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, null, 2));
  // This may run inside an `npm pack`, whose options it would inherit.
  const command = 'npm pack --silent --no-json --no-dry-run --pack-destination .';
  return join(folder, execSync(command, { cwd: folder, encoding: 'utf8' }).trim());
}
