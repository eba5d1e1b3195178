import { Matrix3, Vector3, type Object3D } from 'three';
import { pixelSizeOf } from '../../library/Projection.js';
import { isOrthographic } from './perturbations.js';
import { isLine } from './sceneGraph.js';
import type { SurfacePass } from './SurfacePass.js';

/** A gap of so many steps of the depth buffer holds from about twice as far away. */
const STEPS = 16;
/** In pixels. Snapping moves a face by a small part of one, and a line's pixels lie up to half of one from it. */
const MIN_PIXELS = { face: 0.25, line: 1 };
/** The mean of normals that agree is nearly as long as each. A shorter one is of a curved or a folded surface. */
const MIN_AGREEMENT = 0.95;
/** A normal is read back in bytes, so a smaller part of it is noise. */
const MIN_COMPONENT = 0.03;

/**
 * What to add to an object's `position` to lift it clear of a face. `normals` are the face's, as surface.frag.glsl
 * writes them. Null if no one direction serves, or if `position` does not place the object.
 */
export function liftFor(
  object: Object3D,
  normals: readonly number[],
  { pass, distance, step }: { pass: SurfacePass; distance: number; step: number },
): number[] | null {
  const { camera } = pass.pass;
  const normal = new Vector3();
  for (const bytes of normals)
    normal.add(new Vector3(...[0, 8, 16].map((shift) => ((bytes >>> shift) & 255) / 127.5 - 1)));
  if (normal.length() < MIN_AGREEMENT * normals.length || !object.matrixAutoUpdate || !object.parent)
    return null;
  const pixel = pixelSizeOf(camera, pass.height) * (isOrthographic(camera) ? 1 : distance);
  const amount = Math.max(STEPS * step, MIN_PIXELS[isLine(object) ? 'line' : 'face'] * pixel);
  const toParent = new Matrix3().setFromMatrix4(object.parent.matrixWorld).invert();
  const lift = normal.transformDirection(camera.matrixWorld).multiplyScalar(amount).applyMatrix3(toParent);
  return lift
    .toArray()
    .map((part) => (Math.abs(part) < MIN_COMPONENT * lift.length() ? 0 : Number(part.toPrecision(2))));
}
