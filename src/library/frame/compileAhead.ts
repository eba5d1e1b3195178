import type { Camera, Material, Object3D } from 'three';
import { passesFor } from '../buffers/Converter.js';
import { Destination } from '../buffers/Destination.js';
import { lineKindOf, onSurface } from '../coplanar/lines.js';
import { Projection } from '../Projection.js';
import { LOG_SHADOW_RECEIVER } from '../three/logShadows.js';
import { withMaterials } from '../three/withMaterials.js';
import { needsPerPixel, techniqueFor } from './eligibility.js';
import type { FrameSettings } from './FrameSettings.js';
import type { RendererResources } from './RendererResources.js';

/**
 * Starts on the programs of our own passes, and returns a stand-in for the scene to give to `renderer.compile`.
 * It has every material that a frame with these settings may draw in place of the scene's own.
 */
export function compileAhead(
  resources: RendererResources,
  settings: FrameSettings,
  scene: Object3D,
  camera: Camera,
  targetScene: Object3D,
): Object3D {
  const { renderer, state, canvasAttributes, materials, passes, shadowMaps } = resources;
  const projection = new Projection();
  resources.readProjection(camera, projection);
  const technique = techniqueFor(settings, projection);
  const { perPixel } = technique;
  const destination = new Destination().read(renderer, state, canvasAttributes, settings.samples);
  for (const pass of passesFor(destination, perPixel)) passes.compile(pass);

  if (settings.ordersCoplanar) resources.snapping();

  const patchesIf = (hasSharedPlanes: boolean) =>
    (!needsPerPixel(technique, projection, hasSharedPlanes) && technique.patches) || [perPixel];
  const patches = [...new Set([...patchesIf(false), ...patchesIf(settings.ordersCoplanar)])];
  const edit =
    settings.shadows && shadowMaps.wouldUseLogarithm([scene, targetScene]) ? LOG_SHADOW_RECEIVER : null;
  const drawnFor = (material: Material, object: Object3D) => {
    if (!perPixel || !material.depthTest) return [edit ? materials.withEdit(material, edit) : material];
    const lineKind = settings.ordersCoplanar && lineKindOf(object, material);
    return (lineKind ? [...patches, onSurface(perPixel, lineKind)] : patches).map(
      (patch) => materials.get(material, patch, perPixel, edit).material,
    );
  };
  return withMaterials(scene, drawnFor, scene !== targetScene);
}
