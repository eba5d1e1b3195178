import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../common/InputError.js';
import { chooseModel, chooseReferred, comparable, isGltfName } from '../app/content/model/chooseFiles.js';
import { checkLength, checkSize, notGltf, readManifest } from '../app/content/model/manifest.js';

/** A model, then the files that it needs: where they are, and what the model calls them. */
export interface ModelFiles {
  readonly paths: string[];
  readonly names: string[];
}

/** More than this is not one model's folder, and might be a whole disk. */
const MAX_FILES = 20000;

/** Follows a relative path from a folder, forgiving differences of accent encoding and letter case. */
function locate(folder: string, path: string): string | null {
  for (const part of path.split('/')) {
    if (!existsSync(folder) || !statSync(folder).isDirectory()) return null;
    const entry = existsSync(join(folder, part))
      ? part
      : readdirSync(folder).find((name) => comparable(name) === comparable(part));
    if (entry === undefined) return null;
    folder = join(folder, entry);
  }
  return statSync(folder, { throwIfNoEntry: false })?.isFile() ? folder : null;
}

/** Every file under a folder, by relative path. Hidden folders and links to folders are passed over. */
function filesUnder(root: string): string[] {
  const files: string[] = [];
  const folders = [''];
  for (const folder of folders) {
    for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
      if (!entry.isDirectory()) files.push(folder + entry.name);
      else if (!entry.name.startsWith('.')) folders.push(`${folder}${entry.name}/`);
    }
    if (files.length > MAX_FILES)
      throw new InputError(`--model "${root}" holds over ${MAX_FILES} files. Name the .glb or .gltf itself.`);
  }
  return files.sort();
}

/** `given` is a .glb or .gltf, or a folder with one in it. Missing textures are left for the page to report. */
export function findModelFiles(given: string): ModelFiles {
  const isFolder = existsSync(given) && statSync(given).isDirectory();
  const listed = isFolder ? filesUnder(given) : [];
  const chosen = isFolder ? chooseModel(listed) : '';
  const name = basename(chosen || given);
  const folder = dirname(resolve(given, chosen));
  const path = locate(folder, name);
  if (!path) throw new InputError(`--model "${given}" is missing.`);
  if (!isGltfName(name)) throw notGltf(name);
  let bytes = statSync(path).size;
  checkSize(name, bytes);
  const files: ModelFiles = { paths: [path], names: [name] };
  for (const reference of readManifest(name, readFileSync(path)).references) {
    const elsewhere = chooseReferred(listed, chosen, reference.path);
    const found =
      locate(folder, reference.path) ??
      locate(folder, basename(reference.path)) ??
      (elsewhere && locate(resolve(given), elsewhere));
    if (!found && reference.isUsed && reference.kind === 'buffer')
      throw new InputError(`"${name}" needs the buffer "${reference.path}", which is missing.`);
    if (!found) continue;
    const { size } = statSync(found);
    if (reference.isUsed) checkLength(reference, size);
    checkSize(name, (bytes += size));
    files.paths.push(found);
    files.names.push(reference.path);
  }
  return files;
}
