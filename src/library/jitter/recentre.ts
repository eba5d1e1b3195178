import type { Material, Object3D, ShaderMaterial } from 'three';
import { InputError } from '../../common/InputError.js';
import { floatSpacing } from '../precision/formats.js';
import { materialsOf } from '../three/materialsOf.js';
import { isRecentred } from './isRecentred.js';
import { measureStored, positionsOf, type Drawn, type StoredNumbers } from './measureStored.js';
import { isEditable, markRecentred } from './RecentredDraws.js';
import { canBeRelativeToEye } from './relativeToEye.js';
import { splitFloat64 } from './splitFloat64.js';
import {
  largestInWorldSpace,
  worksInWorldSpace,
  worldSpaceEffectsOf,
  type WorldSpaceEffect,
} from './worldSpace.js';

export interface RecentreOptions {
  /** Coordinates up to this size, in world units, are left alone. Default: 1024, where float32 steps by 0.0001. */
  readonly beyond?: number;
}

export interface MovedObject {
  readonly object: Object3D;
  /** Where its large numbers are. */
  readonly from: StoredNumbers['from'];
  /** How coarsely its coordinates are stored, in world units. No call can bring finer detail back. */
  readonly step: number;
  /** What three.js still works out on the object in float32 world coordinates, and so may be coarse or shake. */
  readonly uncured: WorldSpaceEffect[];
}

/** Why an object goes on shaking. */
const OBSTACLES = {
  'world space':
    'Its skeleton or shader forms world coordinates in float32. Keep the world’s origin near the camera.',
  'own shader':
    'Its shader has no product modelViewMatrix * point. Write the step into view space in that form.',
} as const;

export interface SkippedObject {
  readonly object: Object3D;
  readonly reason: keyof typeof OBSTACLES;
  /** The reason and its remedy, in words. */
  readonly message: string;
  /** How coarse its large numbers are in float32, in world units. */
  readonly step: number;
}

export interface RecentreResult {
  /** The objects that are drawn relative to the eye from now on. */
  readonly moved: MovedObject[];
  /** Those that have large numbers, and cannot be. */
  readonly skipped: SkippedObject[];
  /** The largest step of either list; 0 if both are empty. */
  readonly step: number;
}

export const USUAL_BEYOND = 1024;
/** In any unit: this many times its size from its origin, an object that fills the screen shakes by half a pixel. */
const COARSE_RATIO = 4096;
/** World coordinates are reported from this step: in metres, 4 mm at 33 km. */
const NOTABLE_STEP = 2 ** -8;

const hasOpaqueShader = (material: Material) =>
  !isEditable(material) ||
  ((material as ShaderMaterial).isShaderMaterial &&
    !canBeRelativeToEye((material as ShaderMaterial).vertexShader));

/**
 * Ends the jitter that comes of large numbers in vertices or instance matrices, which the GPU multiplies in float32.
 * Each such object of a subtree is drawn relative to the eye from now on. Its transform and its arrays stay as they
 * are, so the app's own code goes on working.
 */
export function recentre(root: Object3D, { beyond = USUAL_BEYOND }: RecentreOptions = {}): RecentreResult {
  if (!root?.isObject3D)
    throw new InputError('recentre needs an Object3D, such as a scene, a mesh or gltf.scene.');
  if (!(beyond >= 0)) throw new InputError(`beyond must be a distance of 0 or more, not ${beyond}.`);
  const geometries: Parameters<typeof measureStored>[1] = new Map();
  const moved: MovedObject[] = [];
  const skipped: SkippedObject[] = [];

  function visit(object: Drawn): void {
    const skip = (reason: SkippedObject['reason'], step: number) =>
      void skipped.push({ object, reason, message: OBSTACLES[reason], step });
    const { from, largest, step, extent } = measureStored(object, geometries);
    const isLarge = largest > beyond || (extent > 0 && largest > COARSE_RATIO * extent);
    splitFloat64(object);
    if (worksInWorldSpace(object)) {
      const worldStep = floatSpacing(Math.max(largestInWorldSpace(object), largest));
      if (worldStep >= NOTABLE_STEP) skip('world space', worldStep);
    } else if (isLarge && materialsOf(object).some(hasOpaqueShader))
      skip('own shader', floatSpacing(largest));
    else if (isLarge) moved.push({ object, from, step, uncured: worldSpaceEffectsOf(object) });
  }

  root.updateWorldMatrix(true, true);
  root.traverse((object) => {
    const { geometry } = object as Partial<Drawn>;
    if (geometry?.attributes && positionsOf(geometry).length > 0 && !isRecentred(object))
      visit(object as Drawn);
  });
  for (const { object } of moved) markRecentred(object as Drawn);
  return { moved, skipped, step: [...moved, ...skipped].reduce((most, { step }) => Math.max(most, step), 0) };
}
