import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './sources.js';

/** The version that a tag such as `latest` stands for today. A version stands for itself. */
export const versionOf = (name, tag) =>
  /^\d/.test(tag) ? tag : execSync(`npm view ${name}@${tag} version`, { encoding: 'utf8' }).trim();

/** Installs packages that only one script needs into .cache/NAME, and returns that folder. Other versions there are replaced. */
export function sidePackages(name, dependencies) {
  const folder = join(root, '.cache', name);
  const manifest = JSON.stringify({ private: true, dependencies });
  // Written last, so an install that was cut short is made again.
  const stamp = join(folder, 'installed.json');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== manifest) {
    console.error(`Installing ${Object.keys(dependencies).join(', ')}…`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), manifest);
    execSync('npm install --ignore-scripts --legacy-peer-deps', { cwd: folder, stdio: ['ignore', 2, 2] });
    writeFileSync(stamp, manifest);
  }
  return folder;
}

/** Unpacks one package into .cache, without its dependencies, for the bundles that it ships. Returns its folder. */
export function unpacked(name, version) {
  const folder = join(root, '.cache', 'unpacked', `${name.replace(/\W/g, '-')}-${version}`);
  const result = join(folder, 'package');
  if (existsSync(result)) return result;
  mkdirSync(folder, { recursive: true });
  // Two test files may ask at once, so each unpacks on its own and the first to finish moves its copy into place.
  const options = { cwd: mkdtempSync(join(folder, 'unfinished-')), encoding: 'utf8' };
  execSync(`tar -xzf ${execSync(`npm pack --silent ${name}@${version}`, options).trim()}`, options);
  if (!existsSync(result)) renameSync(join(options.cwd, 'package'), result);
  rmSync(options.cwd, { recursive: true });
  return result;
}
