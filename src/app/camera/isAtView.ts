import { Quaternion, Vector3 } from 'three';
import { DEGREE } from '../../common/maths.js';
import { toCartesian } from '../world/ellipsoid.js';
import { orientationOf, type Pose } from './Pose.js';
import type { View } from './views.js';

/** A view whose subject is nearer than this, in metres, is all around the camera, and holds within this distance. */
const SURROUNDINGS = 100;
/** The subject may be this many times nearer or further, and larger or smaller, than in the view. */
const SCALE_TOLERANCE = 2;

const forwardOf = (pose: Readonly<Pose>) =>
  new Vector3(0, 0, -1).applyQuaternion(orientationOf(pose, new Quaternion()));

/** Whether a camera still shows what a view is about. */
export function isAtView(view: View, pose: Readonly<Pose>, fov: number): boolean {
  const [eye, home] = [pose, view.camera].map((each) => toCartesian(each, new Vector3()));
  if (view.range < SURROUNDINGS) return eye.distanceTo(home) < SURROUNDINGS;
  const toSubject = home.addScaledVector(forwardOf(view.camera), view.range).sub(eye);
  const isAlike = (ratio: number) => ratio > 1 / SCALE_TOLERANCE && ratio < SCALE_TOLERANCE;
  const distanceRatio = toSubject.length() / view.range;
  // A chord, since the arc cosine of so small an angle would be lost.
  const offCentre = toSubject.normalize().distanceTo(forwardOf(pose));
  return (
    isAlike(distanceRatio) && isAlike((distanceRatio * fov) / view.fov) && offCentre < 0.5 * fov * DEGREE
  );
}
