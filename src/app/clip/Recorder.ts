import { GroundTruth } from '../frame/GroundTruth.js';
import type { Scores } from '../frame/Painter.js';
import { savedStateOf, type Exposure, type Shot } from '../frame/Shot.js';
import type { Stage } from '../frame/Stage.js';
import type { State } from '../state/state.js';
import { FADE_SECONDS, LONGEST_FADE_STEP } from '../world/streaming/Streamer.js';
import { annotate } from './annotate.js';
import { canvasOf, checkClip, frameCountOf, type Clip } from './Clip.js';
import type { Encoder, Piece } from './Encoder.js';
import { momentOf, movesNear } from './moments.js';
import { openEncoder } from './openEncoder.js';

/** The frames ahead that tiles are built for. A look finds only one more level of detail, so each frame gets several. */
const FRAMES_AHEAD = [1, 2, 4, 8];

/** Draws and encodes a clip, one frame for each call. Nothing else may use the stage until it is closed. */
export class Recorder {
  private frame = 0;
  private drawingMs = 0;

  private constructor(
    private readonly stage: Stage,
    private readonly clip: Clip,
    private readonly encoder: Encoder,
  ) {}

  /** Throws before anything is drawn, if this device or browser cannot make the clip. */
  static async start(stage: Stage, clip: Clip): Promise<Recorder> {
    const { gpu } = stage;
    checkClip(clip);
    gpu.checkSize(clip);
    for (const spec of [...clip.state.strategy, clip.state.shadow]) if (spec) gpu.checkSpec(spec);
    if (clip.state.overlay === 'errors') await stage.referee();
    return new Recorder(stage, clip, await openEncoder(clip));
  }

  /** Records the next frame, and returns whatever is ready of the file. After the last frame, that is all the rest. */
  async next(): Promise<Piece[]> {
    const { stage, clip, encoder } = this;
    const { gpu } = stage;
    const frames = frameCountOf(clip);
    stage.world.streamer.beginClipFrame(this.fadeStep);
    const shot = await stage.settle(...this.sceneAt(this.frame));
    for (const later of FRAMES_AHEAD.map((count) => this.frame + count))
      if (later < frames) stage.buildAhead(stage.shotOf(...this.sceneAt(later)));
    const scores = await this.scoresOf(shot);
    this.drawingMs += stage.painter.timeDraw(shot, scores);
    const picture = gpu.snapshot();
    if (gpu.isLost) throw new Error('The WebGL context was lost. Try a smaller size.');
    annotate(picture, shot, {
      figures: shot.panes.map((pane, i) => stage.figuresOf(pane, shot.state, scores?.[i])),
      movesNear: movesNear(clip),
      showsAltitude: shot.panes[0].setup.scenery.showsPlanet,
      credits: stage.content.credits,
    });
    const pieces = await encoder.add(picture, savedStateOf(shot));
    this.frame++;
    return this.frame < frames ? pieces : [...pieces, ...(await encoder.finish())];
  }

  /** The time spent on drawing alone, without building, judging or encoding. */
  secondsDrawing(): number {
    return this.drawingMs / 1000;
  }

  /** Gives the stage back, whether or not the clip is finished. */
  async close(): Promise<void> {
    this.stage.world.streamer.endClip();
    await this.encoder.cancel?.();
  }

  private get fadeStep(): number {
    const { state, fps } = this.clip;
    // The referee would count the two levels of a fade as surfaces that fight.
    if (this.frame === 0 || state.overlay === 'errors') return 1;
    return Math.min(1 / (fps * FADE_SECONDS), LONGEST_FADE_STEP);
  }

  private sceneAt(frame: number): [State, Exposure] {
    const { state, driftPhase } = momentOf(this.clip, frame);
    return [state, { ...canvasOf(this.clip), driftPhase }];
  }

  private async scoresOf({ state, panes }: Shot): Promise<Scores> {
    if (state.overlay !== 'errors') return null;
    const { stage } = this;
    return new GroundTruth(stage.gpu, stage.rig, await stage.referee(), panes).score({ isBrief: true });
  }
}
