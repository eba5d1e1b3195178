import { Matrix4, Vector3 } from 'three';
import { localFrame, placeOf, toCartesian } from '../world/ellipsoid.js';
import type { Site } from '../world/UserContent.js';
import { clamp, DEGREE } from '../common/maths.js';
import { MAX_ALTITUDE, poseLookingAt, type Pose } from './Pose.js';
import type { Turn } from './modelFraming.js';

/* Cameras for the user's content that stands at its true place. There it is the camera that goes round. */

/** A site of this radius is seen from almost straight above, or the Earth would hide half of it. */
const REGION = { radius: 2e5, above: 80 };
/** A camera lower than this, in degrees, has not been looking at the site from above. */
const LOWEST_SIGHT = 5;

export const middleOf = ({ frame }: Site) => new Vector3().setFromMatrixPosition(frame);

/** East, north and up at its middle. */
const axesOf = (site: Site) => localFrame(site.place, new Matrix4()).setPosition(middleOf(site));

/** The camera that looks at a site from `range` off its middle, or from as high as a camera may go. */
export function poseAround(site: Site, range: number, [around, above]: Turn): Pose {
  const rise = DEGREE * (site.radius > REGION.radius ? REGION.above : clamp(above, LOWEST_SIGHT, 89.9));
  const toEye = new Vector3(0, -Math.cos(rise), Math.sin(rise)).applyAxisAngle(
    new Vector3(0, 0, 1),
    -around * DEGREE,
  );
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

/** A stop of the sweep: `height` above the site's highest point, backing away south as it climbs. */
export function poseOver(site: Site, height: number): Pose {
  const { altitude } = placeOf(middleOf(site));
  const rise = site.top - altitude + height;
  const eye = new Vector3(0, -Math.min(rise, 3e5), rise).applyMatrix4(axesOf(site));
  const pose = poseLookingAt(eye, middleOf(site));
  return pose.altitude <= MAX_ALTITUDE
    ? pose
    : poseLookingAt(toCartesian({ ...pose, altitude: MAX_ALTITUDE - 1 }, eye), middleOf(site));
}
