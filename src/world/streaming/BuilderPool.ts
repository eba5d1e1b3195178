import { Offloaded, type Async } from '../Offloaded.js';
import type { Builder } from './Builder.js';

const WORKERS = 2;
/** One job running and the next already queued, so a worker never waits for the main thread. */
const JOBS_PER_WORKER = 3;

type Task<R> = (builder: Async<Builder>) => Promise<R>;

interface Member {
  call<R>(task: Task<R>): Promise<R>;
  jobs: number;
}

/** The builders. If a worker fails, one on the main thread takes over, and the user is told. */
export class BuilderPool {
  /** Settles when a first picture can be built. */
  readonly started: Promise<void>;
  /** Settles when the full-size imagery is in. */
  readonly loaded: Promise<void>;
  private readonly members: Member[] = [];
  private standIn?: Promise<Async<Builder>>;

  constructor(
    private readonly cityScale: number,
    private readonly onFault: (message: string) => void,
  ) {
    for (let i = 0; i < WORKERS; i++) this.members.push(this.hire());
    const everywhere = async (task: Task<string[]>) => {
      const faults = await Promise.all(this.members.map((member) => member.call(task)));
      for (const fault of new Set(faults.flat())) onFault(fault);
    };
    this.started = everywhere((builder) => builder.start(cityScale));
    this.loaded = this.started.then(() => everywhere((builder) => builder.finishLoading()));
  }

  get hasRoom(): boolean {
    return this.members.some((member) => member.jobs < JOBS_PER_WORKER);
  }

  /** `pinned` tasks always go to the same builder, which then keeps their working data alone. */
  async run<R>(task: Task<R>, pinned = false): Promise<R> {
    const member = pinned ? this.members[0] : this.members.reduce((a, b) => (b.jobs <= a.jobs ? b : a));
    member.jobs++;
    try {
      return await member.call(task);
    } finally {
      member.jobs--;
    }
  }

  private hire(): Member {
    let worker: Offloaded<Builder> | undefined;
    const call = async <R>(task: Task<R>): Promise<R> => {
      try {
        if (!this.standIn) {
          worker ??= new Offloaded(
            new Worker(new URL('./builder.worker.ts', import.meta.url), { type: 'module' }),
          );
          return await worker.call(task);
        }
      } catch (error) {
        this.standIn ??= this.startStandIn((error as Error).message);
      }
      const builder = await this.standIn;
      // Leaves the page a turn between jobs.
      await new Promise((resolve) => setTimeout(resolve));
      return task(builder);
    };
    return { call, jobs: 0 };
  }

  private async startStandIn(cause: string): Promise<Async<Builder>> {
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
