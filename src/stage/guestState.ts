import { Vector3 } from 'three';
import { MIN_SITE_ALTITUDE, type Pose } from '../camera/Pose.js';
import { distanceFrom, fillingLens, framing, usualDistance } from '../camera/showcase.js';
import { middleOf, poseAround, poseOver } from '../camera/siteViews.js';
import { SWEEP_FOV } from '../camera/sweep.js';
import { VIEWS } from '../camera/views.js';
import { InputError } from '../precision/InputError.js';
import { formatDistance } from '../precision/units.js';
import { toCartesian } from '../world/ellipsoid.js';
import type { Guest } from '../world/Guest.js';
import { metresIn, type State } from './state.js';

type Choices = Pick<State, 'unit' | 'turn' | 'far' | 'place' | 'up' | 'tiles'>;

/** A site is first seen from this many radii outside it. */
const SITE_DISTANCE = 1.2;

/** A guest at its true place is in metres. */
export const unitOf = (guest: Guest, state: Choices) => (guest.siteFor(state) ? 1 : metresIn(state.unit));

/** The change of state that fills a frame with the guest, from a distance or else from close by. */
export function framedState(
  guest: Guest,
  state: Choices,
  aspect: number,
  distance: number | null,
): Pick<State, 'view' | 'camera' | 'fov' | 'far'> {
  const unit = unitOf(guest, state);
  const site = guest.siteFor(state);
  if (site && site.floor < MIN_SITE_ALTITUDE) {
    throw new InputError(
      `In place, "${guest.name}" would lie ${formatDistance(-site.floor)} underground. Another of its axes may point north.`,
    );
  }
  const radius = guest.radiusIn(unit);
  distance ??= site ? Math.max(SITE_DISTANCE * radius, 1) : usualDistance(radius);
  const view = state.tiles ? 'tiles' : 'model';
  const far = state.far < distance + 2 * radius ? VIEWS.model.far : state.far;
  if (!site) return { view, ...framing(guest, unit, distance, state.turn, aspect), far };
  const camera = poseAround(site, radius + distance, state.turn);
  return { view, camera, fov: fillingLens(guest, unit, site.frame, camera, aspect), far };
}

/** A stop of the sweep. The lens closes in once the guest would be smaller than the frame. */
export function sweptState(
  guest: Guest,
  state: Choices,
  aspect: number,
  height: number,
): { camera: Pose; fov: number } {
  const site = guest.siteFor(state);
  if (!site) return framedState(guest, state, aspect, height);
  const camera = poseOver(site, height);
  const isOutside = distanceToGuest(guest, { ...state, camera }) > 0;
  return {
    camera,
    fov: Math.min(isOutside ? fillingLens(guest, 1, site.frame, camera, aspect) : Infinity, SWEEP_FOV),
  };
}

/** How far the camera stands outside the guest's bounding sphere. */
export function distanceToGuest(guest: Guest, state: Choices & Pick<State, 'camera'>): number {
  const site = guest.siteFor(state);
  const radius = guest.radiusIn(unitOf(guest, state));
  return site
    ? toCartesian(state.camera, new Vector3()).distanceTo(middleOf(site)) - radius
    : distanceFrom(radius, state.camera);
}
