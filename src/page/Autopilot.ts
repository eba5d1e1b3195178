import { Journey, type Shot } from '../camera/Journey.js';
import type { Store } from './Store.js';
import { prefersReducedMotion } from './Tour.js';

/** Flies the camera to a guest's site. Setting the camera ends the flight; taking the controls ends it at its goal. */
export class Autopilot {
  private journey: Journey | null = null;
  private time = 0;

  constructor(private readonly store: Store) {
    store.onChange((changed) => changed.includes('camera') && (this.journey = null));
  }

  /** The state's camera is the goal. */
  arriveFrom(from: Shot, ground: number): void {
    const { state } = this.store;
    if (prefersReducedMotion()) return;
    this.journey = new Journey(
      from,
      { camera: { ...state.camera }, fov: state.fov },
      Math.min(ground, from.camera.altitude - 1),
    );
    this.time = 0;
  }

  finish(): void {
    this.advance(Infinity);
  }

  /** Returns whether the camera moved. */
  advance(seconds: number): boolean {
    const { journey } = this;
    if (!journey) return false;
    journey.at((this.time += seconds), this.store.state);
    if (this.time >= journey.seconds) this.journey = null;
    return true;
  }
}
