import type { Object3D, Vector3 } from 'three';
import { InputError } from '../../common/InputError.js';
import { floatSpacing } from '../precision/formats.js';
import { hasArrays, largestInWorldSpace, OBSTACLES, obstacleTo, type Obstacle } from './obstacles.js';
import { planShift, type Shift } from './planShift.js';
import { Shifter } from './Shifter.js';
import { placesOf, Stored, type Drawn } from './Stored.js';

export interface RecentreOptions {
  /** Coordinates up to this size, in world units, are left alone. Default: 1024, where float32 steps by 0.0001. */
  readonly beyond?: number;
  /** Also move objects with a shader of your own, or with dynamic buffers. Default: false. */
  readonly force?: boolean;
}

export interface MovedObject {
  readonly object: Object3D;
  /** Where the large numbers were. */
  readonly from: Shift['from'];
  /** What its own coordinates have lost and its transform has gained. Subtract it from any that you write later. */
  readonly offset: Vector3;
  /** How coarsely its coordinates were stored, in world units. No call can bring finer detail back. */
  readonly step: number;
}

export interface SkippedObject {
  readonly object: Object3D;
  readonly reason: Obstacle;
  /** The reason and its remedy, in words. */
  readonly message: string;
  /** How coarse its large numbers are in float32, in world units. */
  readonly step: number;
}

export interface RecentreResult {
  readonly moved: MovedObject[];
  /** Those that have large numbers, and keep them. */
  readonly skipped: SkippedObject[];
  /** The largest step of either list; 0 if both are empty. */
  readonly step: number;
}

export const USUAL_BEYOND = 1024;
/** Numbers that cannot be made smaller are reported from this step: in metres, 4 mm at 33 km. */
const NOTABLE_STEP = 2 ** -8;

/**
 * Ends the jitter that comes of large numbers in vertices or instance matrices, which the GPU multiplies in float32.
 * It moves them, for a whole subtree, into each object's own transform, which three.js multiplies in float64.
 * Nothing moves in the world.
 */
export function recentre(
  root: Object3D,
  { beyond = USUAL_BEYOND, force = false }: RecentreOptions = {},
): RecentreResult {
  if (!root?.isObject3D)
    throw new InputError('recentre needs an Object3D, such as a scene, a mesh or gltf.scene.');
  if (!(beyond >= 0)) throw new InputError(`beyond must be a distance of 0 or more, not ${beyond}.`);
  const [stored, shifter] = [new Stored(), new Shifter()];
  const moved: MovedObject[] = [];
  const skipped: SkippedObject[] = [];

  function visit(object: Drawn): void {
    const skip = (reason: Obstacle, step: number) =>
      void skipped.push({ object, reason, message: OBSTACLES[reason], step });
    if (!hasArrays(object)) {
      const distance = object.geometry.boundingSphere?.center.length() ?? Infinity;
      return distance > beyond ? skip('no array', 0) : undefined;
    }
    const shift = planShift(object, stored, beyond);
    const { from, offset, step } = shift;
    if (shift.isWorthwhile) {
      const obstacle = obstacleTo(shift, object, force);
      if (obstacle) return skip(obstacle, step);
      shifter.shift(object, shift);
      return void moved.push({ object, from, offset, step });
    }
    const worldStep = floatSpacing(largestInWorldSpace(object));
    if (worldStep >= NOTABLE_STEP) skip('world space', worldStep);
    else if (floatSpacing(shift.largest) >= NOTABLE_STEP) skip('too wide', step);
  }

  root.updateWorldMatrix(true, true);
  root.traverse((object) => {
    const { geometry } = object as Partial<Drawn>;
    if (geometry?.attributes && placesOf(geometry).length > 0) visit(object as Drawn);
  });
  return { moved, skipped, step: [...moved, ...skipped].reduce((most, { step }) => Math.max(most, step), 0) };
}
