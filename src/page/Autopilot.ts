import { FlightPath, type CameraState } from '../camera/FlightPath.js';
import type { Store } from './Store.js';
import { prefersReducedMotion } from './ui/dom.js';

/** Flies the camera to the content's site. Setting the camera ends the flight; taking the controls ends it at its goal. */
export class Autopilot {
  private path: FlightPath | null = null;
  private time = 0;

  constructor(private readonly store: Store) {
    store.onChange((changed) => changed.includes('camera') && (this.path = null));
  }

  /** The state's camera is the goal. */
  arriveFrom(from: CameraState, ground: number): void {
    const { camera, fov } = this.store.state;
    if (prefersReducedMotion()) return;
    this.path = new FlightPath(from, { camera, fov }, Math.min(ground, from.camera.altitude - 1));
    this.time = 0;
  }

  finish(): void {
    this.advance(Infinity);
  }

  /** Returns whether the camera moved. */
  advance(seconds: number): boolean {
    const { path } = this;
    if (!path) return false;
    this.time += seconds;
    this.store.move(path.at(this.time));
    if (this.time >= path.seconds) this.path = null;
    return true;
  }
}
