import type { Box3, Matrix4, Mesh, Object3D } from 'three';

/** Exporters round a few times over, but nobody means a gap this small, in metres or in any file's unit. */
const SMALLEST_INTENDED_GAP = 5e-5;

/** The most by which storing a number of this size as a float32 changes it. */
const halfStep = (size: number) => (size > 0 ? 2 ** (Math.floor(Math.log2(size)) - 24) : 0);

/** How far rounding may have moved vertices stored within a box, along each axis. */
export function storageError({ min, max }: Box3): number[] {
  return [0, 1, 2].map((axis) => {
    const once = halfStep(Math.max(-min.getComponent(axis), max.getComponent(axis)));
    return once + Math.min(3 * once, SMALLEST_INTENDED_GAP);
  });
}

/** The same for a node's place. A file may give that in float64, so a large one is taken at its word. */
export const placementError = (distance: number) => Math.min(2 * halfStep(distance), SMALLEST_INTENDED_GAP);

/**
 * How far a mesh's vertices may lie from where they were meant: along each of its own axes, then in
 * metres any way. Faces closer together than that are coplanar. A mesh that has been moved since it
 * was stored keeps the figures in `userData.vertexError`.
 */
export function vertexErrorOf({ geometry, userData }: Mesh): number[] {
  if (userData.vertexError) return userData.vertexError as number[];
  if (!geometry.boundingBox) geometry.computeBoundingBox();
  return [...storageError(geometry.boundingBox as Box3), 0];
}

/** In metres. Coordinates that float32 rounds more coarsely than this are too far from their origin. */
export const MIN_JITTER = 1e-3;

/**
 * The step of the grid to which a file's large offset rounded an object's coordinates, as a matrix scales it; 0 if it
 * had no such offset. `userData.storedStep` holds it in the object's own coordinates.
 */
export const roundingOf = ({ userData }: Object3D, matrix: Matrix4) =>
  userData.storedStep ? (userData.storedStep as number) * matrix.getMaxScaleOnAxis() : 0;
