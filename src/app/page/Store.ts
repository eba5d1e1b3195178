import type { ViewName } from '../camera/views.js';
import type { Layout } from '../compare/panes.js';
import { attempt } from '../../common/InputError.js';
import { FIRST_PANE_STEPS } from '../state/lessonLinks.js';
import { readLink, writeLink } from '../state/link.js';
import {
  checkState,
  defaultState,
  FIELDS,
  contentFieldsOf,
  nearOf,
  originOf,
  shownStrategies,
  viewState,
  withEnoughPanes,
  type Key,
  type Origin,
  type State,
} from '../state/state.js';

/** What flight, the tour and a lesson's motion may change from one frame to the next. */
export type Move = Partial<Pick<State, 'camera' | 'fov' | 'turn' | 'near'>>;

/** Some fields, or a function that gives them and may throw an InputError. */
type StateChange = Partial<State> | (() => Partial<State>);

/** The types let a read-only pose be passed to a function that changes poses, so that is made to throw. */
const frozen = (state: State): State =>
  Object.freeze({ ...state, camera: Object.freeze({ ...state.camera }) });

/** Holds the page's state. Only `set`, `jump`, `move` and `steer` replace it. */
export class Store {
  /** The state in which a view begins. That of a user's model depends on the model. */
  startOf: (view: ViewName) => Partial<State> = viewState;
  private current = frozen(defaultState());
  private pane = 0;
  private isFlownByHand = false;
  /** What leaving the lesson goes back to. */
  private beforeLesson = defaultState();
  private readonly changeListeners: ((changed: readonly Key[]) => void)[] = [];
  private readonly moveListeners: (() => void)[] = [];
  private readonly jumpListeners: (() => void)[] = [];
  /** The change that is being announced, and any that its listeners have made. */
  private readonly announcing: (readonly Key[])[] = [];

  /** `checkSpec` throws an InputError for a strategy that this device cannot run. `report` is told why a change was refused. */
  constructor(
    private readonly checkSpec: (spec: string) => void,
    private report: (message: string) => void,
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

  /** Hears of a jump just before it is made, while the state is still the one that it leaves. */
  onJump(listener: () => void): void {
    this.jumpListeners.push(listener);
  }

  /** Applies a change, and returns whether it was taken. It is checked as a whole, and a bad one is reported and leaves no trace. */
  set(change: StateChange): boolean {
    return this.apply(change, []);
  }

  /** The same for a change that takes the user somewhere else, and that they may want to undo. */
  jump(change: StateChange): boolean {
    return this.apply(change, this.jumpListeners);
  }

  /** Runs a task, and returns why a change in it was refused, in place of reporting that. Null if none was. */
  refusalOf(task: () => void): string | null {
    const { report } = this;
    let refusal: string | null = null;
    this.report = (message) => (refusal = message);
    try {
      task();
    } finally {
      this.report = report;
    }
    return refusal;
  }

  /** One step of a motion, which keeps within bounds by itself. Unlike a `set` of the camera, it ends no tour or lesson. */
  move(step: Move): void {
    this.current = frozen({ ...this.state, ...step });
    for (const listener of this.moveListeners) listener();
  }

  /** A move by hand. The first since the camera was last set counts as a jump, so that Back undoes the whole flight. */
  steer(step: Move): void {
    if (!this.isFlownByHand) for (const listener of this.jumpListeners) listener();
    this.isFlownByHand = true;
    this.move(step);
  }

  /** Sets a field from text, as a link would. */
  edit(key: Key, text: string): boolean {
    return this.set(() => ({ [key]: FIELDS[key](text, this.state) }));
  }

  setView(view: ViewName): void {
    this.jump(() => this.startOf(view));
  }

  /** Opens a step of the lesson, from 1. With 0 it closes the lesson: the camera stays, and all else that a step sets is undone. */
  setLesson(step: number): void {
    if (this.state.lesson === 0) this.beforeLesson = this.state;
    if (step === 0) {
      const { strategy, origin, layout, wipe, overlay, hide, drift, coplanar } = this.beforeLesson;
      const { near, otherNears } = viewState(this.state.view);
      this.set({
        strategy,
        origin,
        layout,
        wipe,
        overlay,
        hide,
        drift,
        coplanar,
        near,
        otherNears,
        lesson: 0,
      });
      return;
    }
    const { city, quality } = this.state;
    this.jump({ ...readLink(`lesson=${step}`).state, city, quality, ...contentFieldsOf(this.state) });
  }

  /** Going back to one pane keeps the active one; a grid starts with at least four. */
  setLayout(layout: Layout): void {
    const kept = layout === 'single' ? [this.activeStrategy] : this.state.strategy;
    const hasNears = layout === 'single' && this.state.otherNears.length > 0;
    this.set({
      layout,
      strategy: withEnoughPanes(kept, layout, layout === 'grid' ? 4 : 2),
      ...(layout === 'single' && { origin: [originOf(this.state, this.activePane)] }),
      ...(hasNears && { near: nearOf(this.state, this.activePane), otherNears: [] }),
    });
  }

  /** Sets near from text: the active pane's, if each has its own. */
  editNear(text: string): void {
    const { state } = this;
    if (state.otherNears.length === 0) return void this.edit('near', text);
    this.set(() => {
      const nears = state.strategy.map((_, pane) => nearOf(state, pane));
      const [near, ...otherNears] = nears.with(this.activePane, FIELDS.near(text, state));
      return { near, otherNears };
    });
  }

  /** Gives each pane a near of its own, or gives them all the active pane's. */
  setNearByPane(isByPane: boolean): void {
    const near = nearOf(this.state, this.activePane);
    this.set({ near, otherNears: isByPane ? this.state.strategy.slice(1).map(() => near) : [] });
  }

  /** Sets the active pane's origin. */
  setOrigin(origin: Origin): void {
    const { state } = this;
    this.set({
      origin: state.strategy.map((_, pane) => (pane === this.activePane ? origin : originOf(state, pane))),
    });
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

  /** Takes all that is good in a link, and returns what is wrong with the rest. */
  open(link: string, how: 'set' | 'jump' = 'set'): string[] {
    const { state, faults } = readLink(link);
    const canRun = (spec: string) =>
      attempt(
        () => this.checkSpec(spec),
        (fault) => faults.push(fault),
      );
    const runnable = state.strategy.filter(canRun);
    this[how]({
      ...state,
      strategy: runnable.length > 0 ? runnable : defaultState().strategy,
      shadow: state.shadow !== '' && canRun(state.shadow) ? state.shadow : '',
    });
    return faults;
  }

  /** `beforeListeners` are called once the change has passed its checks, if it would alter anything. */
  private apply(change: StateChange, beforeListeners: readonly (() => void)[]): boolean {
    const changed = new Set<Key>();
    const taken = attempt(() => {
      const given = typeof change === 'function' ? change() : change;
      const asked = { ...this.state, ...given };
      const next = { ...asked, strategy: withEnoughPanes(asked.strategy, asked.layout) };
      checkState(next);
      for (const spec of [...next.strategy, next.shadow]) if (spec) this.checkSpec(spec);
      for (const key of Object.keys(given)) changed.add(key as Key);
      if (next.strategy.length !== this.state.strategy.length) changed.add('strategy');
      if (beforeListeners.length > 0 && writeLink(next) !== writeLink(this.state))
        for (const listener of beforeListeners) listener();
      this.current = frozen(next);
      if (changed.has('camera')) this.isFlownByHand = false;
    }, this.report);
    const isPinned = FIRST_PANE_STEPS.includes(this.state.lesson);
    this.pane = isPinned ? 0 : Math.min(this.pane, shownStrategies(this.state).length - 1);
    this.announce([...changed]);
    return taken;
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
}
