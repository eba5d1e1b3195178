/** The page's own use of the engine, which stops while a save has it. */
interface Page {
  suspend(): void;
  resume(): void;
}

/**
 * A save draws frames of its own on the page's engine, and may wait long for their detail. Saves take turns here, in the
 * order in which they were asked for. A change of the user's content takes its turn too, so no save sees it early.
 */
export class EngineQueue {
  private last: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  constructor(private readonly page: Page) {}

  get isBusy(): boolean {
    return this.waiting > 0;
  }

  /** Runs a task that needs the engine to itself. The page goes on once no task is left. */
  hold<T>(task: () => T | Promise<T>): Promise<T> {
    if (this.waiting++ === 0) this.page.suspend();
    const turn = this.last.then(task).finally(() => {
      if (--this.waiting === 0) this.page.resume();
    });
    this.last = turn.catch(() => {});
    return turn;
  }

  /** Makes a change at once, or else after the tasks that are waiting now. */
  async whenFree(change: () => void): Promise<void> {
    if (this.isBusy) await this.hold(change);
    else change();
  }
}
