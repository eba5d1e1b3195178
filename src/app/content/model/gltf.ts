/* The parts of a glTF 2.0 document that are read here, and what its parts refer to. */

type Extensions<T = unknown> = Record<string, T | undefined>;

export interface Resource {
  uri?: string;
  byteLength?: number;
  bufferView?: number;
  extensions?: Extensions<{ fallback?: boolean }>;
}

export interface BufferView {
  buffer?: number;
  byteOffset?: number;
  byteLength?: number;
  byteStride?: number;
  extensions?: Extensions<BufferView>;
}

export interface Accessor {
  count: number;
  type?: string;
  componentType?: number;
  bufferView?: number;
  byteOffset?: number;
}

export interface GltfPrimitive {
  indices?: number;
  material?: number;
  attributes?: Record<string, number | undefined>;
}

interface Named {
  name?: unknown;
  extras?: unknown;
}

export interface GltfNode extends Named {
  mesh?: number;
  skin?: number;
  camera?: number;
  children?: number[];
  matrix?: number[];
  translation?: number[];
  rotation?: number[];
  scale?: number[];
  extensions?: Extensions;
}

export interface GltfJson {
  asset?: { version?: string; copyright?: unknown };
  buffers?: Resource[];
  bufferViews?: BufferView[];
  images?: Resource[];
  textures?: { source?: number; extensions?: Extensions<{ source?: number }> }[];
  materials?: { pbrMetallicRoughness?: object; extensions?: Extensions }[];
  accessors?: Accessor[];
  meshes?: (Named & { primitives?: GltfPrimitive[] })[];
  nodes?: GltfNode[];
  skins?: { joints?: number[] }[];
  scene?: number;
  scenes?: { nodes?: number[] }[];
  cameras?: unknown[];
  animations?: unknown[];
  extensions?: Extensions;
  extensionsUsed?: string[];
  extensionsRequired?: string[];
}

/** A buffer that only stands in for compressed data, and need not exist. */
export const isFallback = ({ extensions }: Resource) =>
  Object.values(extensions ?? {}).some((extension) => extension?.fallback);

/** The textures that a material names, at any depth, so that those of extensions count too. */
export function texturesIn(part: unknown): number[] {
  if (typeof part !== 'object' || part === null) return [];
  return Object.entries(part).flatMap(([key, value]) => {
    if (key === 'extras') return [];
    return /Texture$|^u_/.test(key) && value?.index !== undefined
      ? [value.index as number]
      : texturesIn(value);
  });
}

/** A texture's images: that of an extension first, as the loader prefers it. */
export function imagesOf(json: GltfJson, texture: number): number[] {
  const { source, extensions } = json.textures?.[texture] ?? {};
  return [...Object.values(extensions ?? {}).map((each) => each?.source), source].flatMap(
    (each) => each ?? [],
  );
}

export const usedImages = (json: GltfJson) =>
  new Set(texturesIn(json.materials).flatMap((texture) => imagesOf(json, texture)));

export const usedBuffers = (json: GltfJson) =>
  new Set(
    (json.bufferViews ?? [])
      .flatMap((view) => [view, ...Object.values(view.extensions ?? {})])
      .map((view) => view?.buffer),
  );

/** The notices in a `copyright` field. Services join those of several owners with semicolons. */
export const noticesIn = (copyright: unknown) =>
  typeof copyright === 'string'
    ? copyright
        .split(';')
        .map((each) => each.trim())
        .filter(Boolean)
    : [];
