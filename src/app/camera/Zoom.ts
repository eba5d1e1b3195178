import { Vector3 } from 'three';
import { placeOf, toCartesian, type Geodetic } from '../world/ellipsoid.js';
import { TELEPHOTO, type Flight, type Viewer } from './Flight.js';
import { Landing } from './Landing.js';
import type { Pose } from './Pose.js';

/** On the page, in CSS pixels. */
export interface ScreenPoint {
  readonly x: number;
  readonly y: number;
}

/** A unit direction from the eye, in Earth-centred axes, and the metres to what it meets. Infinity is sky. */
export interface Ray {
  readonly direction: Vector3;
  readonly range: number;
}

export interface ZoomHost {
  flight(): Flight;
  /** Through a point of the page, or the middle of the view. */
  rayThrough(point: ScreenPoint | null): Ray;
  /** The Earth-centred place of the marker at a point of the page, if there is one. */
  landmarkAt(point: ScreenPoint): Vector3 | null;
  /** Where to stand near a place on the ground, and which way to face. Null to go on zooming to the place itself. */
  standNear(place: Geodetic, heading: number): Pose | null;
  /** The altitude that clears every building between two places. */
  roofsBetween(from: Geodetic, to: Geodetic): number;
}

/** In metres. A zoom turns into a landing this far from its target. A telephoto lens stays on its subject for longer. */
const LANDS_WITHIN = { usual: 2000, telephoto: 100 };
/** In metres. A camera that is lower than this has landed, and zooms to look at a detail. */
const LANDED_BELOW = 6;
/** A hand that moves fewer pixels than this still means the same place. */
const SAME_POINT = 24;
/** A landmark beside the cursor comes this share of the way under it at each step. */
const PULL = 0.5;

const isSamePose = (a: Readonly<Pose>, b: Readonly<Pose>) =>
  (Object.keys(a) as (keyof Pose)[]).every((key) => a[key] === b[key]);

/** What the wheel and a pinch do. Out always climbs. In goes to what is under the cursor, and ends in a landing. */
export class Zoom {
  /** It holds for as long as nothing else has moved the camera from `lastPose`. */
  private underWay: { readonly landing: Landing; readonly point: ScreenPoint; lastPose: Pose } | null = null;

  constructor(private readonly host: ZoomHost) {}

  /** A factor above 1 zooms out. */
  by(viewer: Viewer, point: ScreenPoint, factor: number): void {
    const { host } = this;
    if (factor === 1) return;
    if (this.underWay && !isSamePose(this.underWay.lastPose, viewer.camera)) this.underWay = null;
    if (factor > 1) host.flight().zoomOut(viewer, host.rayThrough(null).range, factor);
    else this.zoomIn(viewer, point, factor);
  }

  private zoomIn(viewer: Viewer, point: ScreenPoint, factor: number): void {
    const flight = this.host.flight();
    const { direction, target } = this.aimAt(viewer, point);
    this.planLanding(viewer, point, target);
    if (this.underWay) {
      this.underWay.landing.advance(viewer, flight, factor);
      this.underWay.lastPose = { ...viewer.camera };
    } else if (target) flight.zoomIn(viewer, target, direction, factor);
    else flight.glide(viewer, factor);
  }

  /** From space a pixel is wider than a city, so a marker near the cursor is taken to be what is meant. */
  private aimAt({ camera }: Viewer, point: ScreenPoint): { direction: Vector3; target: Vector3 | null } {
    const { direction, range } = this.host.rayThrough(point);
    const eye = toCartesian(camera, new Vector3());
    const landmark = this.host.landmarkAt(point);
    if (!landmark)
      return { direction, target: range < Infinity ? eye.addScaledVector(direction, range) : null };
    return {
      direction: landmark.clone().sub(eye).normalize().lerp(direction, PULL).normalize(),
      target: landmark,
    };
  }

  private planLanding(viewer: Viewer, point: ScreenPoint, target: Vector3 | null): void {
    const { host } = this;
    const { camera, fov } = viewer;
    const last = this.underWay;
    if (last && Math.hypot(point.x - last.point.x, point.y - last.point.y) < SAME_POINT) return;
    if (last?.landing.isDown) this.underWay = null;

    if (!target || host.flight().clearance(camera) < LANDED_BELOW) return;
    const range = toCartesian(camera, new Vector3()).distanceTo(target);
    if (range > LANDS_WITHIN[fov < TELEPHOTO ? 'telephoto' : 'usual']) return;
    const goal = host.standNear(placeOf(target), camera.heading);
    if (!goal) return;
    const landing = new Landing(viewer, goal, host.roofsBetween(camera, goal));
    this.underWay = { landing, point, lastPose: { ...camera } };
  }
}
