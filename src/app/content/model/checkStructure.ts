import { InputError } from '../../../common/InputError.js';
import { isFallback, texturesIn, usedBuffers, type GltfJson } from './gltf.js';

const LISTS = {
  buffers: 'buffer',
  bufferViews: 'bufferView',
  accessors: 'accessor',
  images: 'image',
  textures: 'texture',
  materials: 'material',
  meshes: 'mesh',
  nodes: 'node',
  skins: 'skin',
  scenes: 'scene',
} as const;
type List = keyof typeof LISTS;

const COMPONENTS = new Map(
  Object.entries({ SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 }),
);
const BYTES = new Map([
  [5120, 1],
  [5121, 1],
  [5122, 2],
  [5123, 2],
  [5125, 4],
  [5126, 4],
]);
const TRANSFORMS = { matrix: 16, translation: 3, rotation: 4, scale: 3 } as const;

const isObject = (value: unknown) => typeof value === 'object' && value !== null;

function base64Length(uri: string): number {
  const start = uri.indexOf(',') + 1;
  return uri.slice(0, start).endsWith(';base64,') ? Math.floor(((uri.length - start) * 3) / 4) : Infinity;
}

/**
 * Names the faults on which the loader would stumble with no explanation of its own.
 * `binaryLength` is the size of a .glb's own buffer, or null for a .gltf.
 */
export function checkStructure(name: string, json: GltfJson, binaryLength: number | null): void {
  const fail = (fault: string): never => {
    throw new InputError(`"${name}" is damaged: ${fault}.`);
  };
  const listOf = <T>(what: string, list: T[] | undefined): T[] =>
    list === undefined || Array.isArray(list) ? (list ?? []) : fail(`${what} is not a list`);
  const refer = (from: string, list: List, index: number | undefined) => {
    if (index !== undefined && !(Number.isInteger(index) && json[list]?.[index]))
      fail(`${from} refers to ${LISTS[list]} ${JSON.stringify(index)}, which does not exist`);
  };
  for (const list of Object.keys(LISTS) as List[]) {
    const at = listOf<unknown>(`"${list}"`, json[list]).findIndex((item) => !isObject(item));
    if (at >= 0) fail(`${LISTS[list]} ${at} is not an object`);
  }
  listOf('"extensionsUsed"', json.extensionsUsed);
  listOf('"extensionsRequired"', json.extensionsRequired);
  for (const list of ['buffers', 'images'] as const) {
    json[list]?.forEach(({ uri }, i) => {
      if (uri !== undefined && typeof uri !== 'string') fail(`the uri of ${LISTS[list]} ${i} is not text`);
    });
  }

  const used = usedBuffers(json);
  json.buffers?.forEach((buffer, i) => {
    const { uri, byteLength = 0 } = buffer;
    if (!used.has(i) || isFallback(buffer)) return;
    if (uri === undefined && (i > 0 || binaryLength === null))
      fail(`buffer ${i} has no uri, so its data is nowhere. Only the first buffer of a .glb may go without`);
    const held = uri === undefined ? binaryLength : /^data:/i.test(uri) ? base64Length(uri) : null;
    if (held !== null && held < byteLength)
      fail(`buffer ${i} is truncated: it has ${held} of ${byteLength} bytes`);
  });
  json.bufferViews?.forEach(({ buffer = -1, byteOffset = 0, byteLength = 0 }, i) => {
    refer(`bufferView ${i}`, 'buffers', buffer);
    if (byteOffset + byteLength > (json.buffers?.[buffer].byteLength ?? Infinity))
      fail(`bufferView ${i} runs past the end of buffer ${buffer}`);
  });
  json.accessors?.forEach(({ bufferView, type = '', componentType = 0, count }, i) => {
    refer(`accessor ${i}`, 'bufferViews', bufferView);
    if (!COMPONENTS.has(type) || !BYTES.has(componentType) || !(Number.isInteger(count) && count >= 0))
      fail(`accessor ${i} lacks a valid type, componentType or count`);
  });
  json.materials?.forEach((material, i) => {
    for (const texture of texturesIn(material)) refer(`material ${i}`, 'textures', texture);
  });
  json.meshes?.forEach(({ primitives }, i) => {
    for (const primitive of listOf(
      `"primitives" of mesh ${i}`,
      primitives ?? fail(`mesh ${i} has no primitives`),
    )) {
      if (!isObject(primitive?.attributes)) fail(`a primitive of mesh ${i} has no attributes`);
      refer(`mesh ${i}`, 'materials', primitive.material);
      for (const accessor of [primitive.indices, ...Object.values(primitive.attributes ?? {})])
        refer(`mesh ${i}`, 'accessors', accessor);
    }
  });
  const parents = new Map<number, number>();
  json.nodes?.forEach((node, i) => {
    refer(`node ${i}`, 'meshes', node.mesh);
    refer(`node ${i}`, 'skins', node.skin);
    for (const child of listOf(`"children" of node ${i}`, node.children)) {
      refer(`node ${i}`, 'nodes', child);
      parents.set(child, i);
    }
    for (const [key, length] of Object.entries(TRANSFORMS)) {
      const values = node[key as keyof typeof TRANSFORMS];
      if (values !== undefined && !(values?.length === length && values.every?.(Number.isFinite)))
        fail(`the ${key} of node ${i} is not ${length} numbers`);
    }
  });
  json.skins?.forEach(({ joints }, i) => {
    for (const joint of listOf(`"joints" of skin ${i}`, joints)) refer(`skin ${i}`, 'nodes', joint);
  });
  json.scenes?.forEach(({ nodes }, i) => {
    for (const node of listOf(`"nodes" of scene ${i}`, nodes)) refer(`scene ${i}`, 'nodes', node);
  });

  const rooted = new Set<number>();
  for (const start of parents.keys()) {
    const line = new Set<number>();
    for (let at: number | undefined = start; at !== undefined && !rooted.has(at); at = parents.get(at)) {
      if (line.has(at)) fail(`node ${at} is its own ancestor`);
      line.add(at);
    }
    for (const node of line) rooted.add(node);
  }
}

/** Apart from the rest, so that a model that is merely too large is told so first. */
export function checkAccessorLengths(name: string, json: GltfJson): void {
  json.accessors?.forEach(({ bufferView = -1, byteOffset = 0, type = '', componentType = 0, count }, i) => {
    const view = json.bufferViews?.[bufferView];
    const size = (COMPONENTS.get(type) ?? 0) * (BYTES.get(componentType) ?? 0);
    if (view && byteOffset + (count - 1) * (view.byteStride || size) + size > (view.byteLength ?? 0))
      throw new InputError(
        `"${name}" is damaged: accessor ${i} runs past the end of bufferView ${bufferView}.`,
      );
  });
}
