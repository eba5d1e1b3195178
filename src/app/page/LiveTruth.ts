import type { GroundTruth, Inspection } from '../frame/GroundTruth.js';
import { isSameToJudge } from '../frame/isSameToJudge.js';
import type { Scores } from '../frame/Painter.js';
import { withOverlay, type FrameDescription } from '../frame/FrameDescription.js';
import type { Engine } from '../frame/Engine.js';
import type { FrameLoop } from './FrameLoop.js';

/** The referee's work on one frame. */
interface RefereeJob {
  readonly description: FrameDescription;
  readonly truth: Promise<GroundTruth>;
  readonly controller: AbortController;
  /** The scores, once they are in. A click on a pixel needs none. */
  scores: Scores | 'not asked for' | 'measuring';
}

/** Ground truth for the page. It is begun when the picture rests, and given out only for the frame that it was made from. */
export class LiveTruth {
  private job: RefereeJob | null = null;
  private failed = false;

  constructor(
    private readonly engine: Engine,
    private readonly loop: FrameLoop,
    private readonly onUpdate: () => void,
    private readonly onFault: (message: string) => void,
  ) {}

  /** True from `start` until the figures are in. */
  get isWorking(): boolean {
    return this.job?.scores === 'measuring' && !this.failed;
  }

  /** Those of the frame on the canvas. */
  get scores(): Scores {
    return this.scoresFor(this.loop.description);
  }

  scoresFor(description: FrameDescription): Scores {
    const { job } = this;
    if (!job || typeof job.scores === 'string') return null;
    return isSameToJudge(job.description, description) ? job.scores : null;
  }

  /** After each frame: stops work on a frame that is no longer the one on the canvas. */
  follow(): void {
    if (this.job && !isSameToJudge(this.job.description, this.loop.describeAtFullSize())) this.discard();
  }

  discard(): void {
    this.job?.controller.abort();
    this.job = null;
  }

  async start(): Promise<void> {
    // A broken shader has had its own message, and may go with the model that brought it.
    if (this.failed || this.engine.gpu.hasBrokenShader) return;
    const job = this.prepare();
    if (job.scores !== 'not asked for') return;
    const { signal } = job.controller;
    job.scores = 'measuring';
    try {
      const scores = await (await job.truth).score({ signal });
      if (signal.aborted) return;
      this.checkPicture();
      this.engine.gpu.probeFormats();
      job.scores = scores;
      this.onUpdate();
    } catch (error) {
      if (!signal.aborted) this.fail(error);
    }
  }

  /** `x` and `y` are shares of the pane's picture, from its top left. */
  async inspect(pane: number, x: number, y: number): Promise<Inspection | null> {
    // While the scene loads or drifts, a copy that was made for one click is out of date by the next.
    const isPassing = !this.loop.isAtRest;
    if (isPassing) this.discard();
    const job = this.prepare();
    const { signal } = job.controller;
    try {
      const truth = await job.truth;
      return signal.aborted ? null : await truth.inspect(pane, x, y, signal);
    } catch (error) {
      if (!signal.aborted) this.fail(error);
      return null;
    } finally {
      if (isPassing && this.job === job) this.replaceOnceAtRest(job);
    }
  }

  /** If the picture came to rest during a click, its figures were begun on that click's copy. */
  private replaceOnceAtRest({ scores }: RefereeJob): void {
    this.discard();
    if (scores !== 'not asked for') void this.start();
  }

  private checkPicture(): void {
    const { painter } = this.engine;
    const { description } = this.loop;
    const plain = withOverlay(description, 'none');
    painter.draw(plain);
    try {
      painter.checkPicture(plain);
    } finally {
      if (description.state.overlay !== 'none') painter.draw(description);
    }
  }

  private prepare(): RefereeJob {
    const { engine, loop } = this;
    this.follow();
    if (this.job) return this.job;
    const description = loop.describeAtFullSize();
    const controller = new AbortController();
    const truth = Promise.all([engine.referee(), import('../frame/GroundTruth.js')]).then(
      ([referee, { GroundTruth }]) => {
        // The referee holds one scene, which by now may be a later frame's.
        controller.signal.throwIfAborted();
        return new GroundTruth(engine.gpu, engine.liveScene, referee, description.panes);
      },
    );
    return (this.job = { description, truth, controller, scores: 'not asked for' });
  }

  private fail(error: unknown): void {
    this.failed = true;
    this.onFault(`Ground truth is not available until the page is reloaded. ${(error as Error).message}`);
    this.onUpdate();
  }
}
