import { Box3, InstancedMesh, Matrix4, Vector3, type BufferGeometry, type Object3D } from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { floatSpacing } from '../../library/tools.js';

/** A shift must save two bits, so that nothing is moved for a trifle. */
const MIN_GAIN = 4;

const largestIn = ({ min, max }: Box3, pivot = new Vector3()) =>
  Math.max(...[min, max].flatMap((corner) => corner.clone().sub(pivot).toArray().map(Math.abs)));

/**
 * A point that comes off every number in a box with no rounding: the difference of two floats is exact if they are
 * within a factor of two. It is zero if that would not make the numbers, each with `reach` more, much smaller.
 */
function pivotOf(box: Box3, reach = 0): Vector3 {
  const pivot = new Vector3();
  for (const axis of ['x', 'y', 'z'] as const) {
    const ratio = box.min[axis] / box.max[axis];
    if (ratio >= 1 / 2 && ratio <= 2) pivot[axis] = Math.fround((box.min[axis] + box.max[axis]) / 2);
  }
  return largestIn(box) > MIN_GAIN * (largestIn(box, pivot) + reach) ? pivot : new Vector3();
}

/** What has been taken off some coordinates, and how coarsely they were stored; 0 if nothing has. */
interface Shift {
  readonly pivot: Vector3;
  readonly step: number;
}

function shiftVertices(geometry: BufferGeometry): Shift {
  const box = geometry.boundingBox as Box3;
  const pivot = pivotOf(box);
  if (pivot.lengthSq() === 0) return { pivot, step: 0 };
  const [step, back] = [floatSpacing(largestIn(box)), pivot.clone().negate()];
  geometry.attributes.position.applyMatrix4(new Matrix4().makeTranslation(back));
  box.translate(back);
  geometry.boundingSphere?.translate(back);
  return { pivot, step };
}

function shiftInstances(mesh: InstancedMesh, vertices: Shift): Shift {
  const [matrix, origins] = [new Matrix4(), new Box3()];
  const originOf = (i: number) => vertices.pivot.clone().applyMatrix4(mesh.getMatrixAt(i, matrix));
  let [scale, inMatrices] = [0, 0];
  for (let i = 0; i < mesh.count; i++) {
    origins.expandByPoint(originOf(i));
    scale = Math.max(scale, matrix.getMaxScaleOnAxis());
    inMatrices = Math.max(inMatrices, ...matrix.elements.slice(12, 15).map(Math.abs));
  }
  const pivot = pivotOf(origins, scale * largestIn(mesh.geometry.boundingBox as Box3));
  if (pivot.lengthSq() === 0 && vertices.step === 0) return { pivot, step: 0 };
  for (let i = 0; i < mesh.count; i++) mesh.setMatrixAt(i, matrix.setPosition(originOf(i).sub(pivot)));
  mesh.boundingBox?.translate(pivot.clone().negate());
  return { pivot, step: Math.max(floatSpacing(inMatrices), scale * vertices.step) };
}

/**
 * Moves any offset out of some objects' vertices and instances, and into their `matrix`, which stays in float64. The
 * objects must own their geometries. Even a small offset would blur gaps that `fitted` and the referee resolve.
 */
export function storeFromOwnOrigins(objects: readonly (Object3D & { geometry: BufferGeometry })[]): void {
  const shifts = new Map<BufferGeometry, Shift>();
  for (const object of objects) {
    const vertices = getOrAdd(shifts, object.geometry, () => shiftVertices(object.geometry));
    const { pivot, step } = object instanceof InstancedMesh ? shiftInstances(object, vertices) : vertices;
    if (step === 0) continue;
    object.matrixWorld.copy(object.matrix.multiply(new Matrix4().makeTranslation(pivot)));
    object.userData.storedStep = step;
  }
}
