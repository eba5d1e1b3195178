import type { ArrayCamera, Camera, WebGLRenderer } from 'three';
import type { Destination } from '../buffers/Destination.js';
import type { Projection } from '../Projection.js';
import type { Spec, Technique } from '../Strategy.js';
import type { RenderItems } from '../three/RenderItems.js';
import { hasImplicitMsaa } from '../three/renderTargets.js';
import { WARNINGS } from '../warnings.js';

/** Whether a render could gain from a strategy. A full-screen effect or an orthographic overlay could not. */
export function needsStrategy(destination: Destination, projection: Projection, items: RenderItems): boolean {
  if (!destination.depth || projection.kind === 'orthographic') return false;
  return items.someMaterial((material) => material.depthTest);
}

/** The warning to give if a render must be left to stock depth, or null if nothing stands in the way. */
export function obstacleTo(
  { spec, technique }: { spec: Spec; technique: Technique },
  renderer: WebGLRenderer,
  camera: Camera,
  projection: Projection,
  { target, ownSamples }: Destination,
): string | null {
  if (renderer.xr.isPresenting || (camera as ArrayCamera).isArrayCamera) return WARNINGS.multipleCameras;
  if (projection.kind === 'backward') return WARNINGS.backwardProjection;
  if (technique.needsFar && projection.far === Infinity) return WARNINGS.noFarPlane(spec.strategy.name);
  if (target && ownSamples > 0 && hasImplicitMsaa(renderer)) return WARNINGS.implicitSamples;
  return null;
}
