import { Vector3 } from 'three';
import { mix, smoothstep } from '../../common/maths.js';
import { toCartesian, toGeodetic, type Geodetic } from '../world/ellipsoid.js';
import { HEIGHT_SLACK, ORDINARY_FOV, type Flight, type Viewer } from './Flight.js';
import { wrapped, type Pose } from './Pose.js';

/** The camera is over its goal by this height, or by this share of the one that it began at. From there it goes straight down. */
const OVER_GOAL = { metres: 120, share: 0.3 };
/** Over these shares of the way it turns to face along the street, and lifts its eyes. */
const TURN = { heading: [0, 0.6], pitch: [0.1, 1] } as const;
/** Once it is down, a zoom to half walks on for half of this many seconds. */
const WALK_SECONDS = 2;

/** The last of a zoom: over the roofs and down, to stand on the ground and look ahead. */
export class Landing {
  private readonly from: Readonly<Viewer>;
  /** The corners of the route, Earth-centred, from the goal back to the start. */
  private readonly route: Vector3[];
  /** Metres along the route to the goal, at the start and now. */
  private readonly length: number;
  private remaining: number;

  /** `roofs` is the altitude that clears every building on the way. */
  constructor(
    { camera, fov }: Readonly<Viewer>,
    private readonly goal: Readonly<Pose>,
    roofs: number,
  ) {
    this.from = { camera: { ...camera }, fov };
    const height = Math.max(camera.altitude - goal.altitude, 0);
    const crossing = Math.max(goal.altitude + Math.min(OVER_GOAL.share * height, OVER_GOAL.metres), roofs);
    const at = (place: Readonly<Geodetic>, altitude: number) =>
      toCartesian({ ...place, altitude }, new Vector3());
    const route = (this.route = [
      at(goal, goal.altitude),
      at(goal, crossing),
      at(camera, Math.max(camera.altitude, crossing)),
      at(camera, camera.altitude),
    ]);
    this.length = this.remaining = route.slice(1).reduce((sum, end, i) => sum + end.distanceTo(route[i]), 0);
  }

  get isDown(): boolean {
    return this.remaining === 0;
  }

  /** Multiplies the way that is left by a factor below 1. */
  advance(viewer: Viewer, flight: Flight, factor: number): void {
    if (this.isDown) return flight.fly(viewer, WALK_SECONDS * (1 - factor), 0, 0);
    const { from, goal } = this;
    const { camera } = viewer;
    this.remaining = Math.max((this.remaining + HEIGHT_SLACK) * factor - HEIGHT_SLACK, 0);
    const done = 1 - Math.log1p(this.remaining / HEIGHT_SLACK) / Math.log1p(this.length / HEIGHT_SLACK);
    toGeodetic(this.pointAt(this.remaining), camera);
    const turn = wrapped(goal.heading - from.camera.heading);
    camera.heading = wrapped(from.camera.heading + turn * smoothstep(...TURN.heading, done));
    camera.pitch = mix(from.camera.pitch, goal.pitch, smoothstep(...TURN.pitch, done));
    viewer.fov = from.fov * Math.max(ORDINARY_FOV / from.fov, 1) ** done;
    flight.keepInBounds(camera);
  }

  private pointAt(fromGoal: number): Vector3 {
    const [point, ...corners] = this.route.map((corner) => corner.clone());
    for (const corner of corners) {
      const leg = corner.sub(point);
      const length = leg.length();
      point.add(leg.clampLength(0, fromGoal));
      fromGoal -= length;
      if (fromGoal <= 0) break;
    }
    return point;
  }
}
