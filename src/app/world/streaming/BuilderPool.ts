import { clamp } from '../../../common/maths.js';
import { WorkerProxy, type Async } from '../../../common/WorkerProxy.js';
import { FIRST_MAPS, loadMap, type FirstMaps, type MapName } from '../maps.js';
import type { MapData } from '../planet/EarthMap.js';
import type { Builder } from './Builder.js';
import type { WorldLayer } from './parts.js';

/** Jobs are queued ahead, so that a worker never waits for the main thread. */
const JOBS_PER_WORKER = 4;
/** Each worker holds its own copy of the maps, and its working arrays. */
const GIGABYTES_PER_WORKER = 0.08;
/** Together they may take this share of the device's memory. Browsers that do not say how much there is are taken to have 4 GB. */
const MEMORY_SHARE = 1 / 16;
/** With more, the main thread could not take the tiles in as fast as they come. */
const MAX_WORKERS = 6;

/** One for each core but the page's own, and two even so: building is what the user waits for. */
export function workerCount(cores = 2, gigabytes = 4): number {
  return clamp(
    Math.min(Math.max(cores - 1, 2), Math.floor((MEMORY_SHARE * gigabytes) / GIGABYTES_PER_WORKER)),
    1,
    MAX_WORKERS,
  );
}

type Task<R> = (builder: Async<Builder>) => Promise<R>;

interface PoolWorker {
  call<R>(task: Task<R>): Promise<R>;
  jobs: number;
}

/** The builders. If a worker fails, one on the main thread takes over, and the user is told. */
export class BuilderPool {
  /** Settles when a first picture can be built. */
  readonly started: Promise<FirstMaps>;
  /** Settles when the full-size imagery is in, with the weather, which the page needs too. */
  readonly loaded: Promise<MapData>;
  private readonly workers: PoolWorker[];
  /** Each worker has to optimise whatever code it runs. So only the first third build clouds and the city as well as ground. */
  private readonly generalists: PoolWorker[];
  /** What every builder has been told, for one that joins late. */
  private readonly setUp: Task<void>[] = [];
  private fallback?: Promise<Async<Builder>>;

  constructor(
    cityScale: number,
    private readonly onFault: (message: string) => void,
  ) {
    const { hardwareConcurrency, deviceMemory } = navigator as Navigator & { deviceMemory?: number };
    this.workers = Array.from({ length: workerCount(hardwareConcurrency, deviceMemory) }, () =>
      this.createWorker(),
    );
    this.generalists = this.workers.slice(0, Math.ceil(this.workers.length / 3));
    this.started = this.start(cityScale);
    this.loaded = this.loadFullImagery();
  }

  hasRoomFor(layer: WorldLayer): boolean {
    return this.workersFor(layer).some((worker) => worker.jobs < JOBS_PER_WORKER);
  }

  /** Runs a task on the least busy of the workers that build a layer. */
  run<R>(layer: WorldLayer, task: Task<R>): Promise<R> {
    return this.workersFor(layer)
      .reduce((a, b) => (b.jobs <= a.jobs ? b : a))
      .call(task);
  }

  /** Runs a task on one worker, always the same, which then keeps the task's working data alone. */
  runPinned<R>(task: Task<R>): Promise<R> {
    return this.workers[0].call(task);
  }

  /** Loads images on this thread. That suits those which are small, or are needed here too. */
  async loadHere<Name extends MapName>(names: readonly Name[]): Promise<Record<Name, MapData>> {
    const maps = this.mapsOf(await Promise.all(names.map(loadMap)));
    return Object.fromEntries(names.map((name, i) => [name, maps[i]])) as Record<Name, MapData>;
  }

  /** Loads images in the workers. That suits large ones, whose decoding would hold up the page. */
  async loadAside(names: readonly MapName[]): Promise<(MapData | null)[]> {
    return this.mapsOf(
      await Promise.all(names.map((name) => this.run('ground', (builder) => builder.loadMap(name)))),
    );
  }

  private workersFor(layer: WorldLayer): PoolWorker[] {
    return layer === 'ground' ? this.workers : this.generalists;
  }

  private async start(cityScale: number): Promise<FirstMaps> {
    const maps = await this.loadHere(FIRST_MAPS);
    await this.tellAll((builder) => builder.start(cityScale, maps));
    return maps;
  }

  private async loadFullImagery(): Promise<MapData> {
    const [land, weather, lights] = await this.loadAside(['land', 'weather', 'lights']);
    await this.started;
    await this.tellAll((builder) => builder.setFullImagery(land, lights as MapData, weather as MapData));
    return weather as MapData;
  }

  /** Images tend to fail together, so their faults make one message. */
  private mapsOf(results: Awaited<ReturnType<typeof loadMap>>[]): (MapData | null)[] {
    const faults = results.flatMap(({ fault }) => fault ?? []);
    if (faults.length > 0) this.onFault([...faults, 'The planet is plainer than it should be.'].join(' '));
    return results.map(({ map }) => map);
  }

  private async tellAll(task: Task<void>): Promise<void> {
    this.setUp.push(task);
    await Promise.all(this.workers.map((worker) => worker.call(task)));
  }

  private createWorker(): PoolWorker {
    let proxy: WorkerProxy<Builder> | undefined;
    const call = async <R>(task: Task<R>): Promise<R> => {
      try {
        if (!this.fallback) {
          proxy ??= new WorkerProxy(
            new Worker(new URL('./builder.worker.ts', import.meta.url), { type: 'module' }),
          );
          return await proxy.call(task);
        }
      } catch (error) {
        this.fallback ??= this.startFallback((error as Error).message);
      }
      const builder = await this.fallback;
      // Leaves the page a turn between jobs.
      await new Promise((resolve) => setTimeout(resolve));
      return task(builder);
    };
    const worker: PoolWorker = {
      jobs: 0,
      call(task) {
        worker.jobs++;
        return call(task).finally(() => worker.jobs--);
      },
    };
    return worker;
  }

  private async startFallback(cause: string): Promise<Async<Builder>> {
    this.onFault(
      `A worker failed (${cause}). The planet is built on the main thread instead, which is slower.`,
    );
    // Callers await every result, so plain return values serve as well as promises.
    const builder = new (await import('./Builder.js')).Builder() as unknown as Async<Builder>;
    for (const task of this.setUp) await task(builder);
    return builder;
  }
}
