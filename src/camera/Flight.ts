import { Quaternion, Vector3 } from 'three';
import { EQUATOR_RADIUS, toCartesian, toGeodetic, upAt, type Geodetic } from '../world/ellipsoid.js';
import { clamp, DEGREE } from '../common/maths.js';
import { headingOf, MAX_ALTITUDE, MIN_ALTITUDE, orientationOf, wrapped, type Pose } from './Pose.js';

/** Metres a second near the ground. Higher up, speed is a multiple of the height. */
const MIN_SPEED = 5;
const HEIGHTS_PER_SECOND = 1.1;
/** From 100,000 km each pass removes only 6% of the error. */
const APPROACH_PASSES = 60;
const ABOVE_ALL_GROUND = 15000;

const eye = new Vector3();
const up = new Vector3();
const forward = new Vector3();
const right = new Vector3();
const ahead = new Vector3();
const target = new Vector3();
const inView = new Vector3();
const rotation = new Quaternion();

/**
 * Ways to move a pose. Every move is made in Earth-centred space and only then turned back into
 * latitude and longitude, so the poles and the date line are like anywhere else.
 */
export class Flight {
  constructor(private readonly groundHeight: (place: Readonly<Geodetic>) => number) {}

  /** Metres above the ground. */
  clearance(pose: Readonly<Pose>): number {
    return pose.altitude - this.groundHeight(pose);
  }

  keepInBounds(pose: Pose): void {
    const floor = pose.altitude > ABOVE_ALL_GROUND ? 0 : this.groundHeight(pose) + MIN_ALTITUDE;
    pose.altitude = clamp(pose.altitude, floor, MAX_ALTITUDE);
  }

  look(pose: Pose, rightDegrees: number, upDegrees: number): void {
    pose.heading = wrapped(pose.heading + rightDegrees);
    pose.pitch = clamp(pose.pitch + upDegrees, -90, 90);
  }

  /** Flies for the given numbers of seconds along the view, to its right, and straight up. */
  fly(pose: Pose, onward: number, sideways: number, upward: number): void {
    const speed = Math.max(HEIGHTS_PER_SECOND * this.clearance(pose), MIN_SPEED);
    const climb = speed * (onward * Math.sin(pose.pitch * DEGREE) + upward);
    this.slide(pose, speed * sideways, speed * onward * Math.cos(pose.pitch * DEGREE), climb);
  }

  /** Drags the globe, so that the ground below moves by these distances. */
  pan(pose: Pose, sideways: number, onward: number): void {
    const atAltitude = 1 + pose.altitude / EQUATOR_RADIUS;
    this.slide(pose, sideways * atAltitude, onward * atAltitude, 0);
  }

  /** Moves along a unit direction and keeps looking the same way, so what lies in that direction stays put. */
  dolly(pose: Pose, direction: Readonly<Vector3>, distance: number): void {
    this.readAxes(pose);
    const { latitude, longitude, altitude } = pose;
    toGeodetic(eye.addScaledVector(direction, distance), pose);
    if (pose.altitude > MAX_ALTITUDE && altitude >= MAX_ALTITUDE) {
      pose.latitude = latitude;
      pose.longitude = longitude;
    }
    this.keepInBounds(pose);
    this.face(pose);
  }

  /** Comes to `remaining` from the point `range` along a unit direction, which keeps its place in the picture. */
  approach(pose: Pose, direction: Readonly<Vector3>, range: number, remaining: number): void {
    this.readAxes(pose);
    target.copy(eye).addScaledVector(direction, range);
    inView.copy(direction).applyQuaternion(rotation.invert());
    // Levelling the camera at its new place turns it a little, which calls for a slightly different place.
    for (let i = 0; i < APPROACH_PASSES; i++) {
      eye.copy(inView).applyQuaternion(orientationOf(pose, rotation));
      toGeodetic(eye.multiplyScalar(-remaining).add(target), pose);
      this.face(pose);
    }
    this.keepInBounds(pose);
  }

  /** Circles the point `distance` ahead, keeping it in the middle of the view. */
  orbit(pose: Pose, distance: number, rightDegrees: number, downDegrees: number): void {
    this.readAxes(pose);
    const pivot = eye.addScaledVector(forward, distance);
    const tilt = clamp(pose.pitch - downDegrees, -90, Math.max(pose.pitch, -2)) - pose.pitch;
    forward.applyAxisAngle(right, tilt * DEGREE);
    rotation.setFromAxisAngle(up.copy(pivot).normalize(), -rightDegrees * DEGREE);
    forward.applyQuaternion(rotation);
    right.applyQuaternion(rotation);
    toGeodetic(pivot.addScaledVector(forward, -distance), pose);
    this.keepInBounds(pose);
    this.face(pose);
  }

  private readAxes(pose: Readonly<Pose>): void {
    toCartesian(pose, eye);
    orientationOf(pose, rotation);
    forward.set(0, 0, -1).applyQuaternion(rotation);
    right.set(1, 0, 0).applyQuaternion(rotation);
  }

  /** Points the pose as nearly along `forward` as it can without rolling. The heading comes from `right`, so it cannot spin. */
  private face(pose: Pose): void {
    ahead.crossVectors(upAt(pose, up), right).normalize();
    pose.heading = headingOf(pose, ahead);
    pose.pitch = clamp(Math.atan2(forward.dot(up), forward.dot(ahead)) / DEGREE, -90, 90);
  }

  /** Moves level along a great circle, carrying the heading with it, then climbs. */
  private slide(pose: Pose, sideways: number, onward: number, climb: number): void {
    if (sideways !== 0 || onward !== 0) {
      const { altitude } = pose;
      this.readAxes(pose);
      ahead.crossVectors(upAt(pose, up), right);
      toGeodetic(eye.addScaledVector(right, sideways).addScaledVector(ahead, onward), pose);
      rotation.setFromUnitVectors(up, upAt(pose, forward));
      pose.heading = headingOf(pose, ahead.applyQuaternion(rotation));
      pose.altitude = altitude;
    }
    pose.altitude += climb;
    this.keepInBounds(pose);
  }
}
