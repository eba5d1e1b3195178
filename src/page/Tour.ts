import { TOUR_SECONDS, tourAt } from '../camera/tour.js';
import { viewState } from '../state/state.js';
import type { Store } from './Store.js';
import { prefersReducedMotion } from './ui/dom.js';

/** Plays the tour. Under reduced motion it cuts from view to view. Setting the camera ends it. */
export class Tour {
  isPlaying = false;
  private time = 0;
  private cuts = false;

  constructor(private readonly store: Store) {
    store.onChange((changed) => (this.isPlaying &&= !changed.includes('camera')));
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
    if (!this.isPlaying) return;
    this.isPlaying = false;
    this.store.set({});
  }

  /** Returns whether the camera moved. */
  advance(seconds: number): boolean {
    const { store } = this;
    this.time += seconds;
    const { view, camera, fov } = tourAt(Math.min(this.time, TOUR_SECONDS), this.cuts);
    // Every leg climbs or sinks, so a steady altitude is a pause.
    const moved = camera.altitude !== store.state.camera.altitude;
    if (moved) store.move({ camera, fov });
    if (view !== store.state.view) store.set({ view });
    if (this.time >= TOUR_SECONDS) store.set(viewState('street'));
    return moved;
  }
}
