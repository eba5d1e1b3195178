import { FLICKER_PHASES } from '../camera/drift.js';
import { LEGENDS, type Overlay } from '../compare/legends.js';
import { MAX_PANES } from '../compare/panes.js';
import {
  drawLegend,
  drawSheet,
  labelSize,
  sheetColumns,
  withCredits,
  type SheetCell,
} from '../compare/sheet.js';
import { GroundTruth } from '../frame/GroundTruth.js';
import { rangeOf } from '../frame/SceneLayout.js';
import {
  labelOf,
  namedOrigins,
  savedStateOf,
  withOverlay,
  withStrategy,
  type FrameDescription,
} from '../frame/FrameDescription.js';
import type { Engine } from '../frame/Engine.js';
import { impliedLayout, writeLink } from '../state/link.js';
import { encodePng } from '../state/pngState.js';
import { nearOf, originOf, type Near, type Origin, type State } from '../state/state.js';
import type { Fight } from '../truth/Fight.js';
import { flickerOf, type Scope, type Score } from '../truth/Score.js';
import { sheetHeading } from './sheetHeading.js';
import { truthCell } from './truthCell.js';

/** One strategy in one view. */
export interface StrategyCapture extends Omit<
  Score,
  'verdicts' | 'winners' | 'width' | 'height' | 'fights' | 'wrong' | 'isEmpty'
> {
  /** Null under `origin=earth` and where there is nothing to judge, as is `flicker`. */
  readonly wrong: number | null;
  /** What the figures leave out, if anything. */
  readonly unjudged?: Scope['unjudged'];
  /** Unless that is the camera for every strategy. */
  readonly origin?: Origin;
  /** See `jitterIn`. */
  readonly jitter?: number;
  /** Its near as it was asked for, if another strategy has a different one. */
  readonly near?: Near;
  readonly fights: Fight[];
  readonly image: Uint8Array;
  readonly errorImage: Uint8Array;
  readonly url: string;
  readonly path: string;
  readonly flicker: number | null;
  readonly frameMs: number;
}

export interface SheetOptions {
  /** Add a pane of what a perfect depth buffer shows. */
  readonly showsTruth?: boolean;
}

/** The first may compile shaders and upload meshes, and the median of three leaves it out. */
const TIMED_FRAMES = 3;
const ANIMATION = { frames: 14, delayMs: 110, maxWidth: 1100 };

/** A strategy's frame with the view's own overlay, and with the legend if that is a ramp. */
type StrategyPicture = HTMLCanvasElement;

/**
 * A view under some strategies, from `HeadlessApp.open`. Each method works out whatever it needs that is not yet known,
 * so they may be called in any order, one at a time. `measure` is there to split a long wait into steps.
 */
export class OpenView {
  readonly state: State;
  /** By phase of the drift, and then by strategy. */
  private readonly scores: Score[][] = [];
  private readonly pictures: StrategyPicture[] = [];

  /** `opened` is the view's one pane, fully loaded. If its state has a near for each pane, those are the strategies' in turn. */
  constructor(
    private readonly engine: Engine,
    private readonly opened: FrameDescription,
    readonly strategies: readonly string[],
  ) {
    this.state = opened.state;
  }

  get savedState(): State {
    return savedStateOf(this.opened);
  }

  /** The view's frame under any strategy. */
  description(strategy: string, overlay = this.state.overlay): FrameDescription {
    return withOverlay(withStrategy(this.opened, strategy), overlay);
  }

  /** Judges every strategy at one of the FLICKER_PHASES, and keeps the scores. */
  async measure(phase: number): Promise<void> {
    await this.scoresAt(phase);
  }

  /** One for each strategy. Only those of phase 0 have their fights and shadows. */
  async scoresAt(phase: number): Promise<Score[]> {
    if (this.scores[phase]) return this.scores[phase];
    const { engine } = this;
    const referee = await engine.referee();
    const panes = this.descriptionsOf(await this.settle(FLICKER_PHASES[phase])).map(
      (description) => description.panes[0],
    );
    const scores = await new GroundTruth(engine.gpu, engine.liveScene, referee, panes).score({
      isBrief: phase > 0,
    });
    // With no signal, nothing stops it.
    return (this.scores[phase] = scores as Score[]);
  }

  /** What the scores leave out, which is the same for every strategy. */
  async scope(): Promise<Scope> {
    const [score] = await this.scoresAt(0);
    await this.settle();
    return this.engine.scopeOf(this.state, score);
  }

  /** The share of one strategy's pixels that flicker. */
  async flicker(index: number): Promise<number> {
    const frames: Score[] = [];
    for (const phase of FLICKER_PHASES.keys()) frames.push((await this.scoresAt(phase))[index]);
    return flickerOf(frames);
  }

  /** One strategy's frame with no overlay. Throws unless it is the picture that was judged. */
  async plainPicture(index: number): Promise<HTMLCanvasElement> {
    const { painter, gpu } = this.engine;
    const plain = withOverlay(this.descriptionsOf(await this.settle())[index], 'none');
    painter.draw(plain);
    painter.checkPicture(plain);
    return gpu.snapshot().canvas;
  }

  /** The pictures and figures of one strategy. */
  async capture(index: number): Promise<StrategyCapture> {
    const { painter, gpu } = this.engine;
    const { overlay } = this.state;
    const strategy = this.strategies[index];
    const score = (await this.scoresAt(0))[index];
    const flicker = await this.flicker(index);
    const description = this.descriptionsOf(await this.settle())[index];
    const { ownNear, origin } = description.panes[0];
    const jitter = this.engine.jitterIn(description.panes[0]);
    const { isCounted, unjudged } = await this.scope();
    const plain = withOverlay(description, 'none');
    const times = Array.from({ length: TIMED_FRAMES }, () => painter.timeDraw(plain));
    painter.checkPicture(plain);
    const plainPicture = overlay === 'none' ? gpu.snapshot().canvas : null;
    painter.addErrors(score);
    const errors = gpu.snapshot().canvas;
    const picture = overlay === 'errors' ? errors : (plainPicture ?? this.paint(description));
    if (gpu.isLost) throw new Error('The WebGL context was lost. Try a smaller --size.');
    this.pictures[index] = picture;
    const url = writeLink(savedStateOf(description));
    const { credits } = this.engine.content;
    return {
      ...(ownNear !== null && { near: ownNear }),
      image: encodePng(picture, url, credits),
      errorImage: encodePng(errors, writeLink(savedStateOf(withOverlay(description, 'errors'))), credits),
      url,
      path: gpu.pathOf(strategy),
      ...figuresOf(score),
      flicker,
      ...(origin && { origin }),
      ...((origin === 'earth' || !isCounted) && { wrong: null, flicker: null }),
      ...(unjudged && { unjudged }),
      ...(jitter !== null && { jitter }),
      frameMs: Number(times.sort((a, b) => a - b)[TIMED_FRAMES >> 1].toFixed(1)),
    };
  }

  /** Every strategy's picture, labelled, as a PNG. */
  async sheet(title: string, { showsTruth = false }: SheetOptions = {}): Promise<Uint8Array> {
    const { width, height } = this.opened;
    for (const index of this.strategies.keys()) if (!this.pictures[index]) await this.capture(index);
    const cells = await this.labelled(this.pictures);
    if (showsTruth) cells.push(await this.truthOf(await this.settle()));
    const sheet = drawSheet(await this.heading(title), cells, width, height);
    const strategy = this.strategies.slice(0, MAX_PANES);
    const link = writeLink({ ...this.savedState, strategy, layout: impliedLayout(strategy.length) });
    const credits = await this.credits();
    return encodePng(withCredits(sheet.canvas, credits), link, credits);
  }

  /** The sheet through one loop of the drift, as a GIF. */
  async animation(title: string, { showsTruth = false }: SheetOptions = {}): Promise<Uint8Array> {
    const { GifWriter } = await import('../compare/GifWriter.js');
    const { width, height } = this.opened;
    const gif = new GifWriter(ANIMATION.delayMs);
    const columns = sheetColumns(this.strategies.length + Number(showsTruth));
    const scale = Math.min(ANIMATION.maxWidth / (columns * width), 1);
    // Its frames are not judged, so there are no errors to paint.
    const overlay = this.state.overlay === 'errors' ? 'none' : this.state.overlay;
    const credits = await this.credits();
    const heading = await this.heading(title);
    for (let frame = 0; frame < ANIMATION.frames; frame++) {
      const description = withOverlay(await this.settle(frame / ANIMATION.frames), overlay);
      const truth = showsTruth ? [await this.truthOf(description)] : [];
      const cells = await this.labelled(this.descriptionsOf(description).map((each) => this.paint(each)));
      const sheet = drawSheet(heading, [...cells, ...truth], width * scale, height * scale);
      gif.add(withCredits(sheet.canvas, credits).getContext('2d') as CanvasRenderingContext2D);
    }
    return gif.finish();
  }

  /** Loads the view again if the engine has been elsewhere since. */
  private settle(driftPhase = 0): Promise<FrameDescription> {
    const { width, height } = this.opened;
    return this.engine.settle(this.state, { width, height, driftPhase });
  }

  /** A frame of the view under each strategy, with that strategy's near and origin. */
  private descriptionsOf(frame: FrameDescription): FrameDescription[] {
    const { state } = frame;
    const nears = this.strategies.map((_, i) => nearOf(state, i));
    const nearsDiffer = new Set(nears).size > 1;
    const origins = namedOrigins(state, nears.length);
    return nears.map((near, i) => {
      const range = rangeOf(state, this.engine.surroundings, i);
      const pane = { ...frame.panes[0], range, ownNear: nearsDiffer ? near : null, origin: origins[i] };
      return withStrategy(
        { ...frame, state: { ...state, near, otherNears: [], origin: [originOf(state, i)] }, panes: [pane] },
        this.strategies[i],
      );
    });
  }

  /** From the frame with the least near, which cuts off least of what the referee does not judge, such as lines. */
  private truthOf(frame: FrameDescription): Promise<SheetCell> {
    const [description] = this.descriptionsOf(frame).sort(
      (a, b) => a.panes[0].range.near - b.panes[0].range.near,
    );
    return truthCell(this.engine, description);
  }

  private async heading(title: string): Promise<string> {
    return sheetHeading(this.engine, title, this.descriptionsOf(await this.settle()));
  }

  /** Those of the tiles that this view shows. */
  private async credits(): Promise<string> {
    await this.settle();
    return this.engine.content.credits;
  }

  private async labelled(pictures: readonly StrategyPicture[]): Promise<SheetCell[]> {
    const scores = await this.scoresAt(0);
    const descriptions = this.descriptionsOf(await this.settle());
    return pictures.map((image, i) => ({
      image,
      label: labelOf(descriptions[i].panes[0]),
      note: this.engine.figuresOf(descriptions[i].panes[0], this.state, scores[i]),
    }));
  }

  private paint(description: FrameDescription): StrategyPicture {
    const { painter, gpu } = this.engine;
    const { overlay } = description.state;
    painter.draw(description);
    const copy = gpu.snapshot();
    if (isRamp(overlay)) drawLegend(copy, LEGENDS[overlay], labelSize(description.width) * 0.8);
    return copy.canvas;
  }
}

const isRamp = (overlay: Overlay) => overlay === 'depth' || overlay === 'precision';

/** What a report keeps of a score: all but its pixels. */
const figuresOf = ({ wrong, missing, undecidable, coplanar, coverage, shadowWrong, fights }: Score) => ({
  wrong,
  missing,
  undecidable,
  coplanar,
  coverage,
  ...(shadowWrong !== undefined && { shadowWrong }),
  fights: fights.map(({ objects, gap, distance, cause, share, visible }) => ({
    objects,
    gap,
    distance,
    cause,
    share,
    visible,
  })),
});
