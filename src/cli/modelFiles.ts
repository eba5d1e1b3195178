import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../precision/InputError.js';
import { checkLength, checkSize, comparable, readManifest } from '../world/model/manifest.js';

/** A model, then the files that it needs: where they are, and what the model calls them. */
export interface ModelFiles {
  readonly paths: string[];
  readonly names: string[];
}

/** Follows a relative path from a folder, forgiving differences of accent encoding and letter case. */
function locate(folder: string, path: string): string | null {
  for (const part of path.split('/')) {
    if (!statSync(folder).isDirectory()) return null;
    const entry = existsSync(join(folder, part))
      ? part
      : readdirSync(folder).find((name) => comparable(name) === comparable(part));
    if (entry === undefined) return null;
    folder = join(folder, entry);
  }
  return statSync(folder).isFile() ? folder : null;
}

export function findModelFiles(given: string): ModelFiles {
  const name = basename(given);
  const folder = dirname(resolve(given));
  const path = existsSync(folder) ? locate(folder, name) : null;
  if (!path) throw new InputError(`--model "${given}" is missing, or is not a file.`);
  if (!/\.(glb|gltf)$/i.test(name)) throw new InputError(`--model "${given}" must be a .glb or .gltf file.`);
  let bytes = statSync(path).size;
  checkSize(name, bytes);
  const files: ModelFiles = { paths: [path], names: [name] };
  for (const reference of readManifest(name, readFileSync(path)).references) {
    const found = locate(folder, reference.path) ?? locate(folder, basename(reference.path));
    if (!found)
      throw new InputError(`"${name}" needs the ${reference.kind} "${reference.path}", which is missing.`);
    const { size } = statSync(found);
    checkLength(reference, size);
    checkSize(name, (bytes += size));
    files.paths.push(found);
    files.names.push(reference.path);
  }
  return files;
}
