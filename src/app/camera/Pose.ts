import { Matrix4, Quaternion, Vector3 } from 'three';
import { localFrame, toGeodetic, type Geodetic } from '../world/ellipsoid.js';
import { DEGREE } from '../../common/maths.js';

/** Where the camera is and where it points: degrees clockwise from north, and up from level. It never rolls. */
export interface Pose extends Geodetic {
  heading: number;
  pitch: number;
}

export const MIN_ALTITUDE = 1;
/** The content's site may lie below the ellipsoid, as far down as the sea bed does. */
export const MIN_SITE_ALTITUDE = -12000;
export const MAX_ALTITUDE = 1e8;
/** Vertical field of view, in degrees. */
export const MIN_FOV = 0.00001;
export const MAX_FOV = 120;

const frame = new Matrix4();
const turn = new Quaternion();
const local = new Vector3();
const X = new Vector3(1, 0, 0);
const Z = new Vector3(0, 0, 1);

/** The rotation of a three.js camera, which looks down its −z, in Earth-centred axes. */
export function orientationOf(pose: Readonly<Pose>, result: Quaternion): Quaternion {
  return result
    .setFromRotationMatrix(localFrame(pose, frame))
    .multiply(turn.setFromAxisAngle(Z, -pose.heading * DEGREE))
    .multiply(turn.setFromAxisAngle(X, (90 + pose.pitch) * DEGREE));
}

/** An Earth-centred direction as east, north and up at a pose. The result is overwritten by the next call. */
function toLocal(pose: Readonly<Pose>, direction: Readonly<Vector3>): Vector3 {
  return local.copy(direction).transformDirection(localFrame(pose, frame).setPosition(0, 0, 0).transpose());
}

export function headingOf(pose: Readonly<Pose>, direction: Readonly<Vector3>): number {
  const { x, y } = toLocal(pose, direction);
  return Math.atan2(x, y) / DEGREE;
}

function pitchOf(pose: Readonly<Pose>, direction: Readonly<Vector3>): number {
  const { x, y, z } = toLocal(pose, direction);
  return Math.atan2(z, Math.sqrt(x * x + y * y)) / DEGREE;
}

export function poseLookingAt(eye: Readonly<Vector3>, target: Readonly<Vector3>): Pose {
  const pose = toGeodetic(eye, { latitude: 0, longitude: 0, altitude: 0, heading: 0, pitch: 0 });
  const forward = target.clone().sub(eye);
  return { ...pose, heading: headingOf(pose, forward), pitch: pitchOf(pose, forward) };
}

/** An angle in degrees, brought into [−180, 180]. */
export const wrapped = (degrees: number) => degrees - 360 * Math.round(degrees / 360);
