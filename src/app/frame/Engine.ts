import { isContentView } from '../camera/views.js';
import { isSoftware } from '../../common/isSoftware.js';
import type { State } from '../state/state.js';
import type { Referee } from '../truth/Referee.js';
import { formatJitter, formatScore, type Scope, type Score } from '../truth/Score.js';
import type { Quality } from '../world/Quality.js';
import type { StreamingOptions } from '../world/streaming/Streamer.js';
import { Viewpoint } from '../world/Viewpoint.js';
import type { World } from '../world/World.js';
import type { ContentHolder } from './ContentHolder.js';
import { Gpu } from './Gpu.js';
import { jitterIn } from './jitterIn.js';
import { Painter } from './Painter.js';
import { pointView, LiveScene } from './LiveScene.js';
import { isAlone, type Surroundings } from './SceneLayout.js';
import {
  describeFrame,
  type FrameOptions,
  type PaneDescription,
  type FrameDescription,
} from './FrameDescription.js';

/** In CSS pixels, the shorter side of the smallest tablets. */
const TABLET_SIDE = 600;

const isPhone = () =>
  matchMedia('(pointer: coarse)').matches && Math.min(screen.width, screen.height) < TABLET_SIDE;

/**
 * What the page and the command line both draw with. `describeFrame` works out a frame as a value, `painter` draws it on the
 * `gpu` from the `liveScene`, and a `GroundTruth` judges it.
 */
export class Engine {
  readonly gpu: Gpu;
  readonly liveScene: LiveScene;
  readonly painter: Painter;
  readonly world: World;
  readonly content: ContentHolder;
  /** The page lowers it if the device cannot keep up. */
  autoQuality: Quality;
  private loadingReferee?: Promise<Referee>;
  private readonly waiting: (() => void)[] = [];

  constructor(
    readonly canvas: HTMLCanvasElement,
    private readonly options: StreamingOptions,
  ) {
    const onChange = () => {
      options.onChange();
      this.resumeWaiting();
    };
    this.gpu = new Gpu(canvas, options.onFault);
    this.autoQuality = isSoftware(this.gpu.device.renderer) || isPhone() ? 'low' : 'high';
    this.liveScene = new LiveScene(this.gpu.depth, { ...options, onChange });
    this.painter = new Painter(this.gpu, this.liveScene);
    this.world = this.liveScene.world;
    this.content = this.liveScene.content;
  }

  get surroundings(): Surroundings {
    const { content, world, autoQuality, options } = this;
    return { content: content.current, ground: world.ground, autoQuality, hasMsaaAtHigh: options.preview };
  }

  /** The frame of a state, with whatever has been loaded so far. */
  describeFrame(state: State, frameOptions: FrameOptions): FrameDescription {
    return describeFrame(state, this.surroundings, frameOptions);
  }

  /** The same, once all that it needs has been built. The signal makes it throw. */
  async settle(state: State, frameOptions: FrameOptions, signal?: AbortSignal): Promise<FrameDescription> {
    const { liveScene } = this;
    if (!isAlone(state, this.content.current)) await this.world.streamer.started;
    for (;;) {
      // Aimed afresh each time, since the limit on the lens depends on what has been built.
      const description = this.describeFrame(state, frameOptions);
      liveScene.aim(description.panes[0]);
      if (liveScene.isSettled) return description;
      while (!liveScene.isSettled) {
        signal?.throwIfAborted();
        await new Promise<void>((resume) => {
          // One signal may serve every frame of a clip, so the listener goes when the wait ends.
          const end = () => (signal?.removeEventListener('abort', end), resume());
          signal?.addEventListener('abort', end);
          this.waiting.push(end);
        });
      }
    }
  }

  /** Has the workers start on what a later frame of a clip will need. The live scene stays as it is aimed. */
  buildAhead({ panes: [{ sceneLayout, range }] }: FrameDescription): void {
    const view = new Viewpoint();
    Object.assign(view.camera, range);
    pointView(view, sceneLayout);
    view.shadowView = this.liveScene.view.shadowView;
    view.update(sceneLayout.detail.width, sceneLayout.detail.height, sceneLayout.scenery.quality);
    this.world.streamer.buildAhead(view, sceneLayout.scenery);
  }

  /** See `jitterIn`. */
  jitterIn(pane: PaneDescription): number | null {
    this.liveScene.aim(pane);
    return jitterIn(pane, this.liveScene.judgedMeshes, this.liveScene.view);
  }

  /** How much of the frame that the live scene is aimed at a score speaks for. In the content's own view, only that counts. */
  scopeOf({ view }: State, score: Score): Scope {
    const isCounted = isContentView(view) ? score.coverage > 0 : !score.isEmpty;
    if (this.content.showsPointsOrLines) return { isCounted, unjudged: 'points and lines' };
    return isCounted ? { isCounted } : { isCounted, unjudged: 'empty picture' };
  }

  /** The figures beside a pane's name. Under `origin=earth` even the nearest surface is out of place, so no pixel is counted. */
  figuresOf(pane: PaneDescription, state: State, score: Score | undefined): string {
    const isNaive = pane.origin === 'earth';
    if (!isNaive && !score) return '';
    const jitter = this.jitterIn(pane);
    return [
      ...(score && !isNaive
        ? [formatScore(score, this.scopeOf(state, score), isContentView(state.view))]
        : []),
      ...(jitter === null ? [] : [formatJitter(jitter)]),
    ].join(', ');
  }

  /** The referee is loaded when first needed. It is refused if it misjudges a known scene on this device. */
  referee(): Promise<Referee> {
    return (this.loadingReferee ??= import('../truth/checkReferee.js').then(({ checkedReferee }) =>
      checkedReferee(this.gpu.depth),
    ));
  }

  private resumeWaiting(): void {
    for (const resume of this.waiting.splice(0)) resume();
  }
}
