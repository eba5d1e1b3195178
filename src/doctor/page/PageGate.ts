import { Hook } from '../../library/three/Hook.js';

type Callback = (...args: unknown[]) => void;
type Runner = (callback: Callback, args: unknown[]) => void;
type Scheduler = (callback: Callback, ...rest: unknown[]) => number;

/** Can hold a page at one moment, by keeping back its animation frames and timers. */
export class PageGate {
  private held: (() => void)[] | null = null;
  private heldAt = { now: 0, date: 0 };
  /** The time of the animation frame whose callback is running. */
  private frameTime: number | null = null;
  private task: object | null = null;

  constructor() {
    const request = window.requestAnimationFrame.bind(window);
    this.wrap('requestAnimationFrame', ['cancelAnimationFrame'], request, (callback, [time]) => {
      this.frameTime = time as number;
      try {
        callback(time);
      } finally {
        this.frameTime = null;
      }
    });
    const run: Runner = (callback, args) => callback(...args);
    const clears = ['clearTimeout', 'clearInterval'];
    this.wrap('setTimeout', clears, window.setTimeout.bind(window), run);
    // An interval comes round again by itself.
    this.wrap('setInterval', clears, null, run);
  }

  get isHeld(): boolean {
    return this.held !== null;
  }

  /** The same throughout one animation frame, or else until the next microtask. */
  frameKey(): unknown {
    if (this.frameTime !== null) return this.frameTime;
    if (!this.task) queueMicrotask(() => (this.task = null));
    return (this.task ??= {});
  }

  hold(): void {
    if (this.held) return;
    this.held = [];
    this.heldAt = { now: performance.now(), date: Date.now() };
  }

  release(): void {
    const { held } = this;
    this.held = null;
    for (const resume of held ?? []) resume();
  }

  /** While the page is held, callbacks such as `onBeforeRender` get the same time in every task. */
  withClockStopped<T>(task: () => T): T {
    if (!this.held) return task();
    const { now, date } = this.heldAt;
    const hooks = [new Hook(performance, 'now', () => now), new Hook(Date, 'now', () => date)];
    for (const hook of hooks) hook.insert();
    try {
      return task();
    } finally {
      for (const hook of hooks) hook.remove();
    }
  }

  /** Keeps back the callbacks of one of the window's schedulers. `again` queues one that was kept back, unless the page has cancelled it. */
  private wrap(
    name: string,
    cancels: string[],
    again: ((task: Callback) => unknown) | null,
    run: Runner,
  ): void {
    const methods = window as unknown as Record<string, Scheduler>;
    const schedule = methods[name].bind(window);
    const keptBack = new Set<unknown>();
    methods[name] = (callback, ...rest) => {
      if (typeof callback !== 'function') return schedule(callback, ...rest);
      const fire: Callback = (...args) => {
        if (!this.held) return run(callback, args);
        if (!again) return;
        keptBack.add(id);
        // An animation frame brings its own time, and a timer keeps the arguments that it was given.
        this.held.push(() =>
          again((...now) => keptBack.delete(id) && fire(...(now.length > 0 ? now : args))),
        );
      };
      const id = schedule(fire, ...rest);
      return id;
    };
    for (const cancel of cancels) {
      const original = methods[cancel].bind(window);
      methods[cancel] = (id) => (keptBack.delete(id), original(id));
    }
  }
}
