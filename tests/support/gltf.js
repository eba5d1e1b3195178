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
    const [componentType, count] = type === 'VEC3' ? [5126, array.length / 3] : [5125, array.length];
    return json.accessors.push({ bufferView, type, componentType, count }) - 1;
  };
  const vectors = (values) => accessor(Float32Array.from(values), 'VEC3');
  json.materials = parts.map(({ material = GREEN }) => material);
  json.meshes = parts.map(({ geometry }, material) => {
    const { position, normal } = geometry.attributes;
    const attributes = { POSITION: vectors(position.array), NORMAL: normal && vectors(normal.array) };
    geometry.computeBoundingBox();
    const { min, max } = geometry.boundingBox;
    Object.assign(json.accessors[attributes.POSITION], { min: min.toArray(), max: max.toArray() });
    const indices = geometry.index ? accessor(Uint32Array.from(geometry.index.array), 'SCALAR') : undefined;
    return { primitives: [{ attributes, material, indices }] };
  });
  json.nodes = parts.map(({ instances, translation, rotation, scale }, mesh) => {
    const attributes = Object.fromEntries(
      Object.entries(instances ?? {}).map(([key, list]) => [key, vectors(list)]),
    );
    const extensions = instances && { EXT_mesh_gpu_instancing: { attributes } };
    return { mesh, name: `part ${mesh}`, translation, rotation, scale, extensions };
  });
  return { ...json, scene: 0, scenes: [{ nodes: [...parts.keys()] }] };
}
