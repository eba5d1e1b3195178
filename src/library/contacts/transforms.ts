import type { Matrix4 } from 'three';
import { FLOAT64_ERROR } from './PlacedShape.js';

/** A matrix that changes by less than this share of itself has not moved anything by a float32's step. */
const STILL = 1e-10;

/** Whether two matrices put something of this size in one place. `reach` is that of the matrices they were made from. */
export function isSameTransform(
  { elements: a }: Matrix4,
  { elements: b }: Matrix4,
  size: number,
  reach: number,
) {
  let scale = 0;
  let turn = 0;
  for (let i = 0; i < 11; i++) {
    scale += Math.abs(a[i]);
    turn += Math.abs(a[i] - b[i]);
  }
  const shift = Math.abs(a[12] - b[12]) + Math.abs(a[13] - b[13]) + Math.abs(a[14] - b[14]);
  return turn <= STILL * scale && shift <= STILL * (size || 0) + FLOAT64_ERROR * reach;
}

export const isRigid = (matrix: Matrix4) =>
  Math.abs(matrix.determinant() - 1) < STILL && Math.abs(matrix.getMaxScaleOnAxis() - 1) < STILL;
