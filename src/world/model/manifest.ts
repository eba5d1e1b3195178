import { InputError } from '../../precision/InputError.js';

/* What can be checked of a glTF file without a browser, so the command line can refuse it early. */

const MAX_MODEL_BYTES = 256 * 2 ** 20;
const MAX_MODEL_TRIANGLES = 2e6;

interface Resource {
  uri?: string;
  byteLength?: number;
  extensions?: Record<string, { fallback?: boolean }>;
}

export interface GltfJson {
  asset?: { version?: string };
  buffers?: Resource[];
  images?: Resource[];
  accessors?: { count: number }[];
  meshes?: { primitives?: { indices?: number; mode?: number; attributes?: { POSITION?: number } }[] }[];
  nodes?: { mesh?: number; children?: number[] }[];
}

/** A file that a model refers to. */
export interface Reference {
  readonly uri: string;
  /** The URI as a relative path. */
  readonly path: string;
  readonly kind: 'buffer' | 'texture';
  readonly byteLength: number;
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

export const isBinary = (bytes: Uint8Array) => String.fromCharCode(...bytes.subarray(0, 4)) === 'glTF';

function jsonText(name: string, bytes: Uint8Array): string {
  if (!isBinary(bytes)) {
    const encoding =
      bytes[0] === 0xff && bytes[1] === 0xfe
        ? 'utf-16le'
        : bytes[0] === 0xfe && bytes[1] === 0xff
          ? 'utf-16be'
          : 'utf-8';
    return new TextDecoder(encoding).decode(bytes);
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const length = bytes.length < 20 ? 20 : view.getUint32(8, true);
  if (bytes.length >= 8 && view.getUint32(4, true) < 2) return '{"asset":{"version":"1.0"}}';
  if (bytes.length < length)
    throw new InputError(`"${name}" is truncated: it has ${bytes.length} of ${length} bytes.`);
  return new TextDecoder().decode(bytes.subarray(20, 20 + view.getUint32(12, true))).replace(/\0+$/, '');
}

function pathOf(name: string, uri: string): string {
  if (/^\s*([a-z][a-z0-9+.-]+:|[/\\]{2})/i.test(uri)) {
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

function checkTree(name: string, nodes: NonNullable<GltfJson['nodes']>): void {
  const parents = new Map<number, number>();
  nodes.forEach((node, parent) => node.children?.forEach((child) => parents.set(child, parent)));
  const rooted = new Set<number>();
  for (const start of parents.keys()) {
    const line = new Set<number>();
    for (let at: number | undefined = start; at !== undefined && !rooted.has(at); at = parents.get(at)) {
      if (line.has(at)) throw new InputError(`"${name}" is damaged: node ${at} is its own ancestor.`);
      line.add(at);
    }
    for (const node of line) rooted.add(node);
  }
}

/** Parses and checks a .glb or .gltf, and lists the other files that it needs. */
export function readManifest(name: string, bytes: Uint8Array): { json: GltfJson; references: Reference[] } {
  checkSize(name, bytes.length);
  if (bytes.length === 0) throw new InputError(`"${name}" is empty.`);
  const text = jsonText(name, bytes);
  let json: GltfJson;
  try {
    json = JSON.parse(text) as GltfJson;
  } catch (error) {
    const looksRight = text.trimStart().startsWith('{');
    throw new InputError(
      looksRight
        ? `"${name}" is truncated or damaged: ${(error as Error).message}`
        : `"${name}" is not a glTF file.`,
    );
  }
  const version = String(json?.asset?.version ?? '');
  if (version.startsWith('1') || (json?.meshes && !Array.isArray(json.meshes))) {
    throw new InputError(`"${name}" is glTF 1.0. Convert it to glTF 2.0, for example with gltf-pipeline.`);
  }
  if (!version.startsWith('2'))
    throw new InputError(`"${name}" is not a glTF 2.0 file: it has no asset.version of 2.`);
  try {
    checkTree(name, json.nodes ?? []);
    const primitives = (json.nodes ?? []).flatMap((node) => json.meshes?.[node.mesh ?? -1]?.primitives ?? []);
    const corners = primitives.map(
      (each) => json.accessors?.[each.indices ?? each.attributes?.POSITION ?? -1]?.count ?? 0,
    );
    checkTriangles(name, corners.reduce((a, b) => a + b, 0) / 3);
    const listed = (kind: Reference['kind'], resources: Resource[] = []) =>
      resources.flatMap(({ uri, byteLength = 0, extensions = {} }) => {
        const isSpare = Object.values(extensions).some((extension) => extension.fallback);
        return uri === undefined || isSpare || /^data:/i.test(uri)
          ? []
          : [{ uri, kind, byteLength, path: pathOf(name, uri) }];
      });
    return { json, references: [...listed('buffer', json.buffers), ...listed('texture', json.images)] };
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`"${name}" is damaged: ${(error as Error).message}`);
  }
}

/** File systems and exporters disagree on accents and letter case, so names are compared without either. */
export const comparable = (path: string) => path.normalize('NFC').toLowerCase();
