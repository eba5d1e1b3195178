import { Quaternion, Vector3 } from 'three';
import { DEGREE } from '../../common/maths.js';
import { placeOf, toCartesian, upAt } from '../world/ellipsoid.js';
import type { Viewer } from './Flight.js';
import { orientationOf } from './Pose.js';

/** A place on the globe that is worth finding. */
export interface Landmark {
  /** Earth-centred. */
  readonly point: Vector3;
  readonly radius: number;
}

/** How a landmark looks from a camera. All lengths are shares of the picture's height, and y is up from its middle. */
export interface LandmarkOnScreen {
  readonly x: number;
  readonly y: number;
  readonly size: number;
  /** Whether the globe hides it. */
  readonly isBeyondHorizon: boolean;
}

/** Null if it is behind the camera. */
export function projectLandmark(
  { point, radius }: Landmark,
  { camera, fov }: Readonly<Viewer>,
): LandmarkOnScreen | null {
  const offset = point.clone().sub(toCartesian(camera, new Vector3()));
  const isBeyondHorizon = offset.dot(upAt(placeOf(point), new Vector3())) > 0;
  const { x, y, z } = offset.applyQuaternion(orientationOf(camera, new Quaternion()).invert());
  const viewHeight = -2 * z * Math.tan((fov / 2) * DEGREE);
  if (viewHeight <= 0) return null;
  return { x: x / viewHeight, y: y / viewHeight, size: (2 * radius) / viewHeight, isBeyondHorizon };
}
