import { Matrix4, Vector3 } from 'three';
import { localFrame, placeOf, toCartesian } from '../world/ellipsoid.js';
import type { Site } from '../world/UserContent.js';
import { clamp, DEGREE } from '../../common/maths.js';
import { MAX_ALTITUDE, poseLookingAt, type Pose } from './Pose.js';
import { sideOf, type Turn } from './modelFraming.js';

/* Cameras for the user's content that stands at its true place. There it is the camera that goes round. */

/** A site of this radius is seen from almost straight above, or the Earth would hide half of it. */
const REGION = { radius: 2e5, above: 80 };
/** A camera lower than this, in degrees, has not been looking at the site from above. */
const LOWEST_SIGHT = 5;
/** Straight down there would be no heading. */
const STEEPEST_SIGHT = 89.9;
/** Roofs and walls show equally from here. */
const SWEEP_SIGHT = 45;

export const middleOf = ({ frame }: Site) => new Vector3().setFromMatrixPosition(frame);

/** East, north and up at its middle. */
const axesOf = (site: Site) => localFrame(site.place, new Matrix4()).setPosition(middleOf(site));

/** The camera that looks at a site from `range` off its middle, or from as high as a camera may go. */
export const poseAround = (site: Site, range: number, [around, above]: Turn): Pose =>
  poseFrom(site, range, [
    around,
    site.radius > REGION.radius ? REGION.above : clamp(above, LOWEST_SIGHT, STEEPEST_SIGHT),
  ]);

function poseFrom(site: Site, range: number, turn: Turn): Pose {
  const toEye = sideOf(turn);
  const at = (metres: number) =>
    poseLookingAt(toEye.clone().multiplyScalar(metres).applyMatrix4(axesOf(site)), middleOf(site));
  let pose = at(range);
  while (pose.altitude > MAX_ALTITUDE) pose = at((range -= pose.altitude - MAX_ALTITUDE + 1));
  return pose;
}

/** The turn from which a camera sees a site; null from near its level or below. */
export function turnOf(site: Site, camera: Pose): Turn | null {
  const { x, y, z } = toCartesian(camera, new Vector3()).applyMatrix4(axesOf(site).invert());
  const above = Math.atan2(z, Math.hypot(x, y)) / DEGREE;
  return above < LOWEST_SIGHT ? null : [-Math.atan2(x, -y) / DEGREE, above];
}

/** A stop of the sweep: `height` above the site's highest point, to its south. Every stop sees it from one angle, so that only distance changes. */
export function poseOver(site: Site, height: number): Pose {
  const above = site.radius > REGION.radius ? STEEPEST_SIGHT : SWEEP_SIGHT;
  const rise = site.top - placeOf(middleOf(site)).altitude + height;
  return poseFrom(site, rise / Math.sin(above * DEGREE), [0, above]);
}
