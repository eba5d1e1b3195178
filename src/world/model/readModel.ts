import { LoadingManager, type Group, type WebGLRenderer } from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';
import { InputError } from '../../precision/InputError.js';
import { checkLength, checkSize, comparable, isBinary, readManifest, type Reference } from './manifest.js';

export interface ModelFile {
  /** Its name, with any folders that it was dropped in. */
  readonly path: string;
  readonly file: Blob;
}

const baseName = (path: string) => path.slice(path.lastIndexOf('/') + 1);

/** The file whose path ends most like the reference's. Files dropped together lose their folders. */
function find(files: readonly ModelFile[], model: string, { path, kind }: Reference): ModelFile {
  const wanted = comparable(path).replace(/^(\.\.?\/)+/, '');
  const namesakes = files.filter((each) => baseName(comparable(each.path)) === baseName(wanted));
  const found =
    namesakes.find((each) => each.path === path) ??
    namesakes.find((each) => `/${comparable(each.path)}`.endsWith(`/${wanted}`)) ??
    namesakes[0];
  if (!found)
    throw new InputError(
      `"${model}" needs the ${kind} "${path}", which is missing. Drop it together with the model.`,
    );
  return found;
}

/** Loads a glTF 2.0 model from the given files alone, with the decoders that ship with the app. */
export async function readModel(
  files: readonly ModelFile[],
  renderer: WebGLRenderer,
): Promise<{ name: string; scene: Group }> {
  const models = files.filter(({ path }) => /\.(glb|gltf)$/i.test(path));
  if (models.length !== 1) {
    const names = (models.length ? models : files)
      .slice(0, 4)
      .map(({ path }) => `"${path}"`)
      .join(', ');
    throw new InputError(`Expected one .glb or .gltf file, but got ${names || 'none'}.`);
  }
  const name = baseName(models[0].path);
  checkSize(name, models[0].file.size);
  const bytes = new Uint8Array(await models[0].file.arrayBuffer());
  const { json, references } = readManifest(name, bytes);
  const needed = references.map((reference) => ({ reference, file: find(files, name, reference).file }));
  checkSize(
    name,
    needed.reduce((sum, { file }) => sum + file.size, bytes.length),
  );
  for (const { reference, file } of needed) checkLength(reference, file.size);

  const urls = new Map(needed.map(({ reference, file }) => [reference.uri, URL.createObjectURL(file)]));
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
    .setMeshoptDecoder(MeshoptDecoder);
  try {
    const gltf = await loader.parseAsync(isBinary(bytes) ? bytes.buffer : JSON.stringify(json), '');
    // The loader only logs a texture that it cannot decode.
    const broken = (await gltf.parser.getDependencies('texture')).findIndex((texture) => !texture);
    if (broken >= 0) {
      const { source, extensions = {} } = gltf.parser.json.textures[broken] as {
        source?: number;
        extensions?: Record<string, { source: number }>;
      };
      const uri = json.images?.[Object.values(extensions)[0]?.source ?? source ?? -1]?.uri;
      throw new Error(
        `the texture ${uri && !uri.startsWith('data:') ? `"${uri}"` : broken} is truncated or not an image`,
      );
    }
    if (!gltf.scene) throw new Error('it has no scene');
    return { name, scene: gltf.scene };
  } catch (error) {
    const { message, error: fromDecoder } = error as { message?: string; error?: string };
    const cause =
      error instanceof RangeError ? 'its data is truncated' : (message ?? fromDecoder ?? String(error));
    throw new InputError(`"${name}" could not be read: ${cause.replace(/^THREE\.\w+: /, '')}`);
  } finally {
    for (const url of urls.values()) URL.revokeObjectURL(url);
    draco.dispose();
    ktx2.dispose();
  }
}
