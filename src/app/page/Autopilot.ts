import { FlightPath, type CameraState } from '../camera/FlightPath.js';
import { mix, smoothstep } from '../../common/maths.js';
import type { Store } from './Store.js';
import { prefersReducedMotion } from './ui/dom.js';

/** Long enough for the eye to follow a turn. */
const TURN_SECONDS = 0.8;

/** Flies the camera to where a jump has put it. Setting the camera ends the flight, and so does taking the controls. */
export class Autopilot {
  private path: Pick<FlightPath, 'seconds' | 'at'> | null = null;
  private time = 0;

  constructor(private readonly store: Store) {
    store.onChange((changed) => changed.includes('camera') && (this.path = null));
  }

  /** The state's camera is the goal. */
  arriveFrom(from: CameraState, ground: number): void {
    const { camera, fov } = this.store.state;
    this.follow(new FlightPath(from, { camera, fov }, Math.min(ground, from.camera.altitude - 1)));
  }

  /** The same for a goal that differs only in its pitch. */
  turnFrom(from: CameraState): void {
    const { camera, fov } = this.store.state;
    const pitchAt = (time: number) => mix(from.camera.pitch, camera.pitch, smoothstep(0, TURN_SECONDS, time));
    this.follow({
      seconds: TURN_SECONDS,
      at: (time) => ({ camera: { ...camera, pitch: pitchAt(time) }, fov }),
    });
  }

  stop(): void {
    this.path = null;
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

  private follow(path: Autopilot['path']): void {
    if (prefersReducedMotion()) return;
    this.path = path;
    this.time = 0;
  }
}
