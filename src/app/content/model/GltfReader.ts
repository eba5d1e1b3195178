import { LoadingManager, type Group, type Texture, type WebGLRenderer } from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader, type GLTFParser } from 'three/addons/loaders/GLTFLoader.js';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';
import { InputError } from '../../../common/InputError.js';
import { adapt, unsupportedExtensions } from './adapt.js';
import { imagesOf, texturesIn, type GltfJson } from './gltf.js';
import { isBinary } from './manifest.js';
import { nameObjects } from './names.js';

/** A checked glTF file, with the files that it refers to by their URIs. */
export interface GltfFiles {
  readonly name: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly json: GltfJson;
  readonly found: ReadonlyMap<string, Blob>;
}

/** Gives the texture for an image file's bytes, and calls `decode` if it has none yet. */
export interface ImageCache {
  load(bytes: Uint8Array<ArrayBuffer>, decode: () => Promise<Texture>): Promise<Texture>;
}

function loadImagesThrough(cache: ImageCache, parser: GLTFParser, { json, found }: GltfFiles): void {
  const decode = parser.loadImageSource.bind(parser);
  parser.loadImageSource = async (index, loader) => {
    const { uri = '', bufferView } = json.images?.[index] ?? {};
    const file = /^data:/i.test(uri) ? new Blob([uri]) : found.get(uri);
    const buffer: ArrayBuffer | undefined =
      bufferView === undefined
        ? await file?.arrayBuffer()
        : await parser.getDependency('bufferView', bufferView);
    return buffer ? cache.load(new Uint8Array(buffer), () => decode(index, loader)) : decode(index, loader);
  };
}

/** One note for any number of names. */
export function noteOn(names: string[], one: string, many: string): string[] {
  const unique = [...new Set(names)];
  const list = unique.slice(0, 4).join(', ') + (unique.length > 4 ? ` and ${unique.length - 4} more` : '');
  return unique.length === 0 ? [] : [(unique.length === 1 ? one : many).replace('%', () => list)];
}

/** The loader only logs a texture that it cannot decode. */
async function notesOnBroken(
  parser: GLTFParser,
  json: GltfJson,
  found: GltfFiles['found'],
): Promise<string[]> {
  const names: string[] = [];
  for (const texture of new Set(texturesIn(json.materials))) {
    if (await parser.getDependency('texture', texture)) continue;
    const uri = json.images?.[imagesOf(json, texture)[0]]?.uri;
    if (!uri || /^data:/i.test(uri)) names.push(`${texture}`);
    else if (found.has(uri)) names.push(`"${uri.replace(/\?.*/s, '')}"`);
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

/** three.js's glTF loader, with the decoders that ship with the app. It fetches nothing. */
export class GltfReader {
  readonly draco = new DRACOLoader();
  private readonly ktx2: KTX2Loader;

  constructor(renderer: WebGLRenderer) {
    this.ktx2 = new KTX2Loader().detectSupport(renderer);
  }

  /** `notes` say what the user should know about how it was read. */
  async read(files: GltfFiles, images?: ImageCache): Promise<{ scene: Group; notes: string[] }> {
    const { name, bytes, json, found } = files;
    const unsupported = unsupportedExtensions(json);
    const notes = adapt(json);
    const urls = new Map([...found].map(([uri, file]) => [uri, URL.createObjectURL(file)]));
    // Whatever else the loader is led to ask for, only data that the page already holds can answer.
    const manager = new LoadingManager().setURLModifier(
      (url) => urls.get(url) ?? (/^(data|blob):/i.test(url) ? url : 'data:,'),
    );
    const ktx2: Pick<KTX2Loader, 'load'> = {
      load: (url, ...callbacks) => this.ktx2.load(manager.resolveURL(url), ...callbacks),
    };
    const loader = new GLTFLoader(manager)
      .setDRACOLoader(this.draco)
      .setKTX2Loader(ktx2 as KTX2Loader)
      .setMeshoptDecoder(MeshoptDecoder)
      .register((parser) => {
        // The loader parses a .glb's document for itself; this puts the adapted one in its place.
        Object.assign(parser.json, json);
        if (images) loadImagesThrough(images, parser, files);
        return { name: 'planet-depth' };
      });
    try {
      const { scene, parser } = await loader.parseAsync(
        isBinary(bytes) ? bytes.buffer : JSON.stringify(json),
        '',
      );
      nameObjects(scene);
      return { scene, notes: [...notes, ...(await notesOnBroken(parser, json, found))] };
    } catch (error) {
      throw new InputError(`"${name}" could not be read: ${causeOf(error, unsupported)}`);
    } finally {
      for (const url of urls.values()) URL.revokeObjectURL(url);
    }
  }

  dispose(): void {
    this.draco.dispose();
    this.ktx2.dispose();
  }
}
