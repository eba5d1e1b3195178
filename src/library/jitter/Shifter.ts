import {
  BufferAttribute,
  InstancedBufferAttribute,
  Matrix4,
  Vector3,
  type BatchedMesh,
  type BufferGeometry,
  type InstancedBufferGeometry,
  type InstancedMesh,
  type Object3D,
} from 'three';
import { batchedInstancesOf, batchedVerticesOf, forgetBatchedBounds } from '../three/batchedMesh.js';
import type { Shift } from './planShift.js';
import {
  absoluteMorphsOf,
  isBatch,
  isInstanced,
  largestOf,
  placeNamesOf,
  readPlace,
  type Attribute,
  type Drawn,
} from './Stored.js';

const [matrix, place] = [new Matrix4(), new Vector3()];

/** A plain float32 copy, whether the places were interleaved, quantised or in float64. */
function shiftedAttribute(source: Attribute, pivot: Vector3): BufferAttribute {
  const array = new Float32Array(3 * source.count);
  for (let i = 0; i < source.count; i++)
    readPlace(source, i, place)
      .sub(pivot)
      .toArray(array, 3 * i);
  const isPerInstance = 'meshPerAttribute' in ('data' in source ? source.data : source);
  return Object.assign(new (isPerInstance ? InstancedBufferAttribute : BufferAttribute)(array, 3), {
    name: source.name,
  });
}

/** A geometry with places of its own, which shares all else with the source. `clone` would copy every attribute. */
function shiftedGeometry(source: BufferGeometry, pivot: Vector3): BufferGeometry {
  const copy = new (source.constructor as new () => BufferGeometry)();
  const { name, index, groups, drawRange, morphTargetsRelative, userData } = source;
  Object.assign(copy, { name, index, groups, drawRange, morphTargetsRelative, userData });
  if ('instanceCount' in source)
    (copy as InstancedBufferGeometry).instanceCount = source.instanceCount as number;
  copy.attributes = { ...source.attributes };
  for (const key of placeNamesOf(source))
    copy.setAttribute(key, shiftedAttribute(source.attributes[key], pivot));
  copy.morphAttributes = { ...source.morphAttributes };
  const morphs = absoluteMorphsOf(source);
  if (morphs.length > 0)
    copy.morphAttributes.position = morphs.map((morph) => shiftedAttribute(morph, pivot));
  // Moved and not measured again, since they may have been widened for a shader.
  const back = pivot.clone().negate();
  copy.boundingBox = source.boundingBox?.clone().translate(back) ?? null;
  copy.boundingSphere = source.boundingSphere?.clone().translate(back) ?? null;
  // Its owner may know only the source.
  source.addEventListener('dispose', () => copy.dispose());
  return copy;
}

/** The pivots go into the translations, and the offset comes out of them, in float64. */
function shiftInstance(
  object: InstancedMesh | BatchedMesh,
  id: number,
  pivot: Vector3,
  offset: Vector3,
): void {
  object.getMatrixAt(id, matrix);
  object.setMatrixAt(id, matrix.setPosition(place.copy(pivot).applyMatrix4(matrix).sub(offset)));
}

/** A batch owns its geometry, so that is changed in place. */
function shiftBatch(batch: BatchedMesh, { partPivots, offset }: Shift): void {
  const position = batch.geometry.attributes.position as BufferAttribute;
  batchedVerticesOf(batch).forEach((indices, part) => {
    for (const i of indices)
      position.setXYZ(i, ...readPlace(position, i, place).sub(partPivots[part]).toArray());
  });
  position.clearUpdateRanges();
  position.needsUpdate = true;
  forgetBatchedBounds(batch);
  for (const { id, part } of batchedInstancesOf(batch)) shiftInstance(batch, id, partPivots[part], offset);
}

/** Adds to an object's own transform, and takes as much from its children's. Each may go by `position` or by its matrices. */
function shiftTransform(object: Object3D, offset: Vector3): void {
  const forth = new Matrix4().makeTranslation(offset);
  const back = forth.clone().invert();
  object.position.add(place.copy(offset).applyMatrix4(matrix.copy(object.matrix).setPosition(0, 0, 0)));
  object.matrix.multiply(forth);
  object.matrixWorld.multiply(forth);
  for (const child of object.children) {
    child.position.sub(offset);
    child.matrix.premultiply(back);
  }
}

/** Carries out shifts. A geometry or an instance buffer is replaced, never changed, since something elsewhere may use it too. */
export class Shifter {
  /** So that objects which shared a geometry still do. */
  private readonly copies = new Map<BufferGeometry, BufferGeometry>();

  shift(object: Drawn, shift: Shift): void {
    const { offset } = shift;
    const [pivot] = shift.partPivots;
    if (isBatch(object)) shiftBatch(object, shift);
    else if (largestOf(pivot) > 0) object.geometry = this.copyOf(object.geometry, pivot);
    if (isInstanced(object)) {
      object.instanceMatrix = object.instanceMatrix.clone() as InstancedBufferAttribute;
      // Those past `count` too, which may be drawn later.
      for (let id = 0; id < object.instanceMatrix.count; id++) shiftInstance(object, id, pivot, offset);
    }
    if (isBatch(object) || isInstanced(object)) {
      const back = offset.clone().negate();
      object.boundingBox?.translate(back);
      object.boundingSphere?.translate(back);
    }
    shiftTransform(object, offset);
  }

  private copyOf(geometry: BufferGeometry, pivot: Vector3): BufferGeometry {
    const copy = this.copies.get(geometry) ?? shiftedGeometry(geometry, pivot);
    this.copies.set(geometry, copy);
    return copy;
  }
}
