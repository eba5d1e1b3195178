import type { PrecisionModel } from '../precision/PrecisionModel.js';
import type { Referee } from '../truth/Referee.js';
import type { Score } from '../truth/Score.js';
import type { PixelReport } from '../truth/IdComparison.js';
import type { FrameLoop } from './FrameLoop.js';
import type { Stage } from '../stage/Stage.js';

/** What is at a pixel, and the curve that each pane's strategy has in this frame. */
export interface Inspection extends PixelReport {
  readonly panes: readonly { readonly spec: string; readonly model: PrecisionModel }[];
}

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
    // A broken shader has had its own message, and may go with the model that brought it.
    if (this.started || this.failed || this.stage.hasBrokenShader) return;
    const { signal } = this.controller;
    this.started = true;
    try {
      const { strategies } = this.loop.shot;
      const scores = await this.stage.score(await this.prepare(), strategies, { signal });
      if (signal.aborted) return;
      this.checkPicture(strategies);
      this.stage.probeFormats();
      this.scores = scores;
      this.onUpdate();
    } catch (error) {
      if (!signal.aborted) this.fail(error);
    }
  }

  /** `x` and `y` are shares of the pane's picture, from its top left. */
  async inspect(strategy: string, x: number, y: number): Promise<Inspection | null> {
    const { width, height } = this.loop.fullPanes[0].picture;
    const { signal } = this.controller;
    try {
      const referee = await this.prepare();
      if (signal.aborted) return null;
      this.stage.probeFormats();
      const [column, row] = [Math.floor(x * width), height - 1 - Math.floor(y * height)];
      const without = this.stage.clearCloudsAt(2 * x - 1, 1 - 2 * y);
      const report = await referee.inspect(strategy, column, row, { signal, without });
      if (!report || signal.aborted) return null;
      const panes = this.loop.shot.strategies.flatMap((spec) => {
        const model = referee.precisionOf(spec);
        return model ? { spec, model } : [];
      });
      return { ...report, panes };
    } catch (error) {
      if (!signal.aborted) this.fail(error);
      return null;
    }
  }

  private checkPicture(judged: readonly string[]): void {
    const { stage } = this;
    const { shot } = this.loop;
    stage.draw({ ...shot, overlay: 'none' });
    try {
      stage.checkPicture(shot.panes, judged);
    } finally {
      if (shot.overlay !== 'none') stage.draw(shot);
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
    this.onFault(`Ground truth is not available until the page is reloaded. ${(error as Error).message}`);
    this.onUpdate();
  }
}
