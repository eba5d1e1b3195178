import type { ViewName } from '../camera/views.js';
import type { Layout } from '../compare/panes.js';
import { attempt } from '../common/InputError.js';
import { readLink } from '../state/link.js';
import {
  checkState,
  defaultState,
  FIELDS,
  contentFieldsOf,
  viewState,
  withEnoughPanes,
  type Key,
  type State,
} from '../state/state.js';

/** The page's state. A change is checked as a whole, and a bad one is reported and leaves no trace. */
export class Store {
  readonly state: State = defaultState();
  /** The pane that the number keys and the strategy buttons change. */
  activePane = 0;
  /** The state in which a view begins. That of a user's model depends on the model. */
  startOf: (view: ViewName) => Partial<State> = viewState;
  private readonly listeners: ((changed: readonly Key[]) => void)[] = [];

  /** `checkSpec` throws an InputError for a strategy that this device cannot run. */
  constructor(
    private readonly checkSpec: (spec: string) => void,
    private readonly report: (message: string) => void,
  ) {}

  get activeStrategy(): string {
    return this.state.strategy[this.activePane];
  }

  onChange(listener: (changed: readonly Key[]) => void): void {
    this.listeners.push(listener);
  }

  /** Applies a change, or one that may throw an InputError in the making. Returns whether it was taken. */
  set(change: Partial<State> | (() => Partial<State>)): boolean {
    let changes: Partial<State> = {};
    const taken = this.attempt(() => {
      const given = typeof change === 'function' ? change() : change;
      const next = { ...this.state, ...given };
      next.strategy = withEnoughPanes(next.strategy, next.layout);
      checkState(next);
      [...next.strategy, ...(next.shadow ? [next.shadow] : [])].forEach(this.checkSpec);
      changes =
        next.strategy.length === this.state.strategy.length ? given : { ...given, strategy: next.strategy };
      Object.assign(this.state, next);
    });
    const { layout, strategy } = this.state;
    this.activePane = Math.min(
      this.activePane,
      layout === 'grid' ? strategy.length - 1 : Number(layout === 'wipe'),
    );
    // Listeners hear of a refused change too, so that a control can go back to the true value.
    for (const listener of this.listeners) listener(Object.keys(changes) as Key[]);
    return taken;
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
    this.activePane = pane;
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
    if (state.shadow && !this.attempt(() => this.checkSpec(state.shadow))) state.shadow = '';
    this.set({ ...state, strategy: runnable.length > 0 ? runnable : defaultState().strategy });
  }

  private attempt(task: () => void): boolean {
    return attempt(task, this.report);
  }
}
