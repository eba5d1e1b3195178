import { fittedLens, VIEWS } from '../camera/views.js';
import type { State } from '../state/state.js';
import type { Store } from './Store.js';

/** Widens a view's own lens while the panes are too narrow for its subject. A lens that the user chose is left alone. */
export class LensFit {
  private fitted: number | null = null;

  constructor(private readonly store: Store) {}

  /** The state for a link, which leaves the fitting to the screen that opens it. */
  get unfitted(): State {
    const { state } = this.store;
    return state.fov === this.fitted ? { ...state, fov: VIEWS[state.view].fov } : state;
  }

  /** `aspect` is a pane's width over its height. */
  fitTo(aspect: number): void {
    const { state } = this.store;
    const { fov, subjectAspect } = VIEWS[state.view];
    const isViewsOwn = state.fov === fov || state.fov === this.fitted;
    this.fitted = isViewsOwn && subjectAspect > 0 ? fittedLens(state.view, aspect) : null;
    if (this.fitted !== null) this.store.fitLens(this.fitted);
  }
}
