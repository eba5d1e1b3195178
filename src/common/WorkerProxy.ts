import { wrap } from 'comlink';

/** An object's methods, as called across threads. */
export type Async<T> = {
  [K in keyof T]: T[K] extends (...args: infer A) => infer R ? (...args: A) => Promise<Awaited<R>> : never;
};

/** An object in a worker. Unlike a bare comlink proxy, its calls reject when the worker fails. */
export class WorkerProxy<T> {
  private readonly remote: Async<T>;
  private readonly waiting = new Set<(error: Error) => void>();
  private failure: Error | null = null;

  constructor(private readonly worker: Worker) {
    this.remote = wrap(worker) as unknown as Async<T>;
    worker.addEventListener('error', (event) => this.stop(event.message || 'its script did not load'));
  }

  call<R>(task: (remote: Async<T>) => Promise<R>): Promise<R> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      this.waiting.add(reject);
      void task(this.remote)
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }

  stop(reason: string): void {
    this.failure = new Error(reason);
    this.worker.terminate();
    for (const reject of this.waiting) reject(this.failure);
  }
}
