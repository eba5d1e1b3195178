import { textOf } from '../textOf.js';
import { InputError } from '../../../common/InputError.js';
import { checkAccessorLengths, checkStructure } from './checkStructure.js';
import { isFallback, usedBuffers, usedImages, type GltfJson, type Resource } from './gltf.js';

/* What can be checked of a glTF file without a browser, so the command line can refuse it early. */

const MAX_MODEL_BYTES = 256 * 2 ** 20;
const MAX_MODEL_TRIANGLES = 2e6;

/** A file that a model refers to. */
export interface Reference {
  readonly uri: string;
  /** The URI as a relative path. */
  readonly path: string;
  readonly kind: 'buffer' | 'texture';
  readonly byteLength: number;
  /** False for an image that no material shows, and a buffer that nothing reads. */
  readonly isUsed: boolean;
}

export function notGltf(name: string): InputError {
  if (/\.(zip|7z|rar|tar|gz)$/i.test(name))
    return new InputError(
      `"${name}" is an archive. Unpack it, and give the folder or the .glb or .gltf in it.`,
    );
  if (/\.(json|b3dm|i3dm|pnts|cmpt)$/i.test(name))
    return new InputError(
      `"${name}" is not a glTF file. If it is part of a 3D Tiles tileset, drop that whole folder on the page, or pass it with --tiles.`,
    );
  if (/\.(jpe?g|webp|gif|avif|heic|bmp|tiff?|svg|mp4|webm|mov)$/i.test(name))
    return new InputError(
      `"${name}" is a picture or a clip, and holds no model. Only a PNG that planet-depth has saved can bring a frame back.`,
    );
  return new InputError(
    `"${name}" is not a glTF file. Convert it to .glb first: in Blender, import it and choose ` +
      'File > Export > glTF 2.0; or run "assimp export model.fbx model.glb".',
  );
}

export function checkSize(name: string, bytes: number): void {
  if (bytes > MAX_MODEL_BYTES) {
    throw new InputError(
      `"${name}" comes to ${Math.ceil(bytes / 2 ** 20)} MB. The limit is ${MAX_MODEL_BYTES / 2 ** 20} MB.`,
    );
  }
}

export function checkTriangles(name: string, triangles: number): void {
  if (triangles > MAX_MODEL_TRIANGLES) {
    const [count, limit] = [Math.ceil(triangles), MAX_MODEL_TRIANGLES].map((n) => n.toLocaleString('en-US'));
    throw new InputError(`"${name}" has ${count} triangles. The limit is ${limit}.`);
  }
}

export function checkLength(reference: Reference, bytes: number): void {
  if (bytes < reference.byteLength) {
    throw new InputError(
      `The buffer "${reference.path}" is truncated: it has ${bytes} of ${reference.byteLength} bytes.`,
    );
  }
}

export const magicOf = (bytes: Uint8Array) => String.fromCharCode(...bytes.subarray(0, 4));
export const isBinary = (bytes: Uint8Array) => magicOf(bytes) === 'glTF';

/** A .glb or a tile gives its own length, in a header of `least` bytes. */
export function checkWhole(name: string, bytes: Uint8Array, least: number): void {
  const length =
    bytes.length < least ? least : new DataView(bytes.buffer, bytes.byteOffset).getUint32(8, true);
  if (bytes.length < length)
    throw new InputError(`"${name}" is truncated: it has ${bytes.length} of ${length} bytes.`);
}

/** For text that JSON.parse refused with `error`. */
export function brokenJson(name: string, text: string, error: unknown): InputError {
  const [, at] = /position (\d+)/.exec((error as Error).message) ?? [];
  const where = at
    ? ` at line ${text.slice(0, Number(at)).split('\n').length}, character ${at} of the file`
    : '';
  return new InputError(`"${name}" is truncated or damaged: it stops being valid JSON${where}.`);
}

function jsonText(name: string, bytes: Uint8Array): string {
  if (!isBinary(bytes)) return textOf(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length >= 8 && view.getUint32(4, true) < 2) return '{"asset":{"version":"1.0"}}';
  checkWhole(name, bytes, 20);
  return new TextDecoder().decode(bytes.subarray(20, 20 + view.getUint32(12, true))).replace(/\0+$/, '');
}

function pathOf(name: string, uri: string, mustBeBeside: boolean): string {
  if (mustBeBeside && /^\s*([a-z][a-z0-9+.-]+:|[/\\]{2})/i.test(uri)) {
    throw new InputError(
      `"${name}" refers to ${uri.slice(0, 200)}. Nothing is fetched from the network: put the file beside the model and refer to it by name.`,
    );
  }
  try {
    uri = decodeURIComponent(uri);
  } catch {
    // Some exporters write a bare % instead of escaping it.
  }
  return uri.replaceAll('\\', '/');
}

/** Parses and checks a .glb or .gltf, and lists the other files that it needs. Only a tile `mayGiveAddresses` for them. */
export function readManifest(
  name: string,
  bytes: Uint8Array,
  mayGiveAddresses = false,
): { json: GltfJson; references: Reference[] } {
  checkSize(name, bytes.length);
  if (bytes.length === 0) throw new InputError(`"${name}" is empty.`);
  const text = jsonText(name, bytes);
  let json: GltfJson;
  try {
    json = JSON.parse(text) as GltfJson;
  } catch (error) {
    throw text.trimStart().startsWith('{') ? brokenJson(name, text, error) : notGltf(name);
  }
  const version = String(json?.asset?.version ?? '');
  if (version.startsWith('1') || (json?.meshes && !Array.isArray(json.meshes))) {
    throw new InputError(`"${name}" is glTF 1.0. Convert it to glTF 2.0, for example with gltf-pipeline.`);
  }
  if (!version.startsWith('2'))
    throw new InputError(`"${name}" is not a glTF 2.0 file: it has no asset.version of 2.`);
  checkStructure(name, json, isBinary(bytes) ? binaryLength(bytes) : null);
  const primitives = (json.nodes ?? []).flatMap((node) => json.meshes?.[node.mesh ?? -1]?.primitives ?? []);
  const corners = primitives.map(
    (each) => json.accessors?.[each.indices ?? each.attributes?.POSITION ?? -1]?.count ?? 0,
  );
  checkTriangles(name, corners.reduce((a, b) => a + b, 0) / 3);
  checkAccessorLengths(name, json);
  const listed = (kind: Reference['kind'], used: Set<number | undefined>, resources: Resource[] = []) =>
    resources.flatMap((resource, i) => {
      const { uri, byteLength = 0 } = resource;
      const isUsed = used.has(i);
      return uri === undefined || isFallback(resource) || /^data:/i.test(uri)
        ? []
        : [{ uri, kind, byteLength, isUsed, path: pathOf(name, uri, isUsed && !mayGiveAddresses) }];
    });
  const references = [
    ...listed('buffer', usedBuffers(json), json.buffers),
    ...listed('texture', usedImages(json), json.images),
  ];
  return { json, references };
}

/** The bytes in a .glb's second chunk. */
function binaryLength(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Math.max(view.getUint32(8, true) - 28 - view.getUint32(12, true), 0);
}
