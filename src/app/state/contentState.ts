import { Vector3 } from 'three';
import { MIN_SITE_ALTITUDE, type Pose } from '../camera/Pose.js';
import { distanceFrom, fillingLens, framing, usualDistance } from '../camera/modelFraming.js';
import { middleOf, poseAround, poseOver } from '../camera/siteViews.js';
import { SWEEP_FOV } from '../camera/sweep.js';
import { VIEWS } from '../camera/views.js';
import { InputError } from '../../common/InputError.js';
import { formatDistance } from '../../common/units.js';
import { toCartesian } from '../world/ellipsoid.js';
import type { UserContent } from '../world/UserContent.js';
import { metresIn, type State } from './state.js';

type ContentState = Pick<State, 'unit' | 'turn' | 'far' | 'place' | 'up' | 'tiles'>;

/** A site is first seen from this many radii outside it. */
const SITE_DISTANCE = 1.2;

/** The user's content at its true place is in metres. */
export const unitOf = (content: UserContent, state: ContentState) =>
  content.siteFor(state) ? 1 : metresIn(state.unit);

/** The change of state that fills a frame with the content, from a distance or else from close by. */
export function framedState(
  content: UserContent,
  state: ContentState,
  aspect: number,
  distance: number | null,
): Pick<State, 'view' | 'camera' | 'fov' | 'far'> {
  const unit = unitOf(content, state);
  const site = content.siteFor(state);
  if (site && site.floor < MIN_SITE_ALTITUDE) {
    throw new InputError(
      `In place, "${content.name}" would lie ${formatDistance(-site.floor)} underground. Another of its axes may point north.`,
    );
  }
  const radius = content.radiusIn(unit);
  distance ??= site ? Math.max(SITE_DISTANCE * radius, 1) : usualDistance(radius);
  const view = state.tiles ? 'tiles' : 'model';
  const far = state.far < distance + 2 * radius ? VIEWS.model.far : state.far;
  if (!site) return { view, ...framing(content, unit, distance, state.turn, aspect), far };
  const camera = poseAround(site, radius + distance, state.turn);
  return { view, camera, fov: fillingLens(content, unit, site.frame, camera, aspect), far };
}

/** A stop of the sweep. The lens closes in once the content would be smaller than the frame. */
export function sweptState(
  content: UserContent,
  state: ContentState,
  aspect: number,
  height: number,
): { camera: Pose; fov: number } {
  const site = content.siteFor(state);
  if (!site) return framedState(content, state, aspect, height);
  const camera = poseOver(site, height);
  const isOutside = distanceToContent(content, { ...state, camera }) > 0;
  return {
    camera,
    fov: Math.min(isOutside ? fillingLens(content, 1, site.frame, camera, aspect) : Infinity, SWEEP_FOV),
  };
}

/** How far the camera stands outside the content's bounding sphere. */
export function distanceToContent(content: UserContent, state: ContentState & Pick<State, 'camera'>): number {
  const site = content.siteFor(state);
  const radius = content.radiusIn(unitOf(content, state));
  return site
    ? toCartesian(state.camera, new Vector3()).distanceTo(middleOf(site)) - radius
    : distanceFrom(radius, state.camera);
}
