import type { Material } from 'three';
import type { Technique } from '../Strategy.js';
import type { Draw } from './Draw.js';

/* The two parts of a draw's polygon offset: the material's own, plus the draw's `depthBias`. */

/** A finer buffer resolves the rounding noise between coplanar triangles, so one polygon offset unit is several steps. */
const STEPS_PER_OFFSET_UNIT = 8;

/** In a reversed buffer, away from the eye is towards less depth. */
const signUnder = ({ reversed }: Technique) => (reversed ? -1 : 1);

export function offsetPixels(
  { depthBias }: Readonly<Draw>,
  material: Material,
  technique: Technique,
): number {
  const own = material.polygonOffset ? material.polygonOffsetFactor : 0;
  return signUnder(technique) * (own + depthBias.pixels);
}

/** `perStoredStep` is how many of the steps that the caller counts in make one of the buffer's. */
export function offsetSteps(
  { depthBias }: Readonly<Draw>,
  material: Material,
  technique: Technique,
  perStoredStep: number,
): number {
  const own = material.polygonOffset ? material.polygonOffsetUnits * STEPS_PER_OFFSET_UNIT : 0;
  return signUnder(technique) * (own + depthBias.steps * perStoredStep);
}
