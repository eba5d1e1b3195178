import { DRIFT_SECONDS } from '../camera/drift.js';
import { contains, type Pane } from '../compare/panes.js';
import type { Scores } from '../frame/Painter.js';
import { panesOf, type FrameOptions, type FrameDescription } from '../frame/FrameDescription.js';
import type { Engine } from '../frame/Engine.js';
import { FADE_SECONDS, LONGEST_FADE_STEP } from '../world/streaming/Streamer.js';
import { FrameFences } from './FrameFences.js';
import { ResolutionGovernor } from './ResolutionGovernor.js';
import type { Store } from './Store.js';
import { warmUp } from './warmUp.js';

/** A place in the panes: which one, and where in its picture, as shares from the top left. */
export interface PanePoint {
  readonly pane: number;
  readonly x: number;
  readonly y: number;
}

export interface LoopHooks {
  /** Moves the camera. Returns whether it moved. */
  advance(seconds: number): boolean;
  /** Whether the camera will move again by itself, so the loop must keep ticking. */
  isScripted(): boolean;
  /** See `FrameOptions.fitsLens`. */
  fitsLens(): boolean;
  /** What the errors overlay is to paint on a frame. */
  scoresFor(description: FrameDescription): Scores;
  onFrame(): void;
  /** Even a smaller picture does not move smoothly. */
  onOverload(): void;
  /** The picture is final: still, fully loaded and at full size. */
  onRest(): void;
}

/** Stillness for this long counts as rest. */
const REST_MS = 180;
/** A still view fades between levels only on a device that draws it faster than this. */
const FADING_FRAME_MS = 40;
/** One frame on the GPU and the next queued keep it busy. More would only add lag. */
const MAX_PENDING_FRAMES = 2;
/** While a still view loads, this many frames' time goes to building for each frame drawn. */
const FRAMES_BETWEEN_LOADING_DRAWS = 12;
/** Finer pixels than these, or more of them, cost much and show nothing new. */
const MAX_PIXEL_RATIO = 2;
const MAX_PIXELS = 2e7;

/** What decides the programs that a frame needs, besides its strategies. */
const shadersOf = ({ panes: [pane] }: FrameDescription) =>
  pane && [pane.sceneLayout.isFloodlit, pane.sceneLayout.scenery.quality, pane.samples, pane.coplanar].join();

/** Draws when something has changed, and not otherwise. */
export class FrameLoop {
  /** Frames drawn so far, and how long the last finished one took. */
  frames = 0;
  frameMs = 0;
  /** The share of full resolution in use. */
  scale = 1;
  isAtRest = false;
  isWarm = false;
  /** While it is paused or a save holds the engine, nothing moves and nothing is drawn. */
  isPaused = false;
  isHeld = false;
  /** The frame on the canvas. Until the first is drawn, it has no panes. */
  description: FrameDescription;
  /** The canvas and its panes at full resolution. */
  fullSize: FrameOptions = { width: 0, height: 0 };
  fullPanes: Pane[] = [];
  /** The canvas's height in CSS pixels. Asking the canvas in every frame would force a layout. */
  cssHeight = 0;

  private request = 0;
  private dirty = true;
  private hasNewTiles = false;
  private layoutStale = true;
  private readonly governor = new ResolutionGovernor();
  /** When the last frame was drawn, if the picture has been moving without a break since. */
  private lastContinuous: number | null = null;
  private hasSettled = false;
  /** Null on the first step after a sleep. */
  private lastTick: number | null = null;
  private lastMoved = -Infinity;
  private lastDrawn = 0;
  private readonly fences: FrameFences;
  private driftPhase = 0;
  private warming: Generator<void, void>;

  constructor(
    private readonly engine: Engine,
    private readonly store: Store,
    private readonly hooks: LoopHooks,
  ) {
    const { canvas } = engine;
    this.description = { state: store.state, width: canvas.width, height: canvas.height, panes: [] };
    this.warming = warmUp(engine);
    this.fences = new FrameFences(engine.gpu.renderer.getContext() as WebGL2RenderingContext);
    new ResizeObserver(() => this.stateChanged()).observe(canvas);
    canvas.addEventListener('webglcontextrestored', () => {
      this.warmAgain();
      this.stateChanged();
    });
  }

  /** What the errors overlay paints on the frame that is on the canvas. */
  get scores(): Scores {
    return this.hooks.scoresFor(this.description);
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

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.wake();
  }

  setHeld(isHeld: boolean): void {
    this.isHeld = isHeld;
    if (!isHeld) this.stateChanged();
  }

  /** The options for a full-resolution frame of the current state, which may not have been drawn yet. */
  currentFrameOptions(): FrameOptions {
    if (this.layoutStale) this.layOut();
    return { ...this.fullSize, driftPhase: this.store.state.drift ? this.driftPhase : 0 };
  }

  /** There are new materials to compile. */
  warmAgain(): void {
    this.warming.return();
    this.warming = warmUp(this.engine);
    this.isWarm = false;
  }

  /** The pane under a point of the page. */
  locate(clientX: number, clientY: number): PanePoint | null {
    const { canvas } = this.engine;
    const x = (clientX * canvas.width) / canvas.clientWidth;
    const y = (clientY * canvas.height) / canvas.clientHeight;
    const pane = this.description.panes.findIndex(({ shown }) => contains(shown, x, y));
    if (pane < 0) return null;
    const { picture } = this.description.panes[pane];
    return { pane, x: (x - picture.x) / picture.width, y: (y - picture.y) / picture.height };
  }

  /** Brings the canvas up to date at full size, now. */
  drawInFull(): void {
    this.draw(1, true);
  }

  /** The frame on the canvas, as it would be at full resolution. */
  describeAtFullSize(): FrameDescription {
    const { description, fullSize, driftPhase } = this;
    return this.scale === 1
      ? description
      : this.engine.describeFrame(description.state, { ...fullSize, driftPhase });
  }

  readonly wake = (): void => {
    if (this.request !== 0) return;
    this.lastTick = null;
    this.lastContinuous = null;
    this.request = requestAnimationFrame(this.tick);
  };

  private readonly tick = (): void => {
    let goesOn = false;
    try {
      goesOn = this.step();
    } finally {
      // After an exception the loop stops, but the next change can still wake it.
      this.request = goesOn ? requestAnimationFrame(this.tick) : 0;
    }
  };

  /** Moves the camera, and draws if there is cause to. Returns whether another step is needed. */
  private step(): boolean {
    const { streamer } = this.engine.world;
    const { liveScene, gpu } = this.engine;
    const now = performance.now();
    if (this.lastTick !== null) this.governor.addTick(now - this.lastTick);
    const seconds = Math.min(now - (this.lastTick ?? now - 16), 250) / 1000;
    this.lastTick = now;
    if (gpu.isLost || this.isPaused || this.isHeld) return false;
    const flying = this.hooks.advance(seconds);
    const { drift } = this.store.state;
    this.driftPhase = drift ? (this.driftPhase + seconds / DRIFT_SECONDS) % 1 : 0;
    this.dirty ||= drift || streamer.isChangingLevel;
    const moving = flying || now - this.lastMoved < REST_MS;
    // A still view on a slow device is better served by the final picture than by the frames of a fade.
    const fades = moving || drift || this.frameMs < FADING_FRAME_MS;
    streamer.setFadeStep(fades ? Math.min(seconds / FADE_SECONDS, LONGEST_FADE_STEP) : 1);
    const { isSettled } = liveScene;
    const isLoadingDrawDue =
      this.fences.count === 0 && now - this.lastDrawn > FRAMES_BETWEEN_LOADING_DRAWS * this.frameMs;
    const showsNewTiles = this.hasNewTiles && (isSettled || isLoadingDrawDue);
    const scale = moving || drift ? this.governor.scale : 1;
    const isDue = this.dirty || showsNewTiles || scale > this.scale;
    const hasRoom = this.fences.count < MAX_PENDING_FRAMES;
    if (isDue && !hasRoom) this.dirty = true;
    else if (isDue) {
      this.draw(scale, !moving && !drift);
      this.pace(now, moving || drift);
    } else if (moving) this.lastContinuous = null;
    else if (isSettled && !this.isAtRest) {
      this.isAtRest = this.fences.count === 0;
      if (this.isAtRest) this.hooks.onRest();
    }
    // The first picture has the processors to itself. After that, shaders are warmed whatever the camera does.
    this.hasSettled ||= isSettled && this.frames > 0;
    if (this.hasSettled && hasRoom && (this.isAtRest || moving || drift) && !this.isWarm)
      this.isWarm = this.warming.next().done === true;

    const awaitsWorld = !liveScene.isSettled && !streamer.isChangingLevel && !this.hasNewTiles;
    const idle = !moving && !drift && !this.dirty && (awaitsWorld || (this.isAtRest && this.isWarm));
    return !idle || this.hooks.isScripted();
  }

  private draw(scale: number, isStill: boolean): void {
    const { engine } = this;
    const { liveScene, painter } = engine;
    this.layoutStale ||= this.fullSize.fitsLens !== this.hooks.fitsLens();
    if (this.layoutStale || scale !== this.scale) this.layOut();
    this.scale = scale;
    this.dirty = this.hasNewTiles = false;
    const { fullSize, driftPhase } = this;
    const description = engine.describeFrame(this.store.state, { ...fullSize, scale, driftPhase });
    if (shadersOf(description) !== shadersOf(this.description)) this.warmAgain();
    this.description = description;
    const { scores } = this;
    // Aiming tells whether this picture is final, and starts the loading even if there is no room to draw it.
    liveScene.aim(description.panes[0]);
    if (fullSize.width === 0 || fullSize.height === 0) return;
    const onTimed = (ms: number) => {
      this.frameMs = ms;
      this.lastDrawn = performance.now();
    };
    // Waiting for the GPU gives an exact time, which is worth it only for the picture that will stay.
    if (isStill && liveScene.isSettled) onTimed(painter.timeDraw(description, scores));
    else {
      const startedAt = performance.now();
      painter.draw(description, scores);
      this.fences.add(startedAt, onTimed);
    }
    this.frames++;
    this.hooks.onFrame();
  }

  /** Tells the governor of a frame that has just been drawn. */
  private pace(now: number, isContinuous: boolean): void {
    const { governor, lastContinuous } = this;
    this.lastContinuous = isContinuous ? now : null;
    if (!isContinuous || lastContinuous === null) return;
    governor.addInterval(now - lastContinuous);
    if (governor.isOverloaded && this.engine.liveScene.isSettled) this.hooks.onOverload();
  }

  private layOut(): void {
    const { canvas, gpu } = this.engine;
    const { clientWidth, clientHeight } = canvas;
    const ratio = Math.min(
      devicePixelRatio,
      MAX_PIXEL_RATIO,
      gpu.maxSide / Math.max(clientWidth, clientHeight),
      Math.sqrt(MAX_PIXELS / (clientWidth * clientHeight)),
    );
    this.fullSize = {
      width: Math.floor(clientWidth * ratio),
      height: Math.floor(clientHeight * ratio),
      fitsLens: this.hooks.fitsLens(),
      labelStrip: ratio * parseFloat(getComputedStyle(canvas).getPropertyValue('--label-strip')),
    };
    this.cssHeight = clientHeight;
    this.fullPanes = panesOf(this.store.state, this.fullSize);
    this.layoutStale = false;
  }
}
