import { LoadingManager, type Group, type WebGLRenderer } from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader, type GLTFParser } from 'three/addons/loaders/GLTFLoader.js';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';
import { InputError } from '../../precision/InputError.js';
import { adapt, centreOf, unsupportedExtensions } from './adapt.js';
import { baseName, chooseModel, chooseReferred } from './chooseFiles.js';
import { imagesOf, texturesIn, type GltfJson } from './gltf.js';
import { checkLength, checkSize, isBinary, readManifest, type Reference } from './manifest.js';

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
}

/** One note for any number of names. */
function noteOn(names: string[], one: string, many: string): string[] {
  const unique = [...new Set(names)];
  const list = unique.slice(0, 4).join(', ') + (unique.length > 4 ? ` and ${unique.length - 4} more` : '');
  return unique.length === 0 ? [] : [(unique.length === 1 ? one : many).replace('%', () => list)];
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

/** The loader only logs a texture that it cannot decode. */
async function notesOnBroken(parser: GLTFParser, json: GltfJson, absent: Reference[]): Promise<string[]> {
  const names: string[] = [];
  for (const texture of new Set(texturesIn(json.materials))) {
    if (await parser.getDependency('texture', texture)) continue;
    const uri = json.images?.[imagesOf(json, texture)[0]]?.uri;
    if (!absent.some((each) => each.uri === uri))
      names.push(uri && !/^data:/i.test(uri) ? `"${uri}"` : `${texture}`);
  }
  return noteOn(
    names,
    'The texture % is truncated or not an image, so it is left off.',
    'The textures % are truncated or not images, so they are left off.',
  );
}

/** The loader's own errors are sentences; the engine's say nothing to someone who has only the file. */
function causeOf(error: unknown, unsupported: string[]): string {
  const { message = '', error: fromDecoder } = (error ?? {}) as { message?: string; error?: string };
  if (unsupported.length > 0)
    return `it requires ${unsupported.join(', ')}, which is not supported. Export it without.`;
  if (/draco/i.test(fromDecoder ?? message)) return 'its Draco-compressed geometry is damaged.';
  if (/Malformed buffer data/.test(message)) return 'its Meshopt-compressed geometry is damaged.';
  if (/Failed to load buffer/.test(message)) return 'one of its buffers holds no readable data.';
  if (message.startsWith('THREE.')) return message.replace(/^THREE\.\w+: /, '').slice(0, 200);
  if (error instanceof RangeError) return 'its data is truncated, or not laid out as it says.';
  return 'part of it does not follow glTF 2.0. The Khronos glTF Validator can say which.';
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
  const unsupported = unsupportedExtensions(json);
  const notes = [...adapt(json), ...notesOnAbsent(absent)];

  const urls = new Map([...found].map(([uri, file]) => [uri, URL.createObjectURL(file)]));
  // Whatever else the loader is led to ask for, only data that the page already holds can answer.
  const manager = new LoadingManager().setURLModifier(
    (url) => urls.get(url) ?? (/^(data|blob):/i.test(url) ? url : 'data:,'),
  );
  const draco = new DRACOLoader();
  const ktx2 = new KTX2Loader().detectSupport(renderer);
  const loadKtx2 = ktx2.load.bind(ktx2);
  ktx2.load = (url, ...callbacks) => loadKtx2(manager.resolveURL(url), ...callbacks);
  const loader = new GLTFLoader(manager)
    .setDRACOLoader(draco)
    .setKTX2Loader(ktx2)
    .setMeshoptDecoder(MeshoptDecoder)
    // The loader parses a .glb's document for itself; this puts the adapted one in its place.
    .register((parser) => (Object.assign(parser.json, json), { name: 'planet-depth' }));
  try {
    const { scene, parser } = await loader.parseAsync(
      isBinary(bytes) ? bytes.buffer : JSON.stringify(json),
      '',
    );
    scene.position.set(...centreOf(json));
    return { name, scene, notes: [...notes, ...(await notesOnBroken(parser, json, absent))] };
  } catch (error) {
    throw new InputError(`"${name}" could not be read: ${causeOf(error, unsupported)}`);
  } finally {
    for (const url of urls.values()) URL.revokeObjectURL(url);
    draco.dispose();
    ktx2.dispose();
  }
}
