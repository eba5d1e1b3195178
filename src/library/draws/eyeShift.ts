import type { Camera, Matrix4, Object3D } from 'three';
import type { ProgramUniforms } from '../shaders/ProgramUniforms.js';

/** The places of a Matrix4's translation. */
const [X, Y, Z] = [12, 13, 14];
/** Further from the world's origin than this, in metres, a float32 world position is coarser than 0.25 mm. */
const FAR_FROM_WORLD_ORIGIN = 4096;

/** Along the view axis, from the eye to the object's own origin. */
export const distanceToOrigin = (object: Object3D) => -object.modelViewMatrix.elements[Z];

/**
 * Gives the vertex shader the z translations that the matrices would have if the eye were `shift` metres further
 * along the view axis. The two large numbers cancel here, in float64, and the GPU gets only their small
 * difference. That is what lets `fitted` resolve a millimetre at 90,000 km.
 */
export function setEyeShift(
  uniforms: ProgramUniforms,
  shift: number,
  object: Object3D,
  camera: Camera,
): void {
  // A shader may use viewMatrix * modelMatrix instead, and so form a world position in float32. Where that would
  // be too coarse, the model's translation is taken out of modelMatrix and put into viewMatrix.
  const viewIncludesModel = shift !== 0 && translationOf(object.matrixWorld) > FAR_FROM_WORLD_ORIGIN;
  uniforms.pdShiftedEye.set(
    shift,
    shift - distanceToOrigin(object),
    shift + camera.matrixWorldInverse.elements[Z],
    viewIncludesModel ? 1 : 0,
  );
}

const translationOf = ({ elements }: Matrix4) =>
  Math.abs(elements[X]) + Math.abs(elements[Y]) + Math.abs(elements[Z]);

/** For `pdLargestTranslation`. */
export const largestTranslation = (object: Object3D, camera: Camera) =>
  translationOf(object.modelViewMatrix) + translationOf(camera.matrixWorld);
