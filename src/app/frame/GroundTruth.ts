import type { PrecisionModel } from '../../library/lean.js';
import type { PixelReport } from '../truth/IdComparison.js';
import type { MeasureOptions, Referee } from '../truth/Referee.js';
import { asUndecidable, type Score } from '../truth/Score.js';
import type { Gpu } from './Gpu.js';
import type { LiveScene } from './LiveScene.js';
import { shadowOf, type PaneDescription } from './FrameDescription.js';

/** What is at a pixel, and the curve that each strategy has in this frame, of the panes with the same near. */
export interface Inspection extends PixelReport {
  readonly panes: readonly { readonly spec: string; readonly model: PrecisionModel }[];
}

/**
 * The referee's view of some panes that share their scene layout and size. One true picture serves all that have one near
 * plane. The referee holds one scene at a time, so making a GroundTruth invalidates the previous one.
 */
export class GroundTruth {
  /** The near plane of the scene that the referee has. */
  private near = NaN;
  private lastTask: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly gpu: Gpu,
    private readonly liveScene: LiveScene,
    private readonly referee: Referee,
    readonly panes: readonly PaneDescription[],
  ) {
    this.turnTo(panes[0]);
  }

  /** One for each pane. Null if the signal stopped it. */
  async score(options: MeasureOptions = {}): Promise<Score[] | null> {
    if (this.gpu.hasBrokenShader)
      throw new Error('A shader does not compile, so part of the picture is missing.');
    const scores = new Map<PaneDescription, Score>();
    for (const near of new Set(this.panes.map(({ range }) => range.near))) {
      const alike = this.panes.filter(({ range }) => range.near === near);
      const judged = await this.withSceneOf(alike[0], options.signal, () => this.scoreAlike(alike, options));
      if (!judged) return null;
      alike.forEach((pane, i) =>
        scores.set(pane, pane.origin === 'earth' ? asUndecidable(judged[i]) : judged[i]),
      );
    }
    return this.panes.map((pane) => scores.get(pane) as Score);
  }

  /** `x` and `y` are shares of a pane's picture, from its top left. Null if the signal stopped it. */
  inspect(index: number, x: number, y: number, signal: AbortSignal): Promise<Inspection | null> {
    const pane = this.panes[index];
    return this.withSceneOf(pane, signal, () => this.inspectPane(pane, x, y, signal));
  }

  private async inspectPane({ strategy }: PaneDescription, x: number, y: number, signal: AbortSignal) {
    const { referee } = this;
    const { width, height } = this.panes[0].picture;
    this.gpu.probeFormats();
    const [column, row] = [Math.floor(x * width), height - 1 - Math.floor(y * height)];
    const without = this.liveScene.picker.clearCloudsAt(2 * x - 1, 1 - 2 * y);
    const report = await referee.inspect(strategy, column, row, { signal, without });
    if (!report || signal.aborted) return null;
    const panes = this.panes.flatMap(({ strategy: spec, range }) => {
      const model = range.near === this.near && referee.precisionOf(spec);
      return model ? { spec, model } : [];
    });
    return { ...report, panes };
  }

  private async scoreAlike(
    panes: readonly PaneDescription[],
    options: MeasureOptions,
  ): Promise<Score[] | null> {
    const { referee } = this;
    const strategies = panes.map(({ strategy }) => strategy);
    const scores = await referee.measure(strategies, options);
    if (!scores || !panes[0].sceneLayout.isFloodlit || options.isBrief) return scores;
    const shares = await referee.measureShadows(this.liveScene.floodlight, panes.map(shadowOf), options);
    return shares && scores.map((score, i) => ({ ...score, shadowWrong: shares[i] }));
  }

  /** Where nears differ, the referee must finish with one scene before it is given the next. */
  private withSceneOf<T>(
    pane: PaneDescription,
    signal: AbortSignal | undefined,
    task: () => Promise<T | null>,
  ): Promise<T | null> {
    if (this.panes.every(({ range }) => range.near === this.near)) return task();
    const run = () => (signal?.aborted ? null : (this.turnTo(pane), task()));
    return (this.lastTask = this.lastTask.then(run, run));
  }

  private turnTo(pane: PaneDescription): void {
    const { gpu, liveScene } = this;
    if (pane.range.near === this.near) return;
    this.near = pane.range.near;
    liveScene.aim(pane);
    gpu.configure(pane);
    const { width, height } = pane.picture;
    this.referee.setScene(
      liveScene.judgedMeshes,
      liveScene.view.camera,
      width,
      height,
      liveScene.content.lights,
    );
  }
}
