import { Quaternion, Vector3 } from 'three';
import { distanceToSurface, toCartesian } from '../world/ellipsoid.js';
import { orientationOf, type Pose } from './Pose.js';

/** A camera that looks near the horizon is taken to look at something so many heights away. That is 3 km in `skyline`. */
const SUBJECT_HEIGHTS = 7.5;

/** Metres along the view to level ground that lies `height` under the camera. Infinity is sky. */
export function rangeToGround(pose: Readonly<Pose>, height: number): number {
  const forward = new Vector3(0, 0, -1).applyQuaternion(orientationOf(pose, new Quaternion()));
  return distanceToSurface(toCartesian(pose, new Vector3()), forward, pose.altitude - height);
}

/** About how far off the things in the middle of the view are. It needs no ray through the scene, so it suits every frame. */
export const rangeToSubject = (pose: Readonly<Pose>, height: number) =>
  Math.min(rangeToGround(pose, height), SUBJECT_HEIGHTS * height);

/** Metres to the nearest ground in the frame, which is at its lower edge or straight below. */
export const rangeToNearestGround = (pose: Readonly<Pose>, fov: number, height: number) =>
  rangeToGround({ ...pose, pitch: Math.max(pose.pitch - fov / 2, -90) }, height);
