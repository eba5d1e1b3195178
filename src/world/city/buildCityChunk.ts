import { Box3, Matrix4 } from 'three';
import type { BuiltNode, NodeAddress } from '../streaming/parts.js';
import { addBlock } from './addBlock.js';
import { BLOCK, CITY_FRAME, type CityLayout } from './CityLayout.js';
import { BLOCKS_PER_ROOT, Detail } from './detail.js';
import { LANDMARKS } from './landmarks.js';
import { MeshBuilder } from './MeshBuilder.js';

/** A square of blocks, or with `face` above 0, the landmark of that number. */
export function buildCityChunk({ face, level, x, y }: NodeAddress, layout: CityLayout): BuiltNode {
  const builder = new MeshBuilder();
  const landmark = face > 0 ? LANDMARKS[face - 1] : null;
  const blocks = BLOCKS_PER_ROOT / 2 ** level;
  const origin = landmark ?? { x: (x + 0.5) * blocks * BLOCK, y: (y + 0.5) * blocks * BLOCK };
  builder.at(-origin.x, -origin.y, 0, 0, () => {
    if (landmark) return landmark.build(builder, layout);
    for (let j = y * blocks; j < (y + 1) * blocks; j++) {
      for (let i = x * blocks; i < (x + 1) * blocks; i++) {
        builder.at(i * BLOCK, j * BLOCK, 0, 0, () => addBlock(builder, layout, i, j, level));
      }
    }
  });
  const mesh = builder.finish();
  const isEmpty = mesh.index.length === 0;
  const box = new Box3().setFromArray(isEmpty ? [0, 0, 0] : mesh.attributes.position.array);
  // Finer levels add trees, lamps and roof fittings.
  box.max.z += 22;
  return {
    frame: CITY_FRAME.clone().multiply(new Matrix4().makeTranslation(origin.x, origin.y, 0)).elements,
    bounds: [...box.min.toArray(), ...box.max.toArray()],
    top: box.max.z + 50,
    relief: box.max.z,
    isLeaf: isEmpty || landmark !== null || level === Detail.everything,
    parts: isEmpty ? [] : [{ materialName: 'city', mesh }],
    textures: [],
  };
}
