import type { Camera, Object3D } from 'three';
import type { StrategyFramebuffer } from '../buffers/StrategyFramebuffer.js';
import type { DrawList } from '../draws/Draw.js';
import type { DrawContext } from '../draws/DrawContext.js';
import type { DrawCall } from '../three/DrawCall.js';
import type { DrawExecutor } from '../three/DrawExecutor.js';
import type { RenderItems } from '../three/RenderItems.js';
import type { RendererResources } from './RendererResources.js';

/* All that a frame knows of `coplanar: 'last'`. */

/** What the rule needs of the frame that it draws in. */
export interface Drawer {
  readonly context: DrawContext;
  readonly executor: DrawExecutor;
  /** The strategy's draws for a call. The list holds until the next. */
  describe(call: DrawCall): DrawList;
}

/** Draws one frame in which something shares a plane. */
export interface Rule {
  /** Leaves a call with no depth test to the caller. */
  draw(call: DrawCall, framebuffer: StrategyFramebuffer): void;
  onDepthCleared(): void;
  /** To be called when the frame has been drawn. */
  warn(): void;
}

export type RuleMaker = (drawer: Drawer) => Rule;

/** Plans the frames of one scene. */
export interface Planner {
  /** Whether anything in the scene is known to share a plane, in view or not. */
  readonly hasContacts: boolean;
  /** Null if nothing in view shares a plane. It may change the order of the blended items. */
  plan(items: RenderItems, camera: Camera, warn: (message: string) => void): RuleMaker | null;
}

/**
 * Importing coplanar/ScenePlanner.ts fills this in, as the library's index does. That is a quarter of the library's
 * code, so our app imports it only when the switch is first turned on.
 */
export const ordering: { plannerFor?: (resources: RendererResources, scene: Object3D) => Planner } = {};
