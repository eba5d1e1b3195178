import { BoxGeometry, PlaneGeometry } from 'three';

export const RED = { pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 1], metallicFactor: 0 } };
export const GREEN = { pbrMetallicRoughness: { baseColorFactor: [0, 1, 0, 1], metallicFactor: 0 } };

export const cube = (side) => new BoxGeometry(side, side, side);
/** A level square, `height` up. */
export const deck = (side, height = 0, cells = 1) =>
  new PlaneGeometry(side, side, cells, cells).rotateX(-Math.PI / 2).translate(0, height, 0);

/**
 * A glTF document, as a plain object, with a node for each part: `{ geometry, material, instances, ...node }`.
 * `instances` holds the TRANSLATION and SCALE of each, as flat lists.
 */
export function gltfOf(...parts) {
  const json = { asset: { version: '2.0' }, buffers: [], bufferViews: [], accessors: [] };
  const accessor = (array, type) => {
    const { byteLength } = array;
    const uri = `data:application/octet-stream;base64,${Buffer.from(array.buffer).toString('base64')}`;
    const bufferView =
      json.bufferViews.push({ buffer: json.buffers.push({ uri, byteLength }) - 1, byteLength }) - 1;
    const componentType = type === 'SCALAR' ? 5125 : 5126;
    const count = array.length / { SCALAR: 1, VEC2: 2, VEC3: 3 }[type];
    return json.accessors.push({ bufferView, type, componentType, count }) - 1;
  };
  const vectors = (values) => accessor(Float32Array.from(values), 'VEC3');
  json.materials = parts.map(({ material = GREEN }) => material);
  json.meshes = parts.map(({ geometry }, material) => {
    const { position, normal, color, uv } = geometry.attributes;
    const attributes = { POSITION: vectors(position.array), NORMAL: normal && vectors(normal.array) };
    if (color) attributes.COLOR_0 = vectors(color.array);
    if (json.materials[material].pbrMetallicRoughness?.baseColorTexture && uv)
      attributes.TEXCOORD_0 = accessor(uv.array, 'VEC2');
    geometry.computeBoundingBox();
    const { min, max } = geometry.boundingBox;
    Object.assign(json.accessors[attributes.POSITION], { min: min.toArray(), max: max.toArray() });
    const indices = geometry.index ? accessor(Uint32Array.from(geometry.index.array), 'SCALAR') : undefined;
    return { primitives: [{ attributes, material, indices }] };
  });
  json.nodes = parts.map(({ name, instances, translation, rotation, scale }, mesh) => {
    const attributes = Object.fromEntries(
      Object.entries(instances ?? {}).map(([key, list]) => [key, vectors(list)]),
    );
    const extensions = instances && { EXT_mesh_gpu_instancing: { attributes } };
    return { mesh, name: name ?? `part ${mesh}`, translation, rotation, scale, extensions };
  });
  return { ...json, scene: 0, scenes: [{ nodes: [...parts.keys()] }] };
}
