import { GroundTruth, type Inspection } from '../stage/GroundTruth.js';
import type { Scores } from '../stage/Painter.js';
import { withOverlay } from '../stage/Shot.js';
import type { Stage } from '../stage/Stage.js';
import type { FrameLoop } from './FrameLoop.js';

/** Ground truth for the page: begun when the picture rests, and dropped at any change. */
export class LiveTruth {
  scores: Scores = null;
  private controller = new AbortController();
  private prepared: Promise<GroundTruth> | null = null;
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
    if (this.started || this.failed || this.stage.gpu.hasBrokenShader) return;
    const { signal } = this.controller;
    this.started = true;
    try {
      const scores = await (await this.prepare()).score({ signal });
      if (signal.aborted) return;
      this.checkPicture();
      this.stage.gpu.probeFormats();
      this.scores = scores;
      this.onUpdate();
    } catch (error) {
      if (!signal.aborted) this.fail(error);
    }
  }

  /** `x` and `y` are shares of the pane's picture, from its top left. */
  async inspect(strategy: string, x: number, y: number): Promise<Inspection | null> {
    const { signal } = this.controller;
    try {
      const truth = await this.prepare();
      return signal.aborted ? null : await truth.inspect(strategy, x, y, signal);
    } catch (error) {
      if (!signal.aborted) this.fail(error);
      return null;
    }
  }

  private checkPicture(): void {
    const { painter } = this.stage;
    const { shot, scores } = this.loop;
    const plain = withOverlay(shot, 'none');
    painter.draw(plain);
    try {
      painter.checkPicture(plain);
    } finally {
      if (shot.state.overlay !== 'none') painter.draw(shot, scores);
    }
  }

  private prepare(): Promise<GroundTruth> {
    const { stage, loop } = this;
    this.prepared ??= stage
      .referee()
      .then((referee) => new GroundTruth(stage.gpu, stage.rig, referee, loop.shotInFull().panes));
    return this.prepared;
  }

  private fail(error: unknown): void {
    this.failed = true;
    this.onFault(`Ground truth is not available until the page is reloaded. ${(error as Error).message}`);
    this.onUpdate();
  }
}
