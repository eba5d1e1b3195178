import { DEGREE, smoothstep } from '../../common/maths.js';
import { EQUATOR_RADIUS } from '../world/ellipsoid.js';
import type { Pose } from './Pose.js';

/* How far down the view is turned as the camera climbs and sinks. A depression is in degrees below level. */

/** Between these heights, in metres, a climb turns the view from level to straight down. */
const TURNS_DOWN = { from: 10, to: 1e6 };
/** Between these, sinking turns it level again. */
const LEVELS_OUT = { from: 1000, to: 1 };
/** The planet counts as in sight if it reaches into the frame by this share of its height. */
const MIN_SHARE_SHOWN = 0.05;
/** Below this height, in metres, looking at the sky is not being lost: the ground is a glance away. */
export const LOST_ABOVE = 200;

const depressionBetween = (low: number, high: number, height: number) =>
  90 * smoothstep(Math.log(low), Math.log(high), Math.log(Math.max(height, low)));

/** The least that a climb aims for. At any height above LOST_ABOVE, the horizon is well above it. */
export const climbingDepression = (height: number) =>
  depressionBetween(TURNS_DOWN.from, TURNS_DOWN.to, height);

/** The most that sinking aims for. */
export const sinkingDepression = (height: number) =>
  depressionBetween(LEVELS_OUT.to, LEVELS_OUT.from, height);

/** That of the horizon. A sphere is near enough. */
export const horizonDepression = (altitude: number) =>
  Math.acos(EQUATOR_RADIUS / (EQUATOR_RADIUS + Math.max(altitude, 0))) / DEGREE;

/** The lens, in degrees, that the globe fills with a little room around it, as in `deep-space`. */
export const globeLens = (altitude: number) => 1.222 * 2 * (90 - horizonDepression(altitude));

/** Whether any of the planet is in the frame. The camera never rolls, so the middle of the frame's lower edge decides. */
export const seesPlanet = ({ altitude, pitch }: Readonly<Pose>, fov: number) =>
  -pitch + (0.5 - MIN_SHARE_SHOWN) * fov > horizonDepression(altitude);

/**
 * Keeps an angle at or above a limit that moves from `before` to `after`. An angle that is below it already is not
 * snapped there: `kept` is the share of its shortfall that remains.
 */
export const easedAbove = (angle: number, before: number, after: number, kept: number) =>
  Math.max(angle, after - kept * Math.max(before - angle, 0));
