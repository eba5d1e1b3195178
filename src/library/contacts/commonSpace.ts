import { Matrix4 } from 'three';
import { translationNormOf } from './PlacedShape.js';
import type { TrackedDrawable } from './TrackedDrawable.js';
import { isRigid, isSameTransform } from './transforms.js';

/** So many drawables, spread through the scene, vote on how the scene has moved as a whole. */
const VOTERS = 7;

const moved = new Matrix4();

/**
 * The rigid map from the world under which more drawables have stayed in their places than under `present`, or null.
 * There is one when a model is turned on a turntable, or the world is moved to keep the camera at its origin.
 */
export function commonSpace(drawables: readonly TrackedDrawable[], present: Matrix4): Matrix4 | null {
  const stride = Math.ceil(drawables.length / VOTERS);
  const voters = drawables.filter((drawable, i) => i % stride === 0 && drawable.hasTransform);
  const votesFor = (map: Matrix4) =>
    voters.filter(({ object: { matrixWorld }, transform, diameter }) => {
      moved.multiplyMatrices(map, matrixWorld);
      return isSameTransform(
        transform,
        moved,
        diameter,
        translationNormOf(map) + translationNormOf(matrixWorld),
      );
    }).length;

  // One drawable always agrees with itself.
  let [best, most] = [null as Matrix4 | null, Math.max(votesFor(present), 1)];
  for (const { object, transform } of voters) {
    if (2 * most > voters.length) break;
    const map = object.matrixWorld.clone().invert().premultiply(transform);
    const votes = isRigid(map) ? votesFor(map) : 0;
    if (votes > most) [best, most] = [map, votes];
  }
  return best;
}
