import { GroundTruth } from '../frame/GroundTruth.js';
import type { Scores } from '../frame/Painter.js';
import { savedStateOf, type FrameOptions, type FrameDescription } from '../frame/FrameDescription.js';
import type { Engine } from '../frame/Engine.js';
import type { State } from '../state/state.js';
import type { ClipFades } from '../world/Scenery.js';
import { FADE_SECONDS, LONGEST_FADE_STEP } from '../world/streaming/Streamer.js';
import { annotate } from './annotate.js';
import { canvasOf, checkClip, frameCountOf, type Clip } from './Clip.js';
import type { Encoder, FileChunk } from './Encoder.js';
import { momentOf, movesNear } from './moments.js';
import { openEncoder } from './openEncoder.js';

/** The frames ahead that tiles are built for. A look finds only one more level of detail, so each frame gets several. */
const FRAMES_AHEAD = [1, 2, 4, 8];

/** Draws and encodes a clip, one frame for each call. It leaves no mode in the engine: each frame's description holds its fades. */
export class Recorder {
  private frame = 0;
  private drawingMs = 0;
  private fades?: ClipFades;

  private constructor(
    private readonly engine: Engine,
    private readonly clip: Clip,
    private readonly encoder: Encoder,
  ) {}

  /** Throws before anything is drawn, if this device or browser cannot make the clip. */
  static async start(engine: Engine, clip: Clip): Promise<Recorder> {
    const { gpu } = engine;
    checkClip(clip);
    gpu.checkSize(clip);
    for (const spec of [...clip.state.strategy, clip.state.shadow]) if (spec) gpu.checkSpec(spec);
    if (clip.state.overlay === 'errors') await engine.referee();
    return new Recorder(engine, clip, await openEncoder(clip));
  }

  /** Records the next frame, and returns whatever is ready of the file. After the last frame, that is all the rest. */
  async next(): Promise<FileChunk[]> {
    const { engine, clip, encoder } = this;
    const { gpu } = engine;
    const frames = frameCountOf(clip);
    this.fades = { step: this.fadeStep, before: this.fades?.after ?? new Map(), after: new Map() };
    const description = await engine.settle(...this.sceneAt(this.frame));
    for (const later of FRAMES_AHEAD.map((count) => this.frame + count))
      if (later < frames) engine.buildAhead(engine.describeFrame(...this.sceneAt(later)));
    const scores = await this.scoresOf(description);
    this.drawingMs += engine.painter.timeDraw(description, scores);
    const picture = gpu.snapshot();
    if (gpu.isLost) throw new Error('The WebGL context was lost. Try a smaller size.');
    annotate(picture, description, {
      figures: description.panes.map((pane, i) => engine.figuresOf(pane, description.state, scores?.[i])),
      movesNear: movesNear(clip),
      showsAltitude: description.panes[0].sceneLayout.scenery.showsPlanet,
      credits: engine.content.credits,
    });
    const pieces = await encoder.add(picture, savedStateOf(description));
    this.frame++;
    return this.frame < frames ? pieces : [...pieces, ...(await encoder.finish())];
  }

  /** The time spent on drawing alone, without building, judging or encoding. */
  secondsDrawing(): number {
    return this.drawingMs / 1000;
  }

  /** Frees the encoder, whether or not the clip is finished. */
  async close(): Promise<void> {
    await this.encoder.cancel?.();
  }

  private get fadeStep(): number {
    const { state, fps } = this.clip;
    // The referee would count the two levels of a fade as surfaces that fight.
    if (this.frame === 0 || state.overlay === 'errors') return 1;
    return Math.min(1 / (fps * FADE_SECONDS), LONGEST_FADE_STEP);
  }

  private sceneAt(frame: number): [State, FrameOptions] {
    const { state, driftPhase } = momentOf(this.clip, frame);
    const fitsLens = this.clip.subject !== 'tour';
    return [state, { ...canvasOf(this.clip), driftPhase, fitsLens, fades: this.fades }];
  }

  private async scoresOf({ state, panes }: FrameDescription): Promise<Scores> {
    if (state.overlay !== 'errors') return null;
    const { engine } = this;
    return new GroundTruth(engine.gpu, engine.liveScene, await engine.referee(), panes).score({
      isBrief: true,
    });
  }
}
