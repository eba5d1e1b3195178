import { Quaternion, Vector3 } from 'three';
import { EQUATOR_RADIUS, placeOf, toCartesian, toGeodetic, upAt, type Geodetic } from '../world/ellipsoid.js';
import { clamp, DEGREE } from '../../common/maths.js';
import { headingOf, MAX_ALTITUDE, MIN_ALTITUDE, orientationOf, wrapped, type Pose } from './Pose.js';
import {
  climbingDepression,
  easedAbove,
  globeLens,
  horizonDepression,
  LOST_ABOVE,
  seesPlanet,
  sinkingDepression,
} from './tilt.js';

/** A camera and its lens, to be changed in place. */
export interface Viewer {
  readonly camera: Pose;
  fov: number;
}

/** Moves go by the height above the ground plus this many metres, so that they do not stall at the ground. */
export const HEIGHT_SLACK = 4;
const HEIGHTS_PER_SECOND = 1.1;
/** However long a frame took, its step is at most this share of the height. */
const LONGEST_STEP = 0.5;
/** A lens longer than this, in degrees, was chosen for a subject: flying neither turns it away nor widens it. */
export const TELEPHOTO = 4;
export const ORDINARY_FOV = 60;
/** On the way down from space, the lens widens by this power of the descent. From `deep-space` it is ordinary at 40 km. */
const WIDENING = 0.25;
/** Below this height, in metres, are the views whose lenses were chosen for a skyline. Those are kept. */
const WIDENS_ABOVE = 20e3;
/** A view that is off its tilt comes round by this power of the change in height: gently, unless it has lost the planet. */
const TILT_RATE = { inSight: 0.3, lost: 1 };
/** To back away from the ground ahead, it must be seen from at least so many degrees above. Otherwise the camera just rises. */
const MIN_ELEVATION = { usual: 25, telephoto: 2 };
/** A view that is nearer than this to straight down, in radians, says too little of its heading. */
const MIN_SLANT = 0.02;
/** Newton's method gains more than float64's digits in these. */
const RANGE_PASSES = 8;
/** From 100,000 km each pass removes only 6% of the error. */
const APPROACH_PASSES = 60;
const ABOVE_ALL_GROUND = 15000;

const eye = new Vector3();
const up = new Vector3();
const forward = new Vector3();
const right = new Vector3();
const ahead = new Vector3();
const pivot = new Vector3();
const inView = new Vector3();
const rotation = new Quaternion();

/** The metres by which a height changes when it is multiplied. */
const gainOf = (height: number, factor: number) => (height + HEIGHT_SLACK) * (factor - 1);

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
  fly(viewer: Viewer, onward: number, sideways: number, upward: number): void {
    const { camera } = viewer;
    this.keepInBounds(camera);
    const asked = HEIGHTS_PER_SECOND * (Math.hypot(onward, sideways) + Math.abs(upward));
    const heightsPerSecond = HEIGHTS_PER_SECOND * Math.min(LONGEST_STEP / asked, 1);
    const height = this.clearance(camera);
    const speed = heightsPerSecond * (height + HEIGHT_SLACK);
    const { altitude, pitch } = camera;
    const [level, climb] = [Math.cos(pitch * DEGREE), Math.sin(pitch * DEGREE)];
    this.slide(camera, speed * sideways, speed * onward * level, speed * onward * climb);
    const dive = heightsPerSecond * onward * climb;
    if (dive < 0 && onward > 0) this.levelOut(viewer, height, Math.exp(dive));
    if (dive > 0) this.frameGlobe(viewer, altitude, Math.exp(dive));
    if (upward > 0) this.rise(viewer, Math.exp(heightsPerSecond * upward));
    if (upward < 0) this.sink(viewer, Math.exp(heightsPerSecond * upward));
    if (camera.altitude < altitude) viewer.fov = this.widened(viewer, camera.altitude / altitude);
  }

  /**
   * Multiplies the height by a factor above 1. `range` is the distance to what is in the middle of the view, or
   * Infinity. Ground that is seen from above stays in the middle, and comes to lie straight below.
   */
  zoomOut(viewer: Viewer, range: number, factor: number): void {
    const { camera, fov } = viewer;
    this.keepInBounds(camera);
    if (range === Infinity) return this.rise(viewer, factor);
    this.readAxes(camera);
    pivot.copy(eye).addScaledVector(forward, range);
    const elevation = Math.asin(clamp(-forward.dot(upAt(placeOf(pivot), up)), -1, 1)) / DEGREE;
    if (elevation < MIN_ELEVATION[fov < TELEPHOTO ? 'telephoto' : 'usual']) return this.rise(viewer, factor);

    const height = this.clearance(camera);
    const before = camera.altitude;
    const altitude = Math.min(camera.altitude + gainOf(height, factor), MAX_ALTITUDE);
    if (fov >= TELEPHOTO) {
      const limits = [height, height + altitude - camera.altitude].map(climbingDepression);
      const steeper = easedAbove(elevation, limits[0], limits[1], factor ** -TILT_RATE.inSight);
      forward.applyAxisAngle(right, (elevation - steeper) * DEGREE);
    }
    for (let i = 0; i < RANGE_PASSES; i++) {
      toGeodetic(eye.copy(pivot).addScaledVector(forward, -range), camera);
      range -= (altitude - camera.altitude) / forward.dot(upAt(camera, up));
    }
    camera.altitude = altitude;
    this.keepInBounds(camera);
    this.faceThrough(camera, fov);
    this.frameGlobe(viewer, before, factor);
  }

  /**
   * Multiplies the distance to an Earth-centred point by a factor below 1, and stops a metre short of it. The
   * point comes to lie where the unit `direction` now is in the picture.
   */
  zoomIn(viewer: Viewer, target: Readonly<Vector3>, direction: Readonly<Vector3>, factor: number): void {
    const { camera, fov } = viewer;
    this.readAxes(camera);
    const range = eye.distanceTo(target);
    if (range <= MIN_ALTITUDE) return;
    const remaining = MIN_ALTITUDE + (range - MIN_ALTITUDE) * factor;
    viewer.fov = this.widened(viewer, factor);
    const spread = Math.tan((viewer.fov / 2) * DEGREE) / Math.tan((fov / 2) * DEGREE);
    inView.copy(direction).applyQuaternion(rotation.invert());
    inView.setZ(inView.z / spread).normalize();
    // Levelling the camera at its new place turns it a little, which calls for a slightly different place.
    for (let i = 0; i < APPROACH_PASSES; i++) {
      eye.copy(inView).applyQuaternion(orientationOf(camera, rotation));
      toGeodetic(eye.multiplyScalar(-remaining).add(target), camera);
      this.faceThrough(camera, fov);
    }
    this.keepInBounds(camera);
  }

  /** Zooming in on empty sky: goes onward and down, and turns to the planet if that is out of sight. */
  glide(viewer: Viewer, factor: number): void {
    const { camera } = viewer;
    this.keepInBounds(camera);
    const height = this.clearance(camera);
    if (this.isLost(viewer)) camera.pitch = -easedAbove(-camera.pitch, 90, 90, factor ** TILT_RATE.lost);
    // From space, onward would only go round the planet.
    const onward = Math.cos(climbingDepression(height) * DEGREE) * -gainOf(height, factor);
    this.slide(camera, 0, onward, height > HEIGHT_SLACK ? (factor - 1) * height : 0);
    viewer.fov = this.widened(viewer, factor);
  }

  /** Whether the camera is well off the ground, with none of the planet in its frame. */
  isLost({ camera, fov }: Readonly<Viewer>): boolean {
    return !seesPlanet(camera, fov) && this.clearance(camera) > LOST_ABOVE;
  }

  /** The pitch at which a climb would be looking, which has the planet in the middle of any lens. */
  pitchToPlanet(pose: Readonly<Pose>): number {
    return -climbingDepression(this.clearance(pose));
  }

  /** Drags the globe, so that the ground below moves by these distances. */
  pan(pose: Pose, sideways: number, onward: number): void {
    const atAltitude = 1 + pose.altitude / EQUATOR_RADIUS;
    this.slide(pose, sideways * atAltitude, onward * atAltitude, 0);
  }

  /** Circles the point `distance` ahead, keeping it in the middle of the view. */
  orbit(pose: Pose, distance: number, rightDegrees: number, downDegrees: number): void {
    this.readAxes(pose);
    pivot.copy(eye).addScaledVector(forward, distance);
    const tilt = clamp(pose.pitch - downDegrees, -90, Math.max(pose.pitch, -2)) - pose.pitch;
    forward.applyAxisAngle(right, tilt * DEGREE);
    rotation.setFromAxisAngle(up.copy(pivot).normalize(), -rightDegrees * DEGREE);
    forward.applyQuaternion(rotation);
    right.applyQuaternion(rotation);
    toGeodetic(pivot.addScaledVector(forward, -distance), pose);
    this.keepInBounds(pose);
    this.face(pose);
  }

  /** Goes straight up, by a factor of the height, and turns the view down. At the ceiling it goes on turning. */
  private rise(viewer: Viewer, factor: number): void {
    const { camera, fov } = viewer;
    const isLost = this.isLost(viewer);
    const { altitude } = camera;
    const height = this.clearance(camera);
    camera.altitude += gainOf(height, factor);
    this.keepInBounds(camera);
    // The horizon never sinks in the frame.
    let depression = -camera.pitch + horizonDepression(camera.altitude) - horizonDepression(altitude);
    if (fov >= TELEPHOTO || isLost) {
      const limits = [height, this.clearance(camera)].map(climbingDepression);
      const kept = factor ** -(isLost ? TILT_RATE.lost : TILT_RATE.inSight);
      depression = Math.max(depression, easedAbove(-camera.pitch, limits[0], limits[1], kept));
    }
    camera.pitch = -Math.min(depression, 90);
    this.frameGlobe(viewer, altitude, factor);
  }

  /** Goes straight down, by a factor of the height. */
  private sink(viewer: Viewer, factor: number): void {
    const { camera } = viewer;
    const height = this.clearance(camera);
    camera.altitude += gainOf(height, factor);
    this.keepInBounds(camera);
    this.levelOut(viewer, height, factor);
  }

  /** After coming down from a height by a factor: turns the view level as the ground comes near. */
  private levelOut({ camera, fov }: Viewer, from: number, factor: number): void {
    if (fov < TELEPHOTO) return;
    const limits = [from, this.clearance(camera)].map(sinkingDepression);
    camera.pitch = easedAbove(camera.pitch, -limits[0], -limits[1], factor ** TILT_RATE.inSight);
  }

  /** After climbing from an altitude by a factor: narrows the lens, so that the globe does not dwindle in the frame. */
  private frameGlobe(viewer: Viewer, from: number, factor: number): void {
    const { camera, fov } = viewer;
    const [before, after] = [from, camera.altitude].map(globeLens);
    const narrowed = after * Math.max(fov / before, 1) ** (1 / factor);
    if (narrowed < fov && seesPlanet(camera, narrowed)) viewer.fov = narrowed;
  }

  /** The lens after coming down by a factor below 1. */
  private widened({ camera, fov }: Readonly<Viewer>, factor: number): number {
    if (fov < TELEPHOTO || fov >= ORDINARY_FOV || camera.altitude < WIDENS_ABOVE) return fov;
    return Math.min(fov * factor ** -WIDENING, ORDINARY_FOV);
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

  /** `face` may miss `forward` by a little to one side, which a telephoto lens would not forgive. So that gets its heading from `forward`. */
  private faceThrough(pose: Pose, fov: number): void {
    const across = ahead.crossVectors(forward, upAt(pose, up));
    if (fov < TELEPHOTO && across.length() > MIN_SLANT) right.copy(across).normalize();
    this.face(pose);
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
