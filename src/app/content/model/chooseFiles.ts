import { InputError } from '../../../common/InputError.js';
import { notGltf } from './manifest.js';

/* Finds a model and its parts among the files of a drop or a folder. Paths use forward slashes. */

export const baseName = (path: string) => path.slice(path.lastIndexOf('/') + 1);
export const folderOf = (path: string) => path.slice(0, path.lastIndexOf('/') + 1);

/** File systems and exporters disagree on accents and letter case, so names are compared without either. */
export const comparable = (path: string) => path.normalize('NFC').toLowerCase();

export const isGltfName = (path: string) => /\.(glb|gltf)$/i.test(path);

const OTHER_FORMATS = /\.(obj|fbx|stl|ply|dae|3ds|blend|usd[acz]?|ifc|ste?p|skp|3mf|wrl|x3d|zip|7z|rar)$/i;

export function chooseModel(paths: readonly string[]): string {
  // macOS leaves a "._" twin beside each file on other systems' disks and in archives.
  const models = paths.filter((path) => isGltfName(path) && !baseName(path).startsWith('._'));
  if (models.length === 1) return models[0];
  const other = paths.length === 1 ? paths[0] : paths.find((path) => OTHER_FORMATS.test(path));
  if (models.length === 0 && other) throw notGltf(baseName(other));
  const names = (models.length ? models : paths).slice(0, 4).map((path) => `"${path}"`);
  throw new InputError(`Expected one .glb or .gltf file, but got ${names.join(', ') || 'none'}.`);
}

/** The file where the model says, or else the one whose path ends most like that. Dropped files lose their folders. */
export function chooseReferred(
  paths: readonly string[],
  model: string,
  reference: string,
): string | undefined {
  const exact = folderOf(model) + reference.replace(/^\.\//, '');
  const wanted = comparable(reference).replace(/^(\.\.?\/)+/, '');
  const namesakes = paths.filter((path) => baseName(comparable(path)) === baseName(wanted));
  return (
    namesakes.find((path) => path === exact) ??
    namesakes.find((path) => `/${comparable(path)}`.endsWith(`/${wanted}`)) ??
    namesakes[0]
  );
}
