import { Vector3, Vector4, type Camera, type Object3D } from 'three';
import { measureStored, positionsOf, type Drawn } from '../../library/jitter/measureStored.js';
import { worksInWorldSpace } from '../../library/jitter/worldSpace.js';
import { pixelSizeOf } from '../../library/Projection.js';
import { floatSpacing } from '../../library/precision/formats.js';
import { isOrthographic } from './perturbations.js';
import type { Jitter } from '../schema.js';

/** Coordinates of over this many times an object's size have lost two bits to their offset. */
const OFF_ORIGIN = 2;

/** The eye in view space: the origin, unless a map has folded its view into the projection. */
export function eyeInProjection(camera: Camera): Vector3 {
  if (isOrthographic(camera) || camera.projectionMatrix.elements[15] === 0) return new Vector3();
  const { x, y, z, w } = new Vector4(0, 0, 1, 0).applyMatrix4(camera.projectionMatrix.clone().invert());
  return new Vector3(x, y, z).divideScalar(w);
}

/** The size of the numbers that cancel in float32 on an object's way to the screen, and where they are. */
export function largeNumbersOf(object: Object3D, camera: Camera): { size: number; where: Jitter['where'] } {
  const folded = eyeInProjection(camera);
  const eye = folded.clone().applyMatrix4(camera.matrixWorld);
  const fromOrigin = eye.distanceTo(new Vector3().setFromMatrixPosition(object.matrixWorld));
  const candidates = [
    { size: fromOrigin, where: 'vertices' },
    { size: worksInWorldSpace(object) ? eye.length() : 0, where: 'world space' },
    { size: folded.length(), where: 'projection' },
  ] as const;
  // Of near equals the later counts, since moving the vertices alone would not cure it.
  return candidates.reduce((a, b) => (b.size > a.size / 2 ? b : a));
}

/** How many pixels one step of float32 is, for numbers of a size at a distance. */
export const stepInPixels = (size: number, distance: number, camera: Camera, rows: number) =>
  floatSpacing(size) / (pixelSizeOf(camera, rows) * (isOrthographic(camera) ? 1 : distance));

/** All that is told of an object's jitter. It reads every vertex, so it is only for those that are listed. */
export function describeJitter(object: Object3D, distance: number, camera: Camera, rows: number): Jitter {
  const { size, where } = largeNumbersOf(object, camera);
  const stored = positionsOf((object as Drawn).geometry).length > 0 ? measureStored(object as Drawn) : null;
  return {
    where: where === 'vertices' ? (stored?.from ?? where) : where,
    size,
    pixels: stepInPixels(size, distance, camera, rows),
    storedStep: stored && stored.largest > OFF_ORIGIN * stored.extent ? stored.step : 0,
  };
}
