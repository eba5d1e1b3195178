import { BufferAttribute, type InstancedMesh } from 'three';
import { positionsOf, type Drawn } from './measureStored.js';
import { LOW_PART } from './relativeToEye.js';

/**
 * three.js cannot upload a Float64Array, so each becomes float32. What that loses of `position` goes into an attribute
 * of its own, as in double-single arithmetic.
 */
export function splitFloat64(object: Drawn): void {
  const { geometry } = object;
  const { position } = geometry.attributes;
  if (position?.array instanceof Float64Array) {
    const low = new Float32Array(3 * position.count);
    for (let i = 0; i < position.count; i++) {
      for (let axis = 0; axis < Math.min(position.itemSize, 3); axis++) {
        const value = position.getComponent(i, axis);
        low[3 * i + axis] = value - Math.fround(value);
      }
    }
    geometry.setAttribute(LOW_PART, new BufferAttribute(low, 3));
  }
  for (const attribute of [...positionsOf(geometry), (object as InstancedMesh).instanceMatrix ?? []].flat()) {
    const buffer = 'data' in attribute ? attribute.data : attribute;
    if (buffer.array instanceof Float64Array) buffer.array = new Float32Array(buffer.array);
  }
}
