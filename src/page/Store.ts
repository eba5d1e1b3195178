import type { ViewName } from '../camera/views.js';
import type { Layout } from '../compare/panes.js';
import { attempt } from '../common/InputError.js';
import { readLink } from '../state/link.js';
import {
  checkState,
  defaultState,
  FIELDS,
  contentFieldsOf,
  shownStrategies,
  viewState,
  withEnoughPanes,
  type Key,
  type State,
} from '../state/state.js';

/** What flight, the tour and a lesson's motion may change from one frame to the next. */
export type Move = Partial<Pick<State, 'camera' | 'fov' | 'turn' | 'near'>>;

/** The types let a read-only pose be passed to a function that changes poses, so that is made to throw. */
const frozen = (state: State): State =>
  Object.freeze({ ...state, camera: Object.freeze({ ...state.camera }) });

/** Holds the page's state. Only `set`, `move` and `fitLens` replace it. */
export class Store {
  /** The state in which a view begins. That of a user's model depends on the model. */
  startOf: (view: ViewName) => Partial<State> = viewState;
  private current = frozen(defaultState());
  private pane = 0;
  private readonly changeListeners: ((changed: readonly Key[]) => void)[] = [];
  private readonly moveListeners: (() => void)[] = [];
  /** The change that is being announced, and any that its listeners have made. */
  private readonly announcing: (readonly Key[])[] = [];

  /** `checkSpec` throws an InputError for a strategy that this device cannot run. */
  constructor(
    private readonly checkSpec: (spec: string) => void,
    private readonly report: (message: string) => void,
  ) {}

  /** A value: read it again after a change. */
  get state(): State {
    return this.current;
  }

  /** The pane that the number keys and the strategy buttons change. */
  get activePane(): number {
    return this.pane;
  }

  get activeStrategy(): string {
    return this.state.strategy[this.activePane];
  }

  /** Hears of every `set`, with the fields that it gave. A refused one gives none, so that a control can go back to the true value. */
  onChange(listener: (changed: readonly Key[]) => void): void {
    this.changeListeners.push(listener);
  }

  onMove(listener: () => void): void {
    this.moveListeners.push(listener);
  }

  /**
   * Applies a change, or one that may throw an InputError in the making. Returns whether it was taken.
   * It is checked as a whole, and a bad one is reported and leaves no trace.
   */
  set(change: Partial<State> | (() => Partial<State>)): boolean {
    const changed = new Set<Key>();
    const taken = this.attempt(() => {
      const given = typeof change === 'function' ? change() : change;
      const asked = { ...this.state, ...given };
      const next = { ...asked, strategy: withEnoughPanes(asked.strategy, asked.layout) };
      checkState(next);
      for (const spec of [...next.strategy, next.shadow]) if (spec) this.checkSpec(spec);
      for (const key of Object.keys(given)) changed.add(key as Key);
      if (next.strategy.length !== this.state.strategy.length) changed.add('strategy');
      this.current = frozen(next);
    });
    this.pane = Math.min(this.pane, shownStrategies(this.state).length - 1);
    this.announce([...changed]);
    return taken;
  }

  /** One step of a motion, which keeps within bounds by itself. Unlike a `set` of the camera, it ends no tour or lesson. */
  move(step: Move): void {
    this.current = frozen({ ...this.state, ...step });
    for (const listener of this.moveListeners) listener();
  }

  /** The screen's correction of the lens, made as a frame is laid out. Nobody is told, since that frame is about to show it. */
  fitLens(fov: number): void {
    this.current = frozen({ ...this.state, fov });
  }

  /** Sets a field from text, as a link would. */
  edit(key: Key, text: string): boolean {
    return this.set(() => ({ [key]: FIELDS[key](text, this.state) }));
  }

  setView(view: ViewName): void {
    this.set(() => this.startOf(view));
  }

  /** Opens a step of the lesson, from 1. With 0 it closes the lesson and leaves the scene as it is. */
  setLesson(step: number): void {
    if (step === 0) this.set({ lesson: 0 });
    else
      this.set({
        ...readLink(`lesson=${step}`).state,
        city: this.state.city,
        ...contentFieldsOf(this.state),
      });
  }

  /** Going back to one pane keeps the active one; a grid starts with at least four. */
  setLayout(layout: Layout): void {
    const kept = layout === 'single' ? [this.activeStrategy] : this.state.strategy;
    this.set({ layout, strategy: withEnoughPanes(kept, layout, layout === 'grid' ? 4 : 2) });
  }

  setActivePane(pane: number): void {
    this.pane = pane;
    this.set({});
  }

  /** `spec` may be a function that throws an InputError. */
  setStrategy(spec: string | (() => string)): void {
    this.set(() => {
      const [checked] = FIELDS.strategy(typeof spec === 'string' ? spec : spec(), this.state);
      return { strategy: this.state.strategy.with(this.activePane, checked) };
    });
  }

  /** Takes all that is good in a link, and reports the rest. */
  open(link: string): void {
    const { state, faults } = readLink(link);
    faults.forEach((fault) => this.report(`${fault} The rest of the link was kept.`));
    const runnable = state.strategy.filter((spec) => this.attempt(() => this.checkSpec(spec)));
    const canRunShadow = state.shadow !== '' && this.attempt(() => this.checkSpec(state.shadow));
    this.set({
      ...state,
      strategy: runnable.length > 0 ? runnable : defaultState().strategy,
      shadow: canRunShadow ? state.shadow : '',
    });
  }

  /** A change made by a listener waits its turn, so that every listener hears of changes in the order in which they were made. */
  private announce(changed: readonly Key[]): void {
    const { announcing } = this;
    announcing.push(changed);
    if (announcing.length > 1) return;
    try {
      for (const keys of announcing) for (const listener of this.changeListeners) listener(keys);
    } finally {
      announcing.length = 0;
    }
  }

  private attempt(task: () => void): boolean {
    return attempt(task, this.report);
  }
}
