import type { Group, WebGLRenderer } from 'three';
import { InputError } from '../../../common/InputError.js';
import { centreOf } from './adapt.js';
import { baseName, chooseModel, chooseReferred } from './chooseFiles.js';
import { noticesIn } from './gltf.js';
import { GltfReader, noteOn } from './GltfReader.js';
import { checkLength, checkSize, readManifest, type Reference } from './manifest.js';

export interface ModelFile {
  /** Its name, with any folders that it was dropped in. */
  readonly path: string;
  readonly file: Blob;
}

export interface ReadModel {
  readonly name: string;
  readonly scene: Group;
  /** What the user should know about how it was read. */
  readonly notes: string[];
  readonly credits: string[];
}

function notesOnAbsent(absent: Reference[]): string[] {
  const paths = (isUsed: boolean) =>
    absent.filter((each) => each.isUsed === isUsed).map(({ path }) => `"${path}"`);
  return [
    ...noteOn(
      paths(true),
      'The texture % is missing, so it is left off.',
      'The textures % are missing, so they are left off.',
    ),
    ...noteOn(
      paths(false),
      'The file % is missing, but nothing uses it.',
      'The files % are missing, but nothing uses them.',
    ),
  ];
}

/** Loads a glTF 2.0 model from the given files alone, with the decoders that ship with the app. */
export async function readModel(files: readonly ModelFile[], renderer: WebGLRenderer): Promise<ReadModel> {
  const byPath = new Map(files.map(({ path, file }) => [path, file]));
  const paths = [...byPath.keys()];
  const path = chooseModel(paths);
  const [name, main] = [baseName(path), byPath.get(path) as Blob];
  checkSize(name, main.size);
  const bytes = new Uint8Array(await main.arrayBuffer());
  const { json, references } = readManifest(name, bytes);
  const found = new Map<string, Blob>();
  let size = bytes.length;
  for (const reference of references) {
    const file = byPath.get(chooseReferred(paths, path, reference.path) ?? '');
    if (!file && reference.isUsed && reference.kind === 'buffer') {
      throw new InputError(
        `"${name}" needs the buffer "${reference.path}", which is missing. Drop it together with the model.`,
      );
    }
    if (!file) continue;
    if (reference.isUsed) checkLength(reference, file.size);
    checkSize(name, (size += file.size));
    found.set(reference.uri, file);
  }
  const absent = references.filter(({ uri }) => !found.has(uri));
  const reader = new GltfReader(renderer);
  try {
    const { scene, notes } = await reader.read({ name, bytes, json, found });
    scene.position.set(...centreOf(json));
    return {
      name,
      scene,
      notes: [...notes, ...notesOnAbsent(absent)],
      credits: noticesIn(json.asset?.copyright),
    };
  } finally {
    reader.dispose();
  }
}
