import { Box3, Matrix4, Vector3, type InstancedMesh } from 'three';
import { floatSpacing } from '../precision/formats.js';
import { largestIn, largestOf, type Drawn, type Instance, type VertexRange, type Stored } from './Stored.js';

/** The large numbers that an object stores, and what would take them out. Lengths but the pivots are in world units. */
export interface Shift {
  readonly from: 'vertices' | 'instances';
  /** To take off the vertices of each part. */
  readonly partPivots: readonly Vector3[];
  /** To add to the object's own transform, in its own coordinates. */
  readonly offset: Vector3;
  /** The largest number that the GPU multiplies now. */
  readonly largest: number;
  /** The spacing of the values that can be stored there. */
  readonly step: number;
  /** False if the numbers are small already, or if they would stay large. */
  readonly isWorthwhile: boolean;
}

/** A shift must save two bits, so that nothing is moved for a trifle, or moved twice. */
const MIN_GAIN = 4;
/** In any unit: this many times its size from its origin, an object that fills the screen shakes by half a pixel. */
const COARSE_RATIO = 4096;

/**
 * A pivot that comes off every number in a box with no rounding. The difference of two floats is exact if they are
 * within a factor of two. An axis that fails that test is near zero for its length, and is left alone.
 */
function pivotOf(box: Box3): Vector3 {
  const pivot = new Vector3();
  if (box.isEmpty()) return pivot;
  for (const axis of ['x', 'y', 'z'] as const) {
    const ratio = box.min[axis] / box.max[axis];
    if (ratio >= 1 / 2 && ratio <= 2) pivot[axis] = Math.fround((box.min[axis] + box.max[axis]) / 2);
  }
  return pivot;
}

/** Whether to shift the largest number from `before` to `after`. Up to `beyond`, it counts as small. */
const isGain = (before: number, after: number, beyond: number) =>
  before > MIN_GAIN * after && (before > beyond || (after > 0 && before > COARSE_RATIO * after));

/** Zero if the part is near its origin. */
function partPivotOf({ box }: VertexRange, beyond: number): Vector3 {
  const pivot = pivotOf(box);
  return isGain(largestIn(box), largestIn(box, pivot), beyond) ? pivot : pivot.set(0, 0, 0);
}

const isMoved = (pivot: Vector3) => largestOf(pivot) > 0;

/** An instance's place is its translation, plus what is taken off its vertices, as it turns and scales that. */
function planInstances(
  object: InstancedMesh,
  instances: readonly Instance[],
  parts: readonly VertexRange[],
  beyond: number,
): Shift {
  const [matrix, place, places] = [new Matrix4(), new Vector3(), new Box3()];
  const read = (id: number) => (object.getMatrixAt(id, matrix), matrix.getMaxScaleOnAxis());
  const scales = parts.map(() => 0);
  for (const { id, part } of instances) scales[part] = Math.max(scales[part], read(id));
  const partPivots = parts.map((part, i) =>
    scales[i] > 0 ? partPivotOf(part, beyond / scales[i]) : new Vector3(),
  );
  let inMatrices = 0;
  for (const { id, part } of instances) {
    // A scale of 0 is the usual way to hide an instance, wherever it is.
    if (!(read(id) > 0)) continue;
    inMatrices = Math.max(inMatrices, largestOf(place.setFromMatrixPosition(matrix)));
    places.expandByPoint(place.copy(partPivots[part]).applyMatrix4(matrix));
  }
  const mostOf = (sizeOf: (part: VertexRange, i: number) => number) =>
    parts.reduce((most, part, i) => Math.max(most, scales[i] * sizeOf(part, i)), 0);
  const inVertices = mostOf(({ box }) => largestIn(box));
  const offset = pivotOf(places);
  const largest = Math.max(inMatrices, inVertices);
  const after = largestIn(places, offset) + mostOf(({ box }, i) => largestIn(box, partPivots[i]));
  return {
    from: inVertices > inMatrices ? 'vertices' : 'instances',
    partPivots,
    offset,
    largest,
    step: Math.max(
      floatSpacing(inMatrices),
      mostOf(({ step }) => step),
    ),
    isWorthwhile: isGain(largest, after, beyond),
  };
}

function planVertices(part: VertexRange, beyond: number): Shift {
  const offset = partPivotOf(part, beyond);
  const [largest, { step }] = [largestIn(part.box), part];
  return { from: 'vertices', partPivots: [offset], offset, largest, step, isWorthwhile: isMoved(offset) };
}

/** It changes nothing. Numbers up to `beyond`, in world units, count as small. */
export function planShift(object: Drawn, stored: Stored, beyond: number): Shift {
  const scale = object.matrixWorld.getMaxScaleOnAxis();
  const [parts, instances] = [stored.partsOf(object), stored.instancesOf(object)];
  const shift = instances
    ? planInstances(object as InstancedMesh, instances, parts, beyond / scale)
    : planVertices(parts[0], beyond / scale);
  return { ...shift, largest: scale * shift.largest, step: scale * shift.step };
}
