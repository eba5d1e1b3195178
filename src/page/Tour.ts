import { TOUR_SECONDS, tourAt } from '../camera/tour.js';
import { viewState } from '../state/state.js';
import type { Store } from './Store.js';
import { prefersReducedMotion } from './ui/dom.js';

/** Plays the tour. Under reduced motion it cuts from view to view. Setting the camera ends it. */
export class Tour {
  isPlaying = false;
  private time = 0;
  private cuts = false;
  private readonly frame = viewState('street');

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
    const { frame, store } = this;
    const { state } = store;
    this.time += seconds;
    tourAt(Math.min(this.time, TOUR_SECONDS), this.cuts, frame);
    const moved = frame.camera.altitude !== state.camera.altitude;
    Object.assign(state.camera, frame.camera);
    state.fov = frame.fov;
    if (frame.view !== state.view) store.set({ view: frame.view });
    if (this.time >= TOUR_SECONDS) store.setView('street');
    return moved;
  }
}
