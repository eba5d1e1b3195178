import { WorkerProxy, type Async } from '../../common/WorkerProxy.js';
import type { Builder } from './Builder.js';

const WORKERS = 2;
/** One job running and the next already queued, so a worker never waits for the main thread. */
const JOBS_PER_WORKER = 3;

type Task<R> = (builder: Async<Builder>) => Promise<R>;

interface PoolWorker {
  call<R>(task: Task<R>): Promise<R>;
  jobs: number;
}

/** The builders. If a worker fails, one on the main thread takes over, and the user is told. */
export class BuilderPool {
  /** Settles when a first picture can be built. */
  readonly started: Promise<void>;
  /** Settles when the full-size imagery is in. */
  readonly loaded: Promise<void>;
  private readonly workers: PoolWorker[] = [];
  private fallback?: Promise<Async<Builder>>;

  constructor(
    private readonly cityScale: number,
    private readonly onFault: (message: string) => void,
  ) {
    for (let i = 0; i < WORKERS; i++) this.workers.push(this.createWorker());
    const onEveryWorker = async (task: Task<string[]>) => {
      const faults = await Promise.all(this.workers.map((worker) => worker.call(task)));
      for (const fault of new Set(faults.flat())) onFault(fault);
    };
    this.started = onEveryWorker((builder) => builder.start(cityScale));
    this.loaded = this.started.then(() => onEveryWorker((builder) => builder.finishLoading()));
  }

  get hasRoom(): boolean {
    return this.workers.some((worker) => worker.jobs < JOBS_PER_WORKER);
  }

  /** `pinned` tasks always go to the same builder, which then keeps their working data alone. */
  async run<R>(task: Task<R>, pinned = false): Promise<R> {
    const worker = pinned ? this.workers[0] : this.workers.reduce((a, b) => (b.jobs <= a.jobs ? b : a));
    worker.jobs++;
    try {
      return await worker.call(task);
    } finally {
      worker.jobs--;
    }
  }

  private createWorker(): PoolWorker {
    let worker: WorkerProxy<Builder> | undefined;
    const call = async <R>(task: Task<R>): Promise<R> => {
      try {
        if (!this.fallback) {
          worker ??= new WorkerProxy(
            new Worker(new URL('./builder.worker.ts', import.meta.url), { type: 'module' }),
          );
          return await worker.call(task);
        }
      } catch (error) {
        this.fallback ??= this.startFallback((error as Error).message);
      }
      const builder = await this.fallback;
      // Leaves the page a turn between jobs.
      await new Promise((resolve) => setTimeout(resolve));
      return task(builder);
    };
    return { call, jobs: 0 };
  }

  private async startFallback(cause: string): Promise<Async<Builder>> {
    this.onFault(
      `A worker failed (${cause}). The planet is built on the main thread instead, which is slower.`,
    );
    const builder = new (await import('./Builder.js')).Builder();
    await builder.start(this.cityScale);
    await builder.finishLoading();
    // Callers await every result, so plain return values serve as well as promises.
    return builder as unknown as Async<Builder>;
  }
}
