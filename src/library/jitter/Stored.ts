import {
  Box3,
  Vector3,
  type BatchedMesh,
  type BufferAttribute,
  type BufferGeometry,
  type InstancedMesh,
  type InterleavedBufferAttribute,
  type Object3D,
} from 'three';
import { floatSpacing } from '../precision/formats.js';
import { batchedInstancesOf, batchedVerticesOf } from '../three/batchedMesh.js';

export type Attribute = BufferAttribute | InterleavedBufferAttribute;
export type Drawn = Object3D & { geometry: BufferGeometry };

/* By flags and not by class, since the object may come from another copy of three.js. */
export const isBatch = (object: Object3D): object is BatchedMesh => 'isBatchedMesh' in object;
export const isInstanced = (object: Object3D): object is InstancedMesh => 'isInstancedMesh' in object;

/** A run of vertices that moves as one: a whole geometry, or one of a batch's. */
export interface VertexRange {
  readonly box: Box3;
  /** The spacing of the values that can be stored, at its largest coordinate. */
  readonly step: number;
}

/** One placing of a part, by the matrix that `getMatrixAt(id)` gives. */
export interface Instance {
  readonly id: number;
  readonly part: number;
}

/** The names of the attributes that hold a geometry's places. A fat line's `position` is only the shape of a segment. */
export const placeNamesOf = (geometry: BufferGeometry) =>
  'isLineSegmentsGeometry' in geometry ? ['instanceStart', 'instanceEnd'] : ['position'];

/** The morph targets that hold places, and not differences. */
export const absoluteMorphsOf = (geometry: BufferGeometry): Attribute[] =>
  geometry.morphTargetsRelative ? [] : (geometry.morphAttributes.position ?? []);

export const placesOf = (geometry: BufferGeometry): Attribute[] => [
  ...placeNamesOf(geometry).flatMap((name) => geometry.attributes[name] ?? []),
  ...absoluteMorphsOf(geometry),
];

export const largestOf = ({ x, y, z }: Vector3) => Math.max(Math.abs(x), Math.abs(y), Math.abs(z));

/** The largest coordinate in a box, measured from a pivot. */
export const largestIn = (box: Box3, pivot = new Vector3()) =>
  box.isEmpty() ? 0 : Math.max(largestOf(box.min.clone().sub(pivot)), largestOf(box.max.clone().sub(pivot)));

/** The bits of fraction in a float of so many bytes. */
const FRACTION_BITS: Record<number, number> = { 2: 10, 4: 23, 8: 52 };

function stepOf(attribute: Attribute, largest: number): number {
  const { array, normalized } = attribute;
  const [kind, bytes] = [array[Symbol.toStringTag], array.BYTES_PER_ELEMENT];
  if (kind.startsWith('Float') || 'isFloat16BufferAttribute' in attribute)
    return floatSpacing(largest, FRACTION_BITS[bytes]);
  const bits = 8 * bytes - (kind.startsWith('Int') ? 1 : 0);
  return normalized ? 1 / (2 ** bits - 1) : 1;
}

export function readPlace(attribute: Attribute, index: number, result: Vector3): Vector3 {
  return result.set(
    attribute.getX(index),
    attribute.getY(index),
    attribute.itemSize > 2 ? attribute.getZ(index) : 0,
  );
}

function partOf(attributes: readonly Attribute[], indices?: Iterable<number>): VertexRange {
  const [box, place] = [new Box3(), new Vector3()];
  const add = (attribute: Attribute, index: number) => {
    // A line is often broken by a vertex that is not a number.
    if (Number.isFinite(largestOf(readPlace(attribute, index, place)))) box.expandByPoint(place);
  };
  for (const attribute of attributes) {
    if (indices) for (const index of indices) add(attribute, index);
    else for (let index = 0; index < attribute.count; index++) add(attribute, index);
  }
  return { box, step: stepOf(attributes[0], largestIn(box)) };
}

/**
 * Only the vertices that are drawn, if a draw range leaves some out: a buffer with room to grow ends in zeros, which
 * would seem to spread it all the way to the origin.
 */
function drawnIndicesOf({ drawRange, index, attributes }: BufferGeometry): number[] | undefined {
  const total = (index ?? attributes.position).count;
  const length = Math.min(drawRange.count, total - drawRange.start);
  if (length >= total) return undefined;
  return Array.from({ length }, (_, i) => index?.getX(drawRange.start + i) ?? drawRange.start + i);
}

/** What an object keeps in float32. It remembers each geometry, since thousands of objects may share one. */
export class Stored {
  private readonly parts = new Map<BufferGeometry, VertexRange>();

  partsOf(object: Drawn): VertexRange[] {
    const { geometry } = object;
    if (isBatch(object))
      return batchedVerticesOf(object).map((indices) => partOf(placesOf(geometry), indices));
    const part = this.parts.get(geometry) ?? partOf(placesOf(geometry), drawnIndicesOf(geometry));
    this.parts.set(geometry, part);
    return [part];
  }

  /** Those that are drawn. Null for an object that has no instance matrices. */
  instancesOf(object: Drawn): Instance[] | null {
    if (isBatch(object)) return batchedInstancesOf(object);
    return isInstanced(object) ? Array.from({ length: object.count }, (_, id) => ({ id, part: 0 })) : null;
  }
}
