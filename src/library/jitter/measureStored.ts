import {
  Box3,
  Matrix4,
  Vector3,
  type BatchedMesh,
  type BufferAttribute,
  type BufferGeometry,
  type InstancedMesh,
  type InterleavedBufferAttribute,
  type Object3D,
} from 'three';
import { getOrAdd } from '../../common/getOrAdd.js';
import { floatSpacing } from '../precision/formats.js';
import { batchedInstancesOf } from '../three/batchedMesh.js';

export type Attribute = BufferAttribute | InterleavedBufferAttribute;
export type Drawn = Object3D & { geometry: BufferGeometry };

/** The numbers that an object gives to the GPU. Lengths are in world units. */
export interface StoredNumbers {
  /** Where the largest is. */
  readonly from: 'vertices' | 'instances';
  readonly largest: number;
  /** The spacing of the values that can be stored there. */
  readonly step: number;
  /** The size of all that the object draws, or a little more. */
  readonly extent: number;
}

/** The attributes that hold a geometry's positions. A fat line's `position` is only the shape of a segment. */
export function positionsOf(geometry: BufferGeometry): Attribute[] {
  const names = 'isLineSegmentsGeometry' in geometry ? ['instanceStart', 'instanceEnd'] : ['position'];
  const morphs = geometry.morphTargetsRelative ? [] : (geometry.morphAttributes.position ?? []);
  return [...names.flatMap((name) => geometry.attributes[name] ?? []), ...morphs];
}

export const largestOf = ({ x, y, z }: Vector3) => Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
const largestIn = (box: Box3) => (box.isEmpty() ? 0 : Math.max(largestOf(box.min), largestOf(box.max)));
const extentOf = (box: Box3) => largestOf(box.getSize(new Vector3()));

/** The bits of fraction in a float of so many bytes. */
const FRACTION_BITS: Record<number, number> = { 2: 10, 4: 23, 8: 52 };

function stepOf(attribute: Attribute, largest: number): number {
  const { array, normalized } = attribute;
  if (!array) return floatSpacing(largest);
  const [kind, bytes] = [array[Symbol.toStringTag], array.BYTES_PER_ELEMENT];
  if (kind.startsWith('Float') || 'isFloat16BufferAttribute' in attribute)
    return floatSpacing(largest, FRACTION_BITS[bytes]);
  const bits = 8 * bytes - (kind.startsWith('Int') ? 1 : 0);
  return normalized ? 1 / (2 ** bits - 1) : 1;
}

function verticesOf(geometry: BufferGeometry): { box: Box3; step: number } {
  const [box, point] = [new Box3(), new Vector3()];
  const attributes = positionsOf(geometry);
  for (const attribute of attributes) {
    // An attribute may have dropped its array after upload.
    if (!attribute.array) geometry.boundingSphere?.getBoundingBox(box);
    for (let i = 0; attribute.array && i < attribute.count; i++) {
      point.set(attribute.getX(i), attribute.getY(i), attribute.itemSize > 2 ? attribute.getZ(i) : 0);
      // A line is often broken by a vertex that is not a number.
      if (Number.isFinite(largestOf(point))) box.expandByPoint(point);
    }
  }
  return { box, step: stepOf(attributes[0], largestIn(box)) };
}

/** The box around an object's instances' translations, and their largest scale. Objects are told by flags, since one may come from another copy of three.js. */
function instancesOf(object: Object3D): { box: Box3; scale: number } {
  const [box, matrix, point] = [new Box3(), new Matrix4(), new Vector3()];
  const mesh = object as InstancedMesh & BatchedMesh;
  if (!mesh.isBatchedMesh && !(mesh.isInstancedMesh && mesh.instanceMatrix.array)) return { box, scale: 1 };
  const ids = mesh.isBatchedMesh ? batchedInstancesOf(mesh).map(({ id }) => id) : Array(mesh.count).keys();
  let scale = 0;
  for (const id of ids) {
    mesh.getMatrixAt(id, matrix);
    // A scale of 0 is the usual way to hide an instance, wherever it is.
    if (!(matrix.getMaxScaleOnAxis() > 0)) continue;
    scale = Math.max(scale, matrix.getMaxScaleOnAxis());
    box.expandByPoint(point.setFromMatrixPosition(matrix));
  }
  return { box, scale };
}

/** `known` remembers each geometry, since thousands of objects may share one. */
export function measureStored(
  object: Drawn,
  known = new Map<BufferGeometry, ReturnType<typeof verticesOf>>(),
): StoredNumbers {
  const toWorld = object.matrixWorld.getMaxScaleOnAxis();
  const vertices = getOrAdd(known, object.geometry, () => verticesOf(object.geometry));
  const { box, scale } = instancesOf(object);
  const [inVertices, inMatrices] = [scale * largestIn(vertices.box), largestIn(box)];
  return {
    from: inMatrices > inVertices ? 'instances' : 'vertices',
    largest: toWorld * Math.max(inVertices, inMatrices),
    step: toWorld * Math.max(scale * vertices.step, box.isEmpty() ? 0 : floatSpacing(inMatrices)),
    extent: toWorld * (scale * extentOf(vertices.box) + extentOf(box)),
  };
}
