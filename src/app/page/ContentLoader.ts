import { firstTurnOf } from '../camera/modelFraming.js';
import { turnOf } from '../camera/siteViews.js';
import { isContentView, VIEWS } from '../camera/views.js';
import { distanceToContent, framedState } from '../state/contentState.js';
import { formatPose } from '../state/link.js';
import { formatDistance } from '../../common/units.js';
import type { TilesOrigin } from '../content/tiles/loadTiles.js';
import type { Engine } from '../frame/Engine.js';
import { DEFAULT_VIEW, metresIn, NO_CONTENT, viewState, type State } from '../state/state.js';
import type { UserModel } from '../content/model/UserModel.js';
import type { Tileset } from '../content/tiles/Tileset.js';
import type { ModelFile } from '../content/model/readModel.js';
import { wordNote } from '../content/model/Note.js';
import { unitOfStoredLink } from '../content/model/oddSize.js';
import { isAddress } from '../content/tiles/address.js';
import type { Autopilot } from './Autopilot.js';
import type { FrameLoop } from './FrameLoop.js';
import type { EngineQueue } from './EngineQueue.js';
import type { Store } from './Store.js';
import { askToFetch } from './ui/askToFetch.js';
import { showCoplanarNotice } from './ui/coplanarButton.js';
import { button } from './ui/dom.js';
import { clearMessage, showMessage } from './ui/messages.js';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly autopilot: Autopilot;
  readonly queue: EngineQueue;
  /** `isOpening` has changed. */
  onBusy(): void;
}

type Content = UserModel | Tileset;

const hasOddSize = (content: Content) => content.kind === 'model' && content.hasOddSize;

/** Whether a state asks for this content. A tileset is the same in its folder and in a zip of that. */
function isNamedIn(state: State, { kind, name }: Content): boolean {
  const [wanted, given] = [state[kind], name].map((each) => each.replace(/\.zip$/i, ''));
  return wanted === given;
}

/** Brings a user's model or tileset onto the engine, frames it, and takes it away. */
export class ContentLoader {
  private opening: AbortController | null = null;
  /** What a link or a picture has displaced. It is kept until other content is shown, so that going back finds it. */
  private aside: Content | null = null;
  private closeQuestion = () => {};

  constructor(private readonly deps: Dependencies) {
    deps.store.startOf = (view) => {
      const content = deps.engine.content.current;
      return isContentView(view) && content
        ? this.framed({ ...viewState(view), turn: firstTurnOf(content) }, null)
        : viewState(view);
    };
  }

  get hasContent(): boolean {
    return this.deps.engine.content.current !== null;
  }

  /** Whether the first files of a tileset are being read. */
  get isOpening(): boolean {
    return this.opening !== null;
  }

  /** From the content, in metres. */
  get distance(): number {
    const content = this.deps.engine.content.current;
    return content ? Math.max(distanceToContent(content, this.deps.store.state), 1) : 1;
  }

  /** The change of state that shows the content from a distance, at the same size and from the same side. */
  framingAt(distance: number): Partial<State> {
    const { state } = this.deps.store;
    const site = isContentView(state.view) && this.deps.engine.content.current?.siteFor(state);
    return {
      ...this.framed({ turn: (site && turnOf(site, state.camera)) || state.turn }, distance),
      turn: state.turn,
    };
  }

  /** Makes a change that moves the content or alters its size, and goes to where it then is. Returns whether it was taken. */
  reframe(change: () => Partial<State>): boolean {
    const { store, engine, autopilot } = this.deps;
    const from = store.state;
    const isTaken = store.jump(() => this.framed(change(), null));
    const site = isTaken && engine.content.current?.siteFor(store.state);
    if (site) autopilot.arriveFrom(from, site.floor);
    return isTaken;
  }

  /** Goes to the content's first view. */
  flyToSite(): void {
    const content = this.deps.engine.content.current;
    if (content) this.reframe(() => ({ turn: firstTurnOf(content) }));
  }

  async addModel(files: ModelFile[]): Promise<void> {
    const { engine, queue } = this.deps;
    const { loadModel } = await import('../content/model/loadModel.js');
    const model = await loadModel(files, engine.gpu.renderer);
    this.opening?.abort();
    await queue.whenFree(() => {
      this.show(model);
      this.showNotes(model);
    });
  }

  /**
   * Only for an address that the user has typed, pasted or agreed to. Until it is open the scene stays as it is.
   * Returns whether it opened, and tells `report` why not.
   */
  async addTiles(
    origin: TilesOrigin,
    report = (fault: string) => showMessage(fault, { topic: 'opening' }),
  ): Promise<boolean> {
    const { engine, onBusy } = this.deps;
    this.opening?.abort();
    const opening = (this.opening = new AbortController());
    onBusy();
    try {
      const { loadTiles } = await import('../content/tiles/loadTiles.js');
      const tileset = await loadTiles(origin, engine.gpu.renderer, opening.signal);
      await this.deps.queue.whenFree(() => this.show(tileset));
      return true;
    } catch (error) {
      if (!opening.signal.aborted) report((error as Error).message);
      return false;
    } finally {
      if (this.opening === opening) this.opening = null;
      onBusy();
    }
  }

  remove(): void {
    const { engine, store, queue } = this.deps;
    void queue.whenFree(() => {
      const { view } = store.state;
      engine.content.replace(null);
      store.set({ ...NO_CONTENT, ...viewState(isContentView(view) ? DEFAULT_VIEW : view) });
    });
  }

  /**
   * Shows a saved state, and says what is wrong with it. Content that it does not name is put aside, and content that
   * it does name is asked for.
   */
  openLink(link: string, what: 'link' | 'picture', how: 'set' | 'jump' = 'set'): void {
    const { store, queue } = this.deps;
    const faults = store.open(link, how);
    clearMessage('opening');
    if (faults.length > 0)
      showMessage(`${faults.join(' ')} The rest of the ${what} was kept.`, { topic: 'opening' });
    void queue.whenFree(() => this.matchContentTo(link, what));
  }

  private matchContentTo(link: string, what: 'link' | 'picture'): void {
    const { engine, store } = this.deps;
    this.closeQuestion();
    const { current } = engine.content;
    const { aside } = this;
    if (current && isNamedIn(store.state, current)) return this.nameUnit(current);
    if (aside && isNamedIn(store.state, aside)) return this.show(aside);
    if (current) this.putAside(current, what);
    // The tileset's address as the link gave it may have a key, which the state leaves out.
    this.askForContent(what, new URLSearchParams(link).getAll('tiles').at(-1));
  }

  private putAside(content: Content, what: string): void {
    this.aside = this.deps.engine.content.release();
    showMessage(`This ${what} was made without "${content.name}", so that has been put aside.`, {
      kind: 'note',
      holds: () => this.aside === content,
      action: button(
        'Bring it back',
        () => void this.deps.queue.whenFree(() => this.aside === content && this.show(content)),
      ),
    });
  }

  private askForContent(what: 'link' | 'picture', address?: string): void {
    const { store } = this.deps;
    const { model, tiles } = store.state;
    const holds = () => !this.hasContent && store.state.model === model && store.state.tiles === tiles;
    const ask = (text: string) =>
      showMessage(`This ${what} was made with the ${text}`, { kind: 'note', holds });
    if (model) ask(`model "${model}". Drop that file on the page to see it.`);
    else if (isAddress(tiles))
      this.closeQuestion = askToFetch(what, tiles, address ?? tiles, (agreed) => void this.addTiles(agreed));
    else if (tiles) ask(`tileset "${tiles}". Drop its folder or zip on the page to see it.`);
    // Those who heard of the link still saw the content that has since been put aside.
    store.set({ model, tiles });
  }

  private show(content: Content): void {
    const { kind } = content;
    const { engine, store, loop } = this.deps;
    const { state } = store;
    // A link or a picture that was waiting for this content has its own camera and unit.
    const isAwaited = !engine.content.current && isNamedIn(state, content);
    const usual = VIEWS[state.view];
    const hasCamera = content.siteFor(state) && formatPose(state.camera) !== formatPose(usual.camera);
    const isUnaimed = isContentView(state.view) && state.fov === usual.fov && !hasCamera;
    this.closeQuestion();
    clearMessage('opening');
    if (this.aside !== content) this.aside?.dispose();
    this.aside = null;
    engine.content.replace(content);
    if (isAwaited) this.nameUnit(content);
    const fields = {
      // Nothing is counted while the camera drifts.
      ...(!isAwaited && {
        ...NO_CONTENT,
        unit: hasOddSize(content) ? 'm' : '',
        sun: VIEWS[kind].sun,
        drift: false,
      }),
      ...((!isAwaited || String(state.turn) === String(NO_CONTENT.turn)) && { turn: firstTurnOf(content) }),
      [kind]: content.name,
    };
    if (isAwaited && !isUnaimed) store.set({ [kind]: content.name });
    else if (!this.reframe(() => fields)) this.nameUnframed(fields);
    loop.warmAgain();
  }

  /** Content that is too large to frame still needs its place in the state, so that another unit can be chosen for it. */
  private nameUnframed(fields: Partial<State>): void {
    const { store } = this.deps;
    store.set(fields);
    // A change that is taken clears the message on the last refusal, so it is refused once more.
    this.reframe(() => ({}));
  }

  /** Gives the state the unit that its link meant, if the link left out that of a model of an odd size. */
  private nameUnit(content: Content): void {
    const { store } = this.deps;
    const { unit, view, camera } = store.state;
    if (unit !== '' || !hasOddSize(content)) return;
    // A link that was written by hand, and places no camera, means metres.
    const isUnplaced = isContentView(view) && formatPose(camera) === formatPose(VIEWS[view].camera);
    const meant = isUnplaced ? 'm' : unitOfStoredLink(content.radiusIn(1));
    store.set({ unit: meant });
    if (meant === 'm') return;
    showMessage(
      `${content.name}: This frame was saved with one of its units taken as ${formatDistance(metresIn(meant))}.`,
      {
        kind: 'note',
        holds: () => store.state.unit === meant,
        action: button('Use metres', () => this.reframe(() => ({ unit: 'm' }))),
      },
    );
  }

  private showNotes(model: UserModel): void {
    const { engine, store } = this.deps;
    const holds = () => engine.content.current === model;
    const metres = metresIn(store.state.unit);
    for (const note of model.notesIn(metres === 1 ? null : metres, store.state.place)) {
      const { topic, unit } = note;
      const text = `${model.name}: ${note.text}`;
      if (topic === 'coplanar') showCoplanarNotice(text, store, { holds });
      else if (unit) {
        const action = button(`Use ${unit.name}`, () => this.reframe(() => ({ unit: unit.symbol })));
        showMessage(text, { kind: 'note', holds: () => holds() && store.state.unit === 'm', action });
      } else showMessage(`${model.name}: ${wordNote(note, 'control')}`, { kind: 'note', holds });
    }
  }

  private framed(change: Partial<State>, distance: number | null): Partial<State> {
    const { engine, store, loop } = this.deps;
    const content = engine.content.current;
    if (!content) return change;
    const state = { ...store.state, ...change };
    const { width, height } = loop.fullPanes[0]?.picture ?? engine.canvas;
    return { ...change, ...framedState(content, state, width / height, distance) };
  }
}
