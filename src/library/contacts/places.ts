import { Matrix4 } from 'three';
import type { Body } from './Body.js';
import { FLOAT64_ERROR, reachOf } from './PlacedShape.js';

/** A matrix that changes by less than this share of itself has not moved anything by a float32's step. */
const STILL = 1e-10;
/** So many bodies, spread through the scene, vote on how it has moved as a whole. */
const VOTERS = 7;

const moved = new Matrix4();

/** Whether two matrices put something of this size in one place. `reach` is that of the matrices they were made from. */
export function isSamePlace({ elements: a }: Matrix4, { elements: b }: Matrix4, size: number, reach: number) {
  let scale = 0;
  let turn = 0;
  for (let i = 0; i < 11; i++) {
    scale += Math.abs(a[i]);
    turn += Math.abs(a[i] - b[i]);
  }
  const shift = Math.abs(a[12] - b[12]) + Math.abs(a[13] - b[13]) + Math.abs(a[14] - b[14]);
  return turn <= STILL * scale && shift <= STILL * (size || 0) + FLOAT64_ERROR * reach;
}

const isRigid = (matrix: Matrix4) =>
  Math.abs(matrix.determinant() - 1) < STILL && Math.abs(matrix.getMaxScaleOnAxis() - 1) < STILL;

/**
 * The rigid map from the world under which more bodies have stayed in their places than under `present`, or null.
 * There is one when a model is turned on a turntable, or the world is moved to keep the camera at its origin.
 */
export function commonSpace(bodies: readonly Body[], present: Matrix4): Matrix4 | null {
  const stride = Math.ceil(bodies.length / VOTERS);
  const voters = bodies.filter((body, i) => i % stride === 0 && body.spaceNumber >= 0);
  const votesFor = (map: Matrix4) =>
    voters.filter(({ object: { matrixWorld }, place, diameter }) => {
      moved.multiplyMatrices(map, matrixWorld);
      return isSamePlace(place, moved, diameter, reachOf(map) + reachOf(matrixWorld));
    }).length;

  // One body always agrees with itself.
  let [best, most] = [null as Matrix4 | null, Math.max(votesFor(present), 1)];
  for (const { object, place } of voters) {
    if (2 * most > voters.length) break;
    const map = object.matrixWorld.clone().invert().premultiply(place);
    const votes = isRigid(map) ? votesFor(map) : 0;
    if (votes > most) [best, most] = [map, votes];
  }
  return best;
}
