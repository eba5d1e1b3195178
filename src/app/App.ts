import type { Vector3 } from 'three';
import { FlightControls } from '../camera/FlightControls.js';
import { contains } from '../compare/panes.js';
import { FrameLoop } from './FrameLoop.js';
import { readLink, writeLink } from './link.js';
import { LiveTruth } from './LiveTruth.js';
import { Stage } from './Stage.js';
import type { Key } from './state.js';
import { Store } from './Store.js';
import { prefersReducedMotion, Tour } from './Tour.js';
import { Dock } from './ui/Dock.js';
import { byId } from './ui/dom.js';
import { Files } from './ui/Files.js';
import { Hud } from './ui/Hud.js';
import { Inspector } from './ui/Inspector.js';
import { Magnifier } from './ui/Magnifier.js';
import { say } from './ui/messages.js';
import { ModelDesk } from './ui/ModelDesk.js';
import { Panel } from './ui/Panel.js';
import { PaneLabels } from './ui/PaneLabels.js';

/** A place in the panes: which one, and where in its picture, as shares from the top left. */
export interface PanePoint {
  readonly pane: number;
  readonly x: number;
  readonly y: number;
}

/** Browsers limit how often the address may be rewritten; Safari to 100 times in 30 seconds. */
const READOUT_INTERVAL_MS = 330;
/** Changing only these leaves the ground truth valid. */
const KEEPS_TRUTH: readonly Key[] = ['overlay', 'wipe', 'chart', 'bits', 'sun', 'msaa'];

/** The page: joins the state, the stage and the user interface. */
export class App {
  readonly stage: Stage;
  readonly store = new Store((spec) => this.stage.pathOf(spec), say);
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
  readonly tour = new Tour(this.store);
  readonly files: Files;
  readonly models: ModelDesk;
  readonly magnifier: Magnifier;
  readonly inspector: Inspector;
  /** Called a few times a second while anything changes, and once more when it stops. */
  readonly readouts: (() => void)[] = [];
  private readonly controls: FlightControls;
  private readoutTimer = 0;
  private lab?: Promise<unknown>;

  constructor() {
    const canvas = byId<HTMLCanvasElement>('stage');
    const { store } = this;
    const { state } = store;
    this.stage = new Stage(canvas, {
      cityScale: readLink(location.search).state.city,
      preview: true,
      onChange: () => this.loop.worldChanged(),
      onFault: say,
    });
    this.loop = new FrameLoop(this.stage, state, {
      advance: (seconds) => this.advance(seconds),
      isScripted: () => this.tour.isPlaying,
      onFrame: () => {
        this.magnifier.draw();
        this.refreshSoon();
      },
      onRest: () => {
        if (state.overlay === 'errors' || state.layout !== 'single') void this.truth.start();
        this.refresh();
      },
    });
    this.truth = new LiveTruth(this.stage, this.loop, () => this.showTruth(), say);
    this.controls = new FlightControls(
      canvas,
      {
        state,
        flight: this.stage.flight,
        paneHeight: () =>
          (this.loop.shot.panes[0]?.picture.height ?? 1) * (canvas.clientHeight / canvas.height),
        pick: (point, direction) => this.pick(point, direction),
        moved: () => {
          this.tour.stop();
          this.cameraMoved();
        },
        clicked: (x, y) => void this.inspector.inspect(this.locate(x, y)),
      },
      this.loop.wake,
    );
    this.models = new ModelDesk(this.stage, store, this.loop);
    this.files = new Files(this);
    this.magnifier = new Magnifier(this);
    this.inspector = new Inspector(this);
    for (const Part of [Hud, Dock, Panel, PaneLabels]) new Part(this);
    store.onChange((changed) => this.stateChanged(changed));
    canvas.addEventListener('webglcontextlost', () => {
      this.truth.discard();
      say('The browser took the graphics context away. The picture returns when it is given back.', 'note');
    });

    store.open(location.search);
    this.models.follow('link');
    if (state.drift && prefersReducedMotion()) {
      store.set({ drift: false });
      say(
        'This link drifts the camera, but your system asks for reduced motion. Press F to drift anyway.',
        'note',
      );
    }
  }

  /** True when the picture and its figures are final. */
  get isIdle(): boolean {
    return this.loop.isAtRest && !this.truth.isWorking && this.readoutTimer === 0;
  }

  /** The pane under a point of the page. */
  locate(clientX: number, clientY: number): PanePoint | null {
    const { canvas } = this.stage;
    const x = (clientX * canvas.width) / canvas.clientWidth;
    const y = (clientY * canvas.height) / canvas.clientHeight;
    const pane = this.loop.shot.panes.findIndex(({ shown }) => contains(shown, x, y));
    if (pane < 0) return null;
    const { picture } = this.loop.shot.panes[pane];
    return { pane, x: (x - picture.x) / picture.width, y: (y - picture.y) / picture.height };
  }

  private pick(point: { x: number; y: number } | null, direction: Vector3): number {
    const { x, y } = (point && this.locate(point.x, point.y)) ?? { x: 0.5, y: 0.5 };
    const picture = this.loop.fullPanes[0]?.picture;
    if (!picture) return Infinity;
    // Several wheel events may arrive between two frames.
    this.stage.aim(this.store.state, picture.width, picture.height);
    return this.stage.pick(2 * x - 1, 1 - 2 * y, direction);
  }

  private advance(seconds: number): boolean {
    if (this.controls.update(seconds)) return true;
    if (!this.tour.isPlaying) return false;
    // On a slow device the tour waits a little for the ground to catch up.
    const moved = this.tour.advance(seconds / (1 + this.stage.world.wanted / 40));
    if (moved) this.cameraMoved();
    return moved;
  }

  private cameraMoved(): void {
    this.dropTruth();
    this.loop.cameraMoved();
  }

  private stateChanged(changed: readonly Key[]): void {
    if (!changed.every((key) => KEEPS_TRUTH.includes(key))) this.dropTruth();
    if (changed.length > 0) this.loop.stateChanged();
    else this.loop.wake();
    if (this.store.state.chart !== 'none') {
      this.lab ??= import('./lab/Lab.js').then(
        ({ Lab }) => new Lab(this),
        (error: Error) =>
          say(`The precision lab did not load (${error.message}). Reload the page to try again.`),
      );
    }
    this.refreshSoon();
  }

  private dropTruth(): void {
    this.truth.discard();
    this.loop.shot.scores = null;
    this.inspector.close();
  }

  private showTruth(): void {
    this.loop.shot.scores = this.truth.scores;
    if (this.store.state.overlay === 'errors') this.loop.repaint();
    this.refreshSoon();
  }

  private refreshSoon(): void {
    this.readoutTimer ||= window.setTimeout(this.refresh, READOUT_INTERVAL_MS);
  }

  private readonly refresh = (): void => {
    clearTimeout(this.readoutTimer);
    this.readoutTimer = 0;
    const link = writeLink(this.store.state);
    if (link !== location.search) history.replaceState(null, '', link);
    for (const readout of this.readouts) readout();
  };
}
