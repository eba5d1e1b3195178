import type { Vector3 } from 'three';
import { FlightControls } from '../camera/FlightControls.js';
import { Autopilot } from './Autopilot.js';
import { FrameLoop } from './FrameLoop.js';
import { flightIn, isAlone } from '../stage/Setup.js';
import { isBare, OPENING_LINK, readLink, writeLink } from '../state/link.js';
import { LensFit } from './LensFit.js';
import { LiveTruth } from './LiveTruth.js';
import { Stage } from '../stage/Stage.js';
import { showsFigures, type Key } from '../state/state.js';
import { Store } from './Store.js';
import { Tour } from './Tour.js';
import { LessonPlayer } from './lesson/LessonPlayer.js';
import { commandsOf, strategyCommands } from './ui/commands.js';
import { WelcomeCard } from './ui/WelcomeCard.js';
import { Caption } from './ui/Caption.js';
import { Dock } from './ui/Dock.js';
import { byId, prefersReducedMotion } from './ui/dom.js';
import { FightList } from './ui/FightList.js';
import { Files } from './ui/Files.js';
import { ContentLoader } from './ContentLoader.js';
import { ContentNotices } from './ui/ContentNotices.js';
import { Hud } from './ui/Hud.js';
import { Inspector } from './ui/Inspector.js';
import { bindKeys } from './ui/keys.js';
import { Magnifier } from './ui/Magnifier.js';
import { showMessage } from './ui/messages.js';
import { Panel } from './ui/Panel.js';
import { PaneLabels } from './ui/PaneLabels.js';

/** Browsers limit how often the address may be rewritten; Safari to 100 times in 30 seconds. */
const READOUT_INTERVAL_MS = 330;
/** On a slow device the tour waits for the ground to catch up. With this many pieces wanted, it runs at half speed. */
const HALF_SPEED_PIECES = 40;
/** Changing only these leaves the ground truth valid. */
const KEEPS_TRUTH: readonly Key[] = ['overlay', 'wipe', 'chart', 'bits', 'sun', 'lesson', 'msaa'];

/** The page: joins the state, the stage and the user interface. */
export class App {
  readonly stage: Stage;
  readonly store = new Store((spec) => this.stage.gpu.checkSpec(spec), showMessage);
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
  readonly tour = new Tour(this.store);
  readonly lesson = new LessonPlayer(this.store);
  readonly files: Files;
  readonly contentLoader: ContentLoader;
  readonly magnifier: Magnifier;
  readonly inspector: Inspector;
  /** Called a few times a second while anything changes, and once more when it stops. */
  readonly readouts: (() => void)[] = [];
  private readonly autopilot = new Autopilot(this.store);
  private readonly lensFit = new LensFit(this.store);
  private readonly controls: FlightControls;
  private readoutTimer = 0;
  private lab?: Promise<unknown>;
  private loadingLesson?: Promise<unknown>;
  private readonly welcomeCard?: WelcomeCard;

  constructor() {
    const canvas = byId<HTMLCanvasElement>('stage');
    const { store } = this;
    this.stage = new Stage(canvas, {
      cityScale: readLink(location.search).state.city,
      preview: true,
      onChange: () => {
        this.loop.worldChanged();
        if (this.stage.content.tileset) this.refreshSoon();
      },
      onFault: showMessage,
    });
    this.loop = new FrameLoop(this.stage, store, {
      advance: (seconds) => this.advance(seconds),
      isScripted: () => this.tour.isPlaying || this.lesson.isMoving,
      onLayout: (aspect) => !this.tour.isPlaying && this.lensFit.fitTo(aspect),
      onFrame: () => {
        this.magnifier.draw();
        this.refreshSoon();
      },
      onRest: () => {
        if (showsFigures(store.state)) void this.truth.start();
        this.refresh();
      },
    });
    this.truth = new LiveTruth(this.stage, this.loop, () => this.showTruth(), showMessage);
    this.controls = new FlightControls(
      canvas,
      {
        state: () => store.state,
        flight: () => flightIn(store.state, this.stage.surroundings),
        isAlone: () => isAlone(store.state, this.stage.content.current),
        paneHeight: () =>
          (this.loop.shot.panes[0]?.picture.height ?? 1) * (canvas.clientHeight / canvas.height),
        pick: (point, direction) => this.pick(point, direction),
        steer: (to) => {
          store.move(to);
          this.holdCamera();
        },
        clicked: (x, y) => void this.inspector.inspect(this.loop.locate(x, y)),
      },
      this.loop.wake,
    );
    const { stage, loop, truth, tour, autopilot, readouts } = this;
    const isOpening = isBare(location.search);
    const contentLoader = (this.contentLoader = new ContentLoader({
      stage,
      store,
      loop,
      autopilot,
      onBusy: () => this.refreshSoon(),
    }));
    const files = (this.files = new Files({
      stage,
      store,
      loop,
      truth,
      contentLoader,
      isIdle: () => this.isIdle,
    }));
    const magnifier = (this.magnifier = new Magnifier({ stage, loop }));
    const inspector = (this.inspector = new Inspector({
      stage,
      store,
      loop,
      truth,
      holdCamera: () => this.holdCamera(),
    }));
    const actions = commandsOf({ store, loop, tour, files, contentLoader, magnifier, inspector });
    new Hud({ stage, store, loop, contentLoader, readouts });
    new ContentNotices(stage, store, truth, readouts);
    const strategies = strategyCommands(store);
    const dock = new Dock(store, strategies, actions);
    bindKeys([...strategies, ...actions], () => dock.update());
    new Caption({ store, contentLoader, readouts });
    new Panel({ stage, store, contentLoader, readouts });
    new PaneLabels({ stage, store, loop, truth, readouts });
    new FightList({ store, loop, truth, inspector, readouts });
    store.onChange((changed) => this.stateChanged(changed));
    store.onMove(() => this.cameraMoved());
    canvas.addEventListener('webglcontextlost', () => {
      this.truth.discard();
      showMessage(
        'The browser took the graphics context away. The picture returns when it is given back.',
        'note',
      );
    });

    store.open(isOpening ? OPENING_LINK : location.search);
    contentLoader.matchState('link', new URLSearchParams(location.search).getAll('tiles').at(-1));
    if (store.state.drift && prefersReducedMotion()) {
      store.set({ drift: false });
      if (!isOpening)
        showMessage(
          'This link drifts the camera, but your system asks for reduced motion. Press F to drift anyway.',
          'note',
        );
    }
    if (isOpening) this.welcomeCard = new WelcomeCard(store);
  }

  /** True when the picture and its figures are final. */
  get isIdle(): boolean {
    return (
      this.loop.isAtRest && !this.truth.isWorking && !this.contentLoader.isOpening && this.readoutTimer === 0
    );
  }

  private pick(point: { x: number; y: number } | null, direction: Vector3): number {
    const { x, y } = (point && this.loop.locate(point.x, point.y)) ?? { x: 0.5, y: 0.5 };
    const { stage, loop, store } = this;
    if (loop.shot.panes.length === 0) return Infinity;
    // The frame on the canvas may be behind the state, since several wheel events can arrive between two frames.
    stage.rig.aim(stage.shotOf(store.state, loop.fullSize).panes[0]);
    return stage.rig.picker.distanceAt(2 * x - 1, 1 - 2 * y, direction);
  }

  /** Gives the frame to whatever moves the camera, the user first. Returns whether that moved it. */
  private advance(seconds: number): boolean {
    if (this.controls.update(seconds)) return true;
    if (this.autopilot.advance(seconds) || this.lesson.advance(seconds)) return true;
    if (!this.tour.isPlaying) return false;
    return this.tour.advance(seconds / (1 + this.stage.world.streamer.wanted / HALF_SPEED_PIECES));
  }

  /** Ends whatever was moving the camera by itself. */
  private holdCamera(): void {
    this.tour.stop();
    this.autopilot.finish();
    this.lesson.stop();
    this.welcomeCard?.close();
  }

  private cameraMoved(): void {
    this.dropTruth();
    this.loop.cameraMoved();
  }

  private stateChanged(changed: readonly Key[]): void {
    if (!changed.every((key) => KEEPS_TRUTH.includes(key))) this.dropTruth();
    if (changed.includes('lesson')) this.inspector.close();
    if (changed.length > 0) this.loop.stateChanged();
    else this.loop.wake();
    if (this.store.state.chart !== 'none') {
      this.lab ??= import('./lab/Lab.js').then(
        ({ Lab }) =>
          new Lab({ stage: this.stage, store: this.store, loop: this.loop, readouts: this.readouts }),
        (error: Error) =>
          showMessage(`The precision lab did not load (${error.message}). Reload the page to try again.`),
      );
    }
    if (this.store.state.lesson > 0) {
      this.loadingLesson ??= import('./lesson/LessonCard.js').then(
        ({ LessonCard }) => new LessonCard(this.store, this.stage.gpu),
        (error: Error) =>
          showMessage(`The lesson did not load (${error.message}). Reload the page to try again.`),
      );
    }
    this.refreshSoon();
  }

  private dropTruth(): void {
    this.truth.discard();
    this.loop.scores = null;
    this.inspector.close();
  }

  private showTruth(): void {
    this.loop.scores = this.truth.scores;
    if (this.store.state.overlay === 'errors') this.loop.repaint();
    this.refreshSoon();
  }

  private refreshSoon(): void {
    this.readoutTimer ||= window.setTimeout(this.refresh, READOUT_INTERVAL_MS);
  }

  private readonly refresh = (): void => {
    clearTimeout(this.readoutTimer);
    this.readoutTimer = 0;
    const { unfitted } = this.lensFit;
    const link = this.lesson.linkFor(unfitted) ?? writeLink(unfitted);
    if (link !== location.search && !this.welcomeCard?.isOpen) history.replaceState(null, '', link);
    for (const readout of this.readouts) readout();
  };
}
