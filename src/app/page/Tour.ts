import { timeAtAltitude, TOUR_SECONDS, TOUR_VIEWS, tourAt } from '../camera/tour.js';
import { VIEWS } from '../camera/views.js';
import { viewState } from '../state/state.js';
import type { Store } from './Store.js';
import { prefersReducedMotion } from './ui/dom.js';

/** In seconds. A seek covers all but a third of its way in each such time, so that the camera follows a drag closely. */
const SEEK_LAG = 0.12;
/** In seconds of the tour. A seek that is this near its goal has arrived. */
const ARRIVED = 0.02;

/** Moves the camera along the tour's path: by the clock, or to an altitude. Setting the camera ends either. */
export class Tour {
  isPlaying = false;
  private time = 0;
  /** Under reduced motion the tour cuts from view to view. */
  private cuts = false;
  /** While the camera is on the path by a seek: the altitude that was asked for, and whether it is there yet. */
  private sought: { readonly altitude: number; hasArrived: boolean } | null = null;

  constructor(private readonly store: Store) {
    store.onChange((changed) => {
      if (!changed.includes('camera')) return;
      this.isPlaying = false;
      this.sought = null;
    });
  }

  get isMoving(): boolean {
    return this.isPlaying || this.sought?.hasArrived === false;
  }

  /** The altitude that a seek is on its way to. */
  get goal(): number | null {
    return this.sought?.hasArrived === false ? this.sought.altitude : null;
  }

  toggle(): void {
    if (this.isPlaying) return this.stop();
    this.time = 0;
    this.cuts = prefersReducedMotion();
    this.store.setView('street');
    this.isPlaying = true;
    this.store.set({});
  }

  stop(): void {
    this.sought = null;
    if (!this.isPlaying) return;
    this.isPlaying = false;
    this.store.set({});
  }

  /** Flies along the way out to an altitude. A camera that is off the path first jumps onto it, at its own height. */
  seek(altitude: number): void {
    const { store } = this;
    if (!this.sought) {
      this.time = timeAtAltitude(store.state.camera.altitude);
      // The other views have planes or an hour of their own, which would not suit the whole way.
      const own = TOUR_VIEWS.includes(store.state.view) ? {} : viewState('street');
      // The jump is to the goal, so that Back undoes it. The next frame puts the camera back at the start.
      store.jump({ ...own, ...tourAt(timeAtAltitude(altitude), false) });
    }
    this.sought = { altitude, hasArrived: false };
    store.set({});
  }

  /** Returns whether the camera moved. */
  advance(seconds: number): boolean {
    const { store, sought } = this;
    if (sought) {
      const goal = timeAtAltitude(sought.altitude);
      const left = prefersReducedMotion() ? 0 : (goal - this.time) * Math.exp(-seconds / SEEK_LAG);
      sought.hasArrived = Math.abs(left) < ARRIVED;
      this.time = sought.hasArrived ? goal : goal - left;
    } else this.time += seconds;
    const frame = tourAt(Math.min(this.time, TOUR_SECONDS), this.cuts && !sought);
    const { view } = frame;
    // At a stop the camera is the view's own to the last bit, so that its link is short.
    const { camera, fov } =
      sought?.hasArrived && sought.altitude === VIEWS[view].camera.altitude ? VIEWS[view] : frame;
    // The rail reaches a little lower than the street's camera.
    const altitude = sought?.hasArrived ? sought.altitude : camera.altitude;
    // Every leg climbs or sinks, so a steady altitude is a pause.
    const moved = altitude !== store.state.camera.altitude;
    if (moved) store.move({ camera: { ...camera, altitude }, fov });
    if (view !== store.state.view) store.set({ view });
    if (this.time >= TOUR_SECONDS) store.set(viewState('street'));
    return moved;
  }
}
