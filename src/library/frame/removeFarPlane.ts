import type { Camera } from 'three';
import type { Projection } from '../Projection.js';

/** The places of a perspective matrix's two depth terms. */
const [Z_SCALE, Z_TRANSLATION] = [10, 14];

/**
 * Gives a camera an infinite projection, so that three.js does not cull at its far plane. Returns a function
 * that undoes that, or null for a projection that is not a plain perspective.
 */
export function removeFarPlane(camera: Camera, projection: Projection): (() => void) | null {
  if (projection.kind !== 'perspective' || !projection.isAxial || projection.isOblique) return null;
  const { elements } = camera.projectionMatrix;
  const [scale, translation] = [elements[Z_SCALE], elements[Z_TRANSLATION]];
  const isReversed = projection.isReversed && camera.reversedDepth;
  const infiniteScale = (elements[Z_SCALE] = isReversed ? 0 : -1);
  elements[Z_TRANSLATION] = (isReversed ? 1 : -2) * projection.near;
  return () => {
    // The scene's onBeforeRender may have set a new projection, which stays.
    if (elements[Z_SCALE] !== infiniteScale) return;
    elements[Z_SCALE] = scale;
    elements[Z_TRANSLATION] = translation;
  };
}
