import type { Finding, Referee } from '../compare/Referee.js';
import type { Score } from '../compare/Score.js';
import type { FrameLoop } from './FrameLoop.js';
import type { Stage } from './Stage.js';

/** Ground truth for the page: begun when the picture rests, shown as it sharpens, and dropped at any change. */
export class LiveTruth {
  scores: readonly Score[] | null = null;
  /** The share of pixels that the scores rest on. */
  progress = 0;
  private controller: AbortController | null = null;
  private prepared: Promise<Referee> | null = null;
  private failed = false;

  constructor(
    private readonly stage: Stage,
    private readonly loop: FrameLoop,
    private readonly onUpdate: () => void,
    private readonly onFault: (message: string) => void,
  ) {}

  /** True from `start` until the figures are final. */
  get isWorking(): boolean {
    return this.controller !== null && this.progress < 1 && !this.failed;
  }

  discard(): void {
    this.controller?.abort();
    this.controller = this.prepared = this.scores = null;
    this.progress = 0;
  }

  async start(): Promise<void> {
    if (this.controller || this.failed) return;
    const { signal } = (this.controller = new AbortController());
    const show = (scores: readonly Score[] | null, progress: number) => {
      if (signal.aborted) return;
      this.scores = scores;
      this.progress = progress;
      this.onUpdate();
    };
    try {
      const referee = await this.prepare();
      show(await referee.measure(this.loop.shot.strategies, { signal, onEstimate: show }), 1);
    } catch (error) {
      this.fail(error);
    }
  }

  /** `x` and `y` are shares of the pane's picture, from its top left. */
  async inspect(strategy: string, x: number, y: number): Promise<Finding | null> {
    const { width, height } = this.loop.fullPanes[0].picture;
    try {
      const referee = await this.prepare();
      return await referee.inspect(strategy, Math.floor(x * width), height - 1 - Math.floor(y * height));
    } catch (error) {
      this.fail(error);
      return null;
    }
  }

  private prepare(): Promise<Referee> {
    return (this.prepared ??= this.stage.referee().then(async (referee) => {
      const { world, view } = this.stage;
      const { width, height } = this.loop.fullPanes[0].picture;
      await referee.setScene(world.surfaces, view.camera, width, height);
      return referee;
    }));
  }

  private fail(error: unknown): void {
    this.failed = true;
    this.onFault(
      `Ground truth is not available (${(error as Error).message}). Reload the page to try again.`,
    );
    this.onUpdate();
  }
}
