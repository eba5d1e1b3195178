import { Document, NodeIO } from '@gltf-transform/core';
import { PNG } from 'pngjs';

const SQUARE = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];

/**
 * A green plate `gap` above a red one, lying flat. `unit` is the number of the file's units in a metre,
 * and `offset` is added to every vertex.
 */
export function platesDocument({ gap = 0.05, unit = 1, offset = [0, 0, 0], textured = false } = {}) {
  const document = new Document();
  const buffer = document.createBuffer().setURI('plâtes données.bin');
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const scene = document.createScene();
  for (const [name, half, height, colour] of [
    ['top', 8, gap, [0, 1, 0, 1]],
    ['bottom', 10, 0, [1, 0, 0, 1]],
  ]) {
    const material = document.createMaterial().setBaseColorFactor(colour).setMetallicFactor(0);
    if (textured && name === 'top') {
      const png = new PNG({ width: 4, height: 4 });
      png.data.set(png.data.map((_, i) => (i % 2) * 255));
      const texture = document
        .createTexture()
        .setMimeType('image/png')
        .setImage(PNG.sync.write(png))
        .setURI('textures/vert é.png');
      material.setBaseColorFactor([1, 1, 1, 1]).setBaseColorTexture(texture);
    }
    const corners = SQUARE.flatMap(([x, y]) =>
      [x * half, height, -y * half].map((value, axis) => value * unit + offset[axis]),
    );
    const primitive = document
      .createPrimitive()
      .setAttribute('POSITION', accessor('VEC3', new Float32Array(corners)))
      .setAttribute('TEXCOORD_0', accessor('VEC2', new Float32Array(SQUARE.flat())))
      .setIndices(accessor('SCALAR', new Uint16Array([0, 1, 2, 0, 2, 3])))
      .setMaterial(material);
    scene.addChild(document.createNode(name).setMesh(document.createMesh().addPrimitive(primitive)));
  }
  return document;
}

export const platesGlb = (options) => new NodeIO().writeBinary(platesDocument(options));

/** A .gltf and its files, by name. */
export async function platesGltf(name, options) {
  const { json, resources } = await new NodeIO().writeJSON(platesDocument(options));
  for (const resource of [...json.buffers, ...(json.images ?? [])]) resource.uri = encodeURI(resource.uri);
  return { [name]: JSON.stringify(json), ...resources };
}
