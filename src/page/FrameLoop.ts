import { contains, layOutPanes, type Pane } from '../compare/panes.js';
import type { Score } from '../truth/Score.js';
import type { Stage } from '../stage/Stage.js';
import { shownStrategies, type State } from '../state/state.js';
import { FrameFences } from './FrameFences.js';
import { warmUp } from './warmUp.js';

/** A place in the panes: which one, and where in its picture, as shares from the top left. */
export interface PanePoint {
  readonly pane: number;
  readonly x: number;
  readonly y: number;
}

export interface LoopHooks {
  /** Moves the camera. Returns whether it goes on moving. */
  advance(seconds: number): boolean;
  /** Whether the camera will move again by itself, so the loop must keep ticking. */
  isScripted(): boolean;
  /** The panes have been laid out, with this width over height. */
  onLayout(aspect: number): void;
  onFrame(): void;
  /** The picture is final: still, fully loaded and at full size. */
  onRest(): void;
}

/** Stillness for this long counts as rest. */
const REST_MS = 180;
/** While moving, resolution drops to the first scale that is likely to meet its budget. The last is blurry, and a last resort. */
const SCALES = [
  { scale: 1, budgetMs: 40 },
  { scale: 0.7, budgetMs: 40 },
  { scale: 0.5, budgetMs: 160 },
  { scale: 0.35, budgetMs: Infinity },
];
/** One frame on the GPU and the next queued keep it busy. More would only add lag. */
const MOST_PENDING_FRAMES = 2;
/** While a still view loads, this many frames' time goes to building for each frame drawn. */
const FRAMES_BETWEEN_LOADING_DRAWS = 12;
/** A change of detail takes this long, and four frames at least. */
export const FADE_SECONDS = 0.6;
const LONGEST_FADE_STEP = 0.25;
const DRIFT_SECONDS = 4;

/** Draws when something has changed, and not otherwise. */
export class FrameLoop {
  /** Frames drawn so far, and how long the last finished one took. */
  frames = 0;
  frameMs = 0;
  /** The share of full resolution in use. */
  scale = 1;
  isAtRest = false;
  isWarm = false;
  readonly shot = {
    panes: [] as Pane[],
    strategies: [] as string[],
    overlay: 'none' as State['overlay'],
    scores: null as readonly Score[] | null,
  };
  /** The panes at full resolution. */
  fullPanes: Pane[] = [];

  private width = 0;
  private height = 0;
  private request = 0;
  private dirty = true;
  private hasNewTiles = false;
  private layoutStale = true;
  private movingScale = 1;
  private lastTick = 0;
  private lastMoved = -Infinity;
  private lastDrawn = 0;
  private readonly fences: FrameFences;
  private driftPhase = 0;
  /** The floodlight gives the world other shaders. */
  private isFloodlit = false;
  private warming: Generator<void, void>;

  constructor(
    private readonly stage: Stage,
    private readonly state: State,
    private readonly hooks: LoopHooks,
  ) {
    const { canvas } = stage;
    this.warming = warmUp(stage);
    this.fences = new FrameFences(stage.renderer.getContext() as WebGL2RenderingContext);
    new ResizeObserver(() => this.stateChanged()).observe(canvas);
    canvas.addEventListener('webglcontextrestored', () => {
      this.warmAgain();
      this.stateChanged();
    });
  }

  /** Anything but the camera changed. */
  stateChanged(): void {
    this.layoutStale = true;
    this.isAtRest = false;
    this.repaint();
  }

  cameraMoved(): void {
    this.lastMoved = performance.now();
    this.isAtRest = false;
    this.repaint();
  }

  /** New pieces of the world are in. */
  worldChanged(): void {
    if (this.isAtRest) return;
    this.hasNewTiles = true;
    this.wake();
  }

  repaint(): void {
    this.dirty = true;
    this.wake();
  }

  /** There are new materials to compile. */
  warmAgain(): void {
    this.warming.return();
    this.warming = warmUp(this.stage);
    this.isWarm = false;
  }

  /** The pane under a point of the page. */
  locate(clientX: number, clientY: number): PanePoint | null {
    const { canvas } = this.stage;
    const x = (clientX * canvas.width) / canvas.clientWidth;
    const y = (clientY * canvas.height) / canvas.clientHeight;
    const pane = this.shot.panes.findIndex(({ shown }) => contains(shown, x, y));
    if (pane < 0) return null;
    const { picture } = this.shot.panes[pane];
    return { pane, x: (x - picture.x) / picture.width, y: (y - picture.y) / picture.height };
  }

  /** Brings the canvas up to date at full size, now. */
  drawInFull(): void {
    this.draw(1, true);
  }

  readonly wake = (): void => {
    if (this.request !== 0) return;
    this.lastTick = performance.now() - 16;
    this.request = requestAnimationFrame(this.tick);
  };

  private readonly tick = (): void => {
    const { stage, state } = this;
    const now = performance.now();
    const seconds = Math.min(now - this.lastTick, 250) / 1000;
    this.lastTick = now;
    if (stage.renderer.getContext().isContextLost()) {
      this.request = 0;
      return;
    }
    const flying = this.hooks.advance(seconds);
    this.driftPhase = state.drift ? (this.driftPhase + seconds / DRIFT_SECONDS) % 1 : 0;
    this.dirty ||= state.drift || stage.world.isChangingLevel;
    const moving = flying || now - this.lastMoved < REST_MS;
    // A still view on a slow device is better served by the final picture than by the frames of a fade.
    const fades = moving || state.drift || this.frameMs < SCALES[0].budgetMs;
    stage.world.setFadeStep(fades ? Math.min(seconds / FADE_SECONDS, LONGEST_FADE_STEP) : 1);
    const { isSettled } = stage.world;
    const isLoadingDrawDue =
      this.fences.count === 0 && now - this.lastDrawn > FRAMES_BETWEEN_LOADING_DRAWS * this.frameMs;
    const showsNewTiles = this.hasNewTiles && (isSettled || isLoadingDrawDue);
    const scale = moving ? this.movingScale : 1;
    if (this.dirty || showsNewTiles || scale > this.scale) {
      if (this.fences.count < MOST_PENDING_FRAMES) this.draw(scale, !moving && !state.drift);
      else this.dirty = true;
    } else if (!moving && isSettled && !this.isAtRest) {
      this.isAtRest = this.fences.count === 0;
      if (this.isAtRest) this.hooks.onRest();
    } else if (this.isAtRest && !this.isWarm) this.isWarm = this.warming.next().done === true;

    const awaitsWorld = !stage.world.isSettled && !stage.world.isChangingLevel && !this.hasNewTiles;
    const idle = !moving && !state.drift && !this.dirty && (awaitsWorld || (this.isAtRest && this.isWarm));
    this.request = idle && !this.hooks.isScripted() ? 0 : requestAnimationFrame(this.tick);
  };

  private draw(scale: number, isStill: boolean): void {
    const { stage, state, shot } = this;
    if (this.layoutStale || scale !== this.scale) this.layOut(scale);
    this.dirty = this.hasNewTiles = false;
    const { width, height } = this.fullPanes[0].picture;
    // A software rasteriser is held up by vertices as much as by pixels, so detail drops too, by less.
    const detail = Math.sqrt(scale);
    stage.aim(state, width * detail, height * detail, this.driftPhase);
    if (this.width === 0 || this.height === 0) return;
    const onTimed = (ms: number) => {
      this.frameMs = ms;
      this.lastDrawn = performance.now();
      this.chooseMovingScale(ms / (scale * scale));
    };
    // Waiting for the GPU gives an exact time, which is worth it only for the picture that will stay.
    if (isStill && stage.world.isSettled) onTimed(stage.timeDraw(shot));
    else {
      const startedAt = performance.now();
      stage.draw(shot);
      this.fences.add(startedAt, onTimed);
    }
    this.frames++;
    this.hooks.onFrame();
  }

  private chooseMovingScale(fullSizeMs: number): void {
    // Going up takes some margin, or the scale would flip back and forth.
    const fitting = SCALES.find(
      ({ scale, budgetMs }) => fullSizeMs * scale * scale <= budgetMs * (scale > this.movingScale ? 0.7 : 1),
    );
    this.movingScale = fitting?.scale ?? 1;
  }

  private layOut(scale: number): void {
    const { stage, state, shot } = this;
    const { clientWidth, clientHeight } = stage.canvas;
    const ratio = Math.min(
      devicePixelRatio,
      2,
      stage.maxSide / Math.max(clientWidth, clientHeight),
      Math.sqrt(2e7 / (clientWidth * clientHeight)),
    );
    this.width = Math.floor(clientWidth * ratio);
    this.height = Math.floor(clientHeight * ratio);
    shot.strategies = shownStrategies(state);
    shot.overlay = state.overlay;
    if ((state.view === 'floodlight') !== this.isFloodlit) this.warmAgain();
    this.isFloodlit = state.view === 'floodlight';
    const panesAt = (factor: number) => {
      const [width, height] = [this.width, this.height].map((side) => Math.max(Math.round(side * factor), 1));
      return {
        width,
        height,
        panes: layOutPanes(state.layout, shot.strategies.length, state.wipe, width, height),
      };
    };
    const { width, height, panes } = panesAt(scale);
    stage.setSize(width, height);
    shot.panes = panes;
    this.fullPanes = panesAt(1).panes;
    this.scale = scale;
    this.layoutStale = false;
    const { picture } = this.fullPanes[0];
    this.hooks.onLayout(picture.width / picture.height);
  }
}
