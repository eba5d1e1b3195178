import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './sources.js';

/** Installs packages that only one script needs into .cache/NAME, and returns that folder. */
export function sidePackages(name, dependencies) {
  const folder = join(root, '.cache', name);
  if (!Object.keys(dependencies).every((name) => existsSync(join(folder, 'node_modules', name)))) {
    console.error(`Installing ${Object.keys(dependencies).join(', ')}…`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies }));
    execSync('npm install --ignore-scripts --legacy-peer-deps', { cwd: folder, stdio: ['ignore', 2, 2] });
  }
  return folder;
}

/** Unpacks one package into .cache, without its dependencies, for the bundles that it ships. Returns its folder. */
export function unpacked(name, version) {
  const folder = join(root, '.cache', 'unpacked', `${name.replace(/\W/g, '-')}-${version}`);
  if (!existsSync(join(folder, 'package'))) {
    mkdirSync(folder, { recursive: true });
    const options = { cwd: folder, encoding: 'utf8' };
    execSync(`tar -xzf ${execSync(`npm pack --silent ${name}@${version}`, options).trim()}`, options);
  }
  return join(folder, 'package');
}
