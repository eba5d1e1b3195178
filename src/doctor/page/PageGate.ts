import { Hook } from '../../library/three/Hook.js';

type Timer = (callback: unknown, delay?: number, ...rest: unknown[]) => number;

/** Can hold a page at one moment, by keeping back its animation frames and timers. */
export class PageGate {
  private held: (() => void)[] | null = null;
  private heldAt = { now: 0, date: 0 };
  /** The time of the animation frame whose callback is running. */
  private frameTime: number | null = null;
  private task: object | null = null;

  constructor() {
    const request = window.requestAnimationFrame.bind(window);
    window.requestAnimationFrame = (callback) =>
      request((time) => {
        if (this.held) return void this.held.push(() => requestAnimationFrame(callback));
        this.frameTime = time;
        try {
          callback(time);
        } finally {
          this.frameTime = null;
        }
      });
    const timers = window as unknown as Record<'setTimeout' | 'setInterval', Timer>;
    for (const name of ['setTimeout', 'setInterval'] as const) {
      const start = timers[name].bind(window);
      timers[name] = (callback, delay, ...rest) => {
        if (typeof callback !== 'function') return start(callback, delay, ...rest);
        return start(() => {
          if (!this.held) callback(...rest);
          // An interval comes round again by itself.
          else if (name === 'setTimeout') this.held.push(() => setTimeout(callback, 0, ...rest));
        }, delay);
      };
    }
  }

  get isHeld(): boolean {
    return this.held !== null;
  }

  /** The same throughout one animation frame, or else throughout one task. */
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
}
