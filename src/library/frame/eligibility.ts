import type { ArrayCamera, Camera, WebGLRenderer } from 'three';
import type { Destination } from '../buffers/Destination.js';
import type { Projection } from '../Projection.js';
import { patchedOrthographic } from '../strategies/fittedOrthographic.js';
import { patchedStandard } from '../strategies/standard.js';
import { DECODERS } from '../strategies/decoders.js';
import type { Spec, Technique } from '../Strategy.js';
import type { RenderItems } from '../three/RenderItems.js';
import { hasImplicitMsaa } from '../three/renderTargets.js';
import { decoderIdOf } from '../viewDistance.js';
import { WARNINGS } from '../warnings.js';
import type { FrameSettings } from './FrameSettings.js';

/** An orthographic range that is more times its view's height than this is worth fitting. */
const DEEP_IN_HEIGHTS = 4;

/** Orthographic depth is linear already, so only the strategy's format applies. It is decoded as the W-buffer's is. */
const STOCK_ORTHOGRAPHIC: Technique = {
  path: 'linear',
  perPixel: null,
  begin({ encoding }) {
    const { near, far, windowEnd, windowSpan } = encoding.projection;
    const perDepth = (far - near) / windowSpan;
    encoding.setDecoder(decoderIdOf({ decoder: DECODERS.linear }));
    encoding.setParameters(far - windowEnd * perDepth, perDepth);
  },
};

/** How a strategy draws through this projection. Coplanar surfaces cannot be ordered with stock shaders. */
export function techniqueFor(
  { technique, ordersCoplanar }: FrameSettings,
  projection: Projection,
): Technique {
  const { kind, isAxial, near, far, height } = projection;
  if (kind !== 'orthographic')
    return technique.perPixel || (projection.isOrdinary && !ordersCoplanar) ? technique : patchedStandard;
  if (!(isAxial && far > near && Number.isFinite(far))) return STOCK_ORTHOGRAPHIC;
  if (technique.orthographic && far - near > DEEP_IN_HEIGHTS * height) return technique.orthographic;
  return ordersCoplanar ? patchedOrthographic : STOCK_ORTHOGRAPHIC;
}

/** An oblique near plane is cut by clip z, which leaves only the fragment shader for depth. */
export const needsPerPixel = (technique: Technique, projection: Projection, hasSharedPlanes: boolean) =>
  projection.isOblique || (hasSharedPlanes && technique.bendsPlanes === true);

/** Whether a render could gain from a strategy. A full-screen effect or a shallow orthographic overlay could not. */
export function needsStrategy(
  destination: Destination,
  projection: Projection,
  technique: Technique,
  items: RenderItems,
): boolean {
  if (!destination.depth || !items.someMaterial((material) => material.depthTest)) return false;
  if (projection.kind !== 'orthographic') return true;
  return technique !== STOCK_ORTHOGRAPHIC && !items.isOneQuad;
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
