// Installs and builds whatever is missing or stale. Stdout stays clean for the command that follows.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { bakedFolder, root, sourceHash, stampFile } from './sources.js';

process.chdir(root);
const json = (path) => JSON.parse(readFileSync(path, 'utf8'));
const { dependencies, devDependencies } = json('package.json');
const locked = json('package-lock.json').packages;
const isInstalled = (name) => {
  const folder = `node_modules/${name}`;
  return existsSync(folder) && json(`${folder}/package.json`).version === locked[folder].version;
};

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error('Installing dependencies…');
  execSync('npm ci --include=dev --ignore-scripts', { stdio: ['ignore', 2, 2] });
}
const isBuilt =
  existsSync(bakedFolder) && existsSync(stampFile) && readFileSync(stampFile, 'utf8') === sourceHash();
if (!isBuilt) await import('./build.js');
