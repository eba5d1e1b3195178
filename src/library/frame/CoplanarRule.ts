import type { Camera, Object3D } from 'three';
import type { RenderItems } from '../three/RenderItems.js';
import type { DrawOverride, FrameDraws } from './FrameDraws.js';
import type { RendererResources } from './RendererResources.js';

export interface CoplanarPlan {
  /** Whether anything in the scene is known to share a plane, in view or not. */
  readonly hasContacts: boolean;
  /** Missing if nothing in view shares a plane. */
  readonly overrideFor?: (draws: FrameDraws) => DrawOverride;
}

/**
 * Plans one frame under `coplanar: 'last'`, and may change the order of its blended items. The rule is a quarter of
 * the library's code, so a Frame is handed the rule and does not import it: see coplanar/ScenePlanner.ts.
 */
export type CoplanarRule = (
  resources: RendererResources,
  scene: Object3D,
  items: RenderItems,
  camera: Camera,
  warn: (message: string) => void,
) => CoplanarPlan;
