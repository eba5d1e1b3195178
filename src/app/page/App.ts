import { FlightControls } from '../camera/FlightControls.js';
import { WARNINGS } from '../../library/tools.js';
import { Address } from './Address.js';
import { flightHostOf } from './flightHost.js';
import { Autopilot } from './Autopilot.js';
import { FrameLoop } from './FrameLoop.js';
import { isBare, OPENING_LINK, readLink, writeLink } from '../state/link.js';
import { LiveTruth } from './LiveTruth.js';
import { readPageOptions } from './pageOptions.js';
import { Engine } from '../frame/Engine.js';
import { showsFigures, viewState, type Key } from '../state/state.js';
import { EngineQueue } from './EngineQueue.js';
import { Store } from './Store.js';
import { Tour } from './Tour.js';
import { LessonPlayer } from './lesson/LessonPlayer.js';
import { commandsOf, strategyCommands } from './ui/commands.js';
import { WelcomeCard } from './ui/WelcomeCard.js';
import { AltitudeRail } from './ui/AltitudeRail.js';
import { Caption } from './ui/Caption.js';
import { Dock } from './ui/Dock.js';
import { button, byId, prefersReducedMotion } from './ui/dom.js';
import { Embedding } from './ui/Embedding.js';
import { FightList } from './ui/FightList.js';
import { Files } from './ui/Files.js';
import { ContentLoader } from './ContentLoader.js';
import { ContentNotices } from './ui/ContentNotices.js';
import { Hud } from './ui/Hud.js';
import { Inspector } from './ui/Inspector.js';
import { bindKeys } from './ui/keys.js';
import { Magnifier } from './ui/Magnifier.js';
import { clearMessage, clearStaleMessages, didNotLoad, showMessage } from './ui/messages.js';
import { offerPanel } from './ui/offerPanel.js';
import { PaneLabels } from './ui/PaneLabels.js';
import { WayBack } from './ui/WayBack.js';
import { Wayfinding } from './ui/Wayfinding.js';

/*
 * Pressing 2 chooses the second strategy, and holding W flies forward. Both replace the state, and the next frame
 * is worked out from that.
 *
 * 2 ─▶ ui/keys: finds the command              W ─▶ FlightControls: notes the key, and wakes the loop
 *      Store.set: checks the change                 FrameLoop.tick ─▶ App.advance ─▶ FlightControls.update
 *      App.stateChanged                             Store.steer ─▶ FrameLoop.cameraMoved
 *           │                                            │
 *           └───────────────────┬────────────────────────┘
 *                               ▼
 * FrameLoop.draw
 *   describeFrame(state, surroundings, frameOptions) ─▶ a FrameDescription, with a PaneDescription for each pane
 *   Painter.draw(description), for each pane:
 *     LiveScene.aim(pane)     camera ─▶ World.arrange ─▶ Streamer.select ─▶ ContentHolder.arrange
 *     Gpu.configure(pane)     strategy, samples, coplanar
 *     DepthRenderer.render    see library/frame/Frame.ts
 *     OverlayPass.draw
 * FrameLoop.tick, once all is still and loaded ─▶ LiveTruth.start ─▶ GroundTruth.score ─▶ labels, the errors overlay
 *
 * The referee's scores are kept with the frame that they are of, and are handed out only while `isSameToJudge`
 * holds between that frame and the one on the canvas. So no change has to remember to discard them.
 */

/** Browsers limit how often the address may be rewritten; Safari to 100 times in 30 seconds. */
const READOUT_INTERVAL_MS = 330;
/** On a slow device the tour waits for the ground to catch up. With this many pieces wanted, it runs at half speed. */
const HALF_SPEED_PIECES = 40;

/** The page: joins the state, the engine and the user interface. */
export class App {
  readonly engine: Engine;
  readonly store = new Store(
    (spec) => this.engine.gpu.checkSpec(spec),
    (why) => showMessage(why, { topic: 'refusal' }),
  );
  readonly loop: FrameLoop;
  readonly truth: LiveTruth;
  readonly tour = new Tour(this.store);
  readonly lesson = new LessonPlayer(this.store);
  readonly queue = new EngineQueue({
    suspend: () => {
      this.loop.setHeld(true);
      if (this.truth.isWorking) this.truth.discard();
      this.refreshSoon();
    },
    resume: () => this.loop.setHeld(false),
  });
  readonly files: Files;
  readonly contentLoader: ContentLoader;
  readonly magnifier: Magnifier;
  readonly inspector: Inspector;
  /** Called a few times a second while anything changes, and once more when it stops. */
  readonly readouts: (() => void)[] = [];
  private readonly autopilot = new Autopilot(this.store);
  private readonly controls: FlightControls;
  private readonly fightList: FightList;
  private readonly wayfinding: Wayfinding;
  private readonly wayBack: WayBack;
  private readonly address: Address;
  private readonly embed: boolean;
  private readoutTimer = 0;
  private lab?: Promise<unknown>;
  private loadingLesson?: Promise<unknown>;
  private readonly welcomeCard?: WelcomeCard;

  constructor() {
    const canvas = byId<HTMLCanvasElement>('canvas');
    const { store } = this;
    const { options, faults } = readPageOptions(location.search);
    const embed = (this.embed = options.embed);
    this.engine = new Engine(canvas, {
      cityScale: readLink(location.search).state.city,
      preview: true,
      onChange: () => {
        this.loop.worldChanged();
        if (this.engine.content.tileset) this.refreshSoon();
      },
      onFault: (fault) => this.showDeviceFault(fault),
    });
    this.loop = new FrameLoop(this.engine, store, {
      advance: (seconds) => this.advance(seconds),
      isScripted: () => this.tour.isMoving || this.lesson.isMoving,
      // The tour passes through each view's own lens, and would jump there.
      fitsLens: () => !this.tour.isPlaying,
      scoresFor: (description) => this.fightList.narrow(this.truth.scoresFor(description)),
      onFrame: () => {
        this.truth.follow();
        this.inspector.closeIfStale();
        this.wayfinding.update();
        this.wayBack.update();
        this.magnifier.draw();
        this.refreshSoon();
      },
      onOverload: () => this.lowerQuality(),
      onRest: () => {
        if (showsFigures(store.state)) void this.truth.start();
        this.refresh();
      },
    });
    this.truth = new LiveTruth(this.engine, this.loop, () => this.showTruth(), showMessage);
    const { engine, loop, truth, tour, lesson, autopilot, queue, readouts } = this;
    const contentLoader = (this.contentLoader = new ContentLoader({
      engine,
      store,
      loop,
      autopilot,
      queue,
      onBusy: () => this.refreshSoon(),
    }));
    const files = (this.files = new Files({
      engine,
      store,
      loop,
      truth,
      contentLoader,
      queue,
    }));
    const magnifier = (this.magnifier = new Magnifier({ engine, loop }));
    const inspector = (this.inspector = new Inspector({
      engine,
      store,
      loop,
      truth,
      holdCamera: () => this.holdCamera(),
    }));
    const wayfinding = (this.wayfinding = new Wayfinding({ engine, store, loop, autopilot, contentLoader }));
    this.wayBack = new WayBack({ engine, store, loop, autopilot });
    const host = flightHostOf({
      engine,
      store,
      loop,
      inspector,
      wayfinding,
      holdCamera: () => this.holdCamera(),
    });
    this.controls = new FlightControls(
      canvas,
      ['divider', 'markers', 'way-back', 'panes', 'rail'].map((id) => byId(id)),
      host,
      loop.wake,
    );
    const saveClip = () =>
      void import('./ui/saveClip.js').then(
        ({ saveClip }) => saveClip({ engine, store, tour, truth, queue }),
        didNotLoad('The recorder'),
      );
    const share = () => this.share();
    const actions = commandsOf({
      store,
      tour,
      lesson,
      files,
      contentLoader,
      magnifier,
      inspector,
      saveClip,
      share,
    });
    new Hud({ engine, store, loop, contentLoader, readouts });
    new ContentNotices(engine, store, truth, readouts);
    const strategies = strategyCommands(store);
    const dock = new Dock(store, strategies, actions);
    const commands = [...strategies, ...actions];
    // A figure has no dock, so its reader could neither see nor undo what the other keys do.
    bindKeys(canvas, embed ? commands.filter(({ key }) => key === 'escape') : commands, () => dock.update());
    new Caption({ store, contentLoader, readouts });
    if (!embed || options.tour) new AltitudeRail({ engine, store, tour, readouts });
    if (!embed) offerPanel({ engine, store, contentLoader, readouts });
    new PaneLabels({ engine, store, loop, truth, readouts });
    this.fightList = new FightList({ store, loop, truth, inspector, readouts });
    store.onChange((changed) => this.stateChanged(changed));
    store.onMove(() => loop.cameraMoved());
    canvas.addEventListener('webglcontextlost', () => {
      this.truth.discard();
      showMessage('The browser took the graphics context away. The picture returns when it is given back.', {
        holds: () => engine.gpu.isLost,
      });
    });

    this.open(location.search);
    for (const fault of faults) showMessage(fault);
    if (options.tour && !prefersReducedMotion()) tour.toggle();
    if (embed) new Embedding({ loop, controls: this.controls, readouts, link: () => this.link() });
    else if (isBare(location.search) && !tour.isPlaying)
      this.welcomeCard = new WelcomeCard(store, engine, readouts);
    // Last, so that the start of the tour is not a jump for Back to undo.
    this.address = new Address({
      store,
      embed,
      // The bare address stays bare for as long as its welcome shows.
      currentLink: () => (this.welcomeCard?.isOpen ? null : this.link()),
      open: (link) => this.open(link),
    });
  }

  /** True when the picture and its figures are final. */
  get isIdle(): boolean {
    const isBusy = this.truth.isWorking || this.contentLoader.isOpening || this.queue.isBusy;
    return this.loop.isAtRest && this.tour.goal === null && !isBusy && this.readoutTimer === 0;
  }

  /** Shows the page's address: at the start, and after Back or Forward. */
  private open(link: string): void {
    const { store } = this;
    this.contentLoader.openLink(isBare(link) ? OPENING_LINK : link, 'link');
    if (!store.state.drift || !prefersReducedMotion()) return;
    store.set({ drift: false });
    if (isBare(link) || this.embed) return;
    showMessage(
      'This link drifts the camera, but your system asks for reduced motion. Press F to drift anyway.',
      {
        kind: 'note',
        holds: () => !store.state.drift,
      },
    );
  }

  private link(): string {
    const { state } = this.store;
    return this.lesson.linkFor(state) ?? writeLink(state);
  }

  private share(): void {
    const { state } = this.store;
    const tour = this.tour.isPlaying;
    // The tour starts from the street, wherever it has got to.
    const link = tour ? writeLink({ ...state, ...viewState('street') }) : this.link();
    const tilesAddress = this.engine.content.tileset?.address ?? null;
    void import('./ui/share.js').then(
      ({ share }) => share({ link, tour, isLesson: state.lesson > 0, tilesAddress }),
      didNotLoad('Share'),
    );
  }

  private lowerQuality(): void {
    const { engine, store } = this;
    if (store.state.quality !== 'auto' || engine.autoQuality === 'low') return;
    engine.autoQuality = 'low';
    store.set({});
    this.loop.stateChanged();
    showMessage('This device could not keep up, so the quality is now low.', {
      kind: 'note',
      action: button('Keep it high', () => store.set({ quality: 'high' })),
    });
  }

  private showDeviceFault(fault: string): void {
    const { engine, store } = this;
    if (fault === WARNINGS.msaa) {
      // Whoever has not asked for MSAA is not told of its cost.
      if (store.state.msaa) showMessage(fault, { holds: () => store.state.msaa === true });
    } else if (engine.gpu.hasBrokenShader) showMessage(fault, { holds: () => engine.gpu.hasBrokenShader });
    else showMessage(fault);
  }

  /** Gives the frame to whatever moves the camera, the user first. Returns whether that moved it. */
  private advance(seconds: number): boolean {
    if (this.controls.update(seconds)) return true;
    if (this.autopilot.advance(seconds) || this.lesson.advance(seconds)) return true;
    const { tour, engine } = this;
    if (!tour.isMoving) return false;
    return tour.advance(
      tour.isPlaying ? seconds / (1 + engine.world.streamer.wanted / HALF_SPEED_PIECES) : seconds,
    );
  }

  /** Ends whatever was moving the camera by itself. */
  private holdCamera(): void {
    this.tour.stop();
    this.autopilot.stop();
    this.lesson.stop();
    this.welcomeCard?.close();
  }

  private stateChanged(changed: readonly Key[]): void {
    if (changed.length > 0) clearMessage('refusal');
    clearStaleMessages();
    if (changed.includes('lesson')) this.inspector.close();
    if (changed.length > 0) this.loop.stateChanged();
    else this.loop.wake();
    if (this.store.state.chart !== 'none') {
      this.lab ??= import('./lab/Lab.js').then(
        ({ Lab }) =>
          new Lab({
            engine: this.engine,
            store: this.store,
            loop: this.loop,
            readouts: this.readouts,
            holdCamera: () => this.holdCamera(),
          }),
        didNotLoad('The precision lab'),
      );
    }
    if (this.store.state.lesson > 0) {
      this.loadingLesson ??= import('./lesson/LessonCard.js').then(
        ({ LessonCard }) => new LessonCard(this.store, this.engine.gpu, this.embed),
        didNotLoad('The lesson'),
      );
    }
    this.refreshSoon();
  }

  private showTruth(): void {
    if (this.store.state.overlay === 'errors') this.loop.repaint();
    this.refreshSoon();
  }

  private refreshSoon(): void {
    this.readoutTimer ||= window.setTimeout(this.refresh, READOUT_INTERVAL_MS);
  }

  private readonly refresh = (): void => {
    clearTimeout(this.readoutTimer);
    this.readoutTimer = 0;
    this.address.update();
    clearStaleMessages();
    for (const readout of this.readouts) readout();
  };
}
