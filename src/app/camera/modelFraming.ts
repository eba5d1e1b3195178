import { Matrix4, Quaternion, Vector3 } from 'three';
import { InputError } from '../../common/InputError.js';
import { formatDistance } from '../../common/units.js';
import { CITY_FRAME } from '../world/city/CityLayout.js';
import { toCartesian } from '../world/ellipsoid.js';
import type { UserContent } from '../world/UserContent.js';
import { clamp, DEGREE } from '../../common/maths.js';
import { MAX_ALTITUDE, MAX_FOV, orientationOf, type Pose } from './Pose.js';
import { heightOf, looking, onSightLine, SIGHT_BEARING, SIGHT_ELEVATION } from './views.js';

/*
 * A user's model floats on the telescopes' line of sight, clear of the roofs, so those views show it too.
 * In its own view the camera stays on that line and the model turns: from 100,000 km there is no room to circle it.
 */

/** Degrees: round the model's upright axis, and how high above its level it is seen from. */
export type Turn = readonly [around: number, above: number];
export const USUAL_TURN: Turn = [-30, 32];

/** The direction, in the content's own axes, from which a turn has it seen. */
export const sideOf = ([around, above]: Turn) =>
  new Vector3(0, -Math.cos(above * DEGREE), Math.sin(above * DEGREE)).applyAxisAngle(
    new Vector3(0, 0, 1),
    -around * DEGREE,
  );

/** A sheet is seen well enough at this cosine between its normal and the line of sight. */
const FACING = 0.1;

/** The usual turn, unless that would show a sheet from behind or on edge. Then it is the same turn from the sheet's front. */
export function firstTurnOf({ front }: Pick<UserContent, 'front'>): Turn {
  if (!front || front.dot(sideOf(USUAL_TURN)) > FACING) return USUAL_TURN;
  const [around, above] = USUAL_TURN;
  const facing = Math.round(-Math.atan2(front.x, -front.y) / DEGREE);
  return [facing + around, front.z < -FACING ? -above : above];
}

/** A small model seen from 100,000 km needs a longer lens than anything in the world does. */
export const MIN_MODEL_FOV = 1e-9;
/** The share of the frame that it spans. */
const FILL = 0.9;

const step = new Matrix4();

/** The model's place, Earth-centred. With no `turn` it stands square to the city. */
export function modelFrame(radius: number, turn: Turn | null): Matrix4 {
  const [x, y, z] = onSightLine(heightOf(radius));
  const result = new Matrix4().multiplyMatrices(CITY_FRAME, step.makeTranslation(x, y, z));
  if (!turn) return result;
  return result
    .multiply(step.makeRotationZ(SIGHT_BEARING * DEGREE))
    .multiply(step.makeRotationX((turn[1] - SIGHT_ELEVATION) * DEGREE))
    .multiply(step.makeRotationZ(turn[0] * DEGREE));
}

/** A distance that shows it through an ordinary lens. */
export const usualDistance = (radius: number) => Math.max(3 * radius, 1);

/** How far a camera stands outside the model's bounding sphere. */
export const distanceFrom = (radius: number, camera: Pose) =>
  toCartesian(camera, new Vector3()).distanceTo(
    new Vector3().setFromMatrixPosition(modelFrame(radius, null)),
  ) - radius;

/** The lens with which the user's content, placed by `frame`, fills a picture of this `aspect`. */
export function fillingLens(
  content: UserContent,
  unit: number,
  frame: Matrix4,
  camera: Pose,
  aspect: number,
): number {
  const toView = new Matrix4()
    .compose(
      toCartesian(camera, new Vector3()),
      orientationOf(camera, new Quaternion()),
      new Vector3(1, 1, 1),
    )
    .invert();
  const { x, y } = content.angularExtent(toView.multiply(frame), unit);
  return clamp((2 * Math.atan(Math.max(x / aspect, y) / FILL)) / DEGREE, MIN_MODEL_FOV, MAX_FOV);
}

/** The camera and lens that fill a frame of this `aspect` with a model, from `distance` outside it. */
export function framing(
  content: UserContent,
  unit: number,
  distance: number,
  turn: Turn,
  aspect: number,
): { camera: Pose; fov: number } {
  const radius = content.radiusIn(unit);
  const camera = looking(onSightLine(heightOf(radius) + radius + distance), onSightLine(heightOf(radius)));
  if (!(camera.altitude <= MAX_ALTITUDE)) {
    throw new InputError(
      `A model ${formatDistance(2 * radius)} across, seen from ${formatDistance(distance)}, puts the camera over ` +
        `${formatDistance(MAX_ALTITUDE)} up. Choose a smaller unit or distance.`,
    );
  }
  return { camera, fov: fillingLens(content, unit, modelFrame(radius, turn), camera, aspect) };
}
