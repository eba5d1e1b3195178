import type { Referee } from '../truth/Referee.js';
import type { Score } from '../truth/Score.js';
import type { PixelReport } from '../truth/IdComparison.js';
import type { FrameLoop } from './FrameLoop.js';
import type { Stage } from '../stage/Stage.js';

/** Ground truth for the page: begun when the picture rests, and dropped at any change. */
export class LiveTruth {
  scores: readonly Score[] | null = null;
  private controller = new AbortController();
  private prepared: Promise<Referee> | null = null;
  private started = false;
  private failed = false;

  constructor(
    private readonly stage: Stage,
    private readonly loop: FrameLoop,
    private readonly onUpdate: () => void,
    private readonly onFault: (message: string) => void,
  ) {}

  /** True from `start` until the figures are in. */
  get isWorking(): boolean {
    return this.started && !this.scores && !this.failed;
  }

  discard(): void {
    if (!this.prepared) return;
    this.controller.abort();
    this.controller = new AbortController();
    this.prepared = this.scores = null;
    this.started = false;
  }

  async start(): Promise<void> {
    if (this.started || this.failed) return;
    const { signal } = this.controller;
    this.started = true;
    try {
      const scores = await this.stage.score(await this.prepare(), this.loop.shot.strategies, { signal });
      if (signal.aborted) return;
      this.scores = scores;
      this.onUpdate();
    } catch (error) {
      if (!signal.aborted) this.fail(error);
    }
  }

  /** `x` and `y` are shares of the pane's picture, from its top left. */
  async inspect(strategy: string, x: number, y: number): Promise<PixelReport | null> {
    const { width, height } = this.loop.fullPanes[0].picture;
    const { signal } = this.controller;
    try {
      const referee = await this.prepare();
      if (signal.aborted) return null;
      this.stage.probeFormats();
      const [column, row] = [Math.floor(x * width), height - 1 - Math.floor(y * height)];
      return await referee.inspect(strategy, column, row, { signal });
    } catch (error) {
      if (!signal.aborted) this.fail(error);
      return null;
    }
  }

  private prepare(): Promise<Referee> {
    return (this.prepared ??= this.stage.referee().then((referee) => {
      const { judgedMeshes, view } = this.stage;
      const { width, height } = this.loop.fullPanes[0].picture;
      referee.setScene(judgedMeshes, view.camera, width, height);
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
