import { firstTurnOf } from '../camera/modelFraming.js';
import { turnOf } from '../camera/siteViews.js';
import { isContentView, VIEWS } from '../camera/views.js';
import { distanceToContent, framedState } from '../state/contentState.js';
import { formatPose } from '../state/link.js';
import type { TilesOrigin } from '../content/tiles/loadTiles.js';
import type { Stage } from '../stage/Stage.js';
import { DEFAULT_VIEW, metresIn, NO_CONTENT, viewState, type State } from '../state/state.js';
import type { UserModel } from '../content/model/UserModel.js';
import type { Tileset } from '../content/tiles/Tileset.js';
import type { ModelFile } from '../content/model/readModel.js';
import { isAddress } from '../content/tiles/address.js';
import type { Autopilot } from './Autopilot.js';
import type { FrameLoop } from './FrameLoop.js';
import type { Store } from './Store.js';
import { askToFetch } from './ui/askToFetch.js';
import { cureButton } from './ui/coplanarButton.js';
import { showMessage } from './ui/messages.js';

interface Dependencies {
  readonly stage: Stage;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly autopilot: Autopilot;
  /** `isOpening` has changed. */
  onBusy(): void;
}

/** Brings a user's model or tileset onto the stage, frames it, and takes it away. */
export class ContentLoader {
  private opening: AbortController | null = null;
  private closeQuestion = () => {};

  constructor(private readonly deps: Dependencies) {
    deps.store.startOf = (view) => {
      const content = deps.stage.content.current;
      return isContentView(view) && content
        ? this.framed({ ...viewState(view), turn: firstTurnOf(content) }, null)
        : viewState(view);
    };
  }

  get hasContent(): boolean {
    return this.deps.stage.content.current !== null;
  }

  /** Whether the first files of a tileset are being read. */
  get isOpening(): boolean {
    return this.opening !== null;
  }

  /** From the content, in metres. */
  get distance(): number {
    const content = this.deps.stage.content.current;
    return content ? Math.max(distanceToContent(content, this.deps.store.state), 1) : 1;
  }

  /** The change of state that shows the content from a distance, at the same size and from the same side. */
  framingAt(distance: number): Partial<State> {
    const { state } = this.deps.store;
    const site = isContentView(state.view) && this.deps.stage.content.current?.siteFor(state);
    return {
      ...this.framed({ turn: (site && turnOf(site, state.camera)) || state.turn }, distance),
      turn: state.turn,
    };
  }

  /** Makes a change that moves the content or alters its size, and goes to where it then is. */
  reframe(change: () => Partial<State>): void {
    const { store, stage, autopilot } = this.deps;
    const from = store.state;
    const site = store.set(() => this.framed(change(), null)) && stage.content.current?.siteFor(store.state);
    if (site) autopilot.arriveFrom(from, site.floor);
  }

  async addModel(files: ModelFile[]): Promise<void> {
    const { stage, store } = this.deps;
    const { loadModel } = await import('../content/model/loadModel.js');
    const model = await loadModel(files, stage.gpu.renderer);
    this.opening?.abort();
    this.show(model);
    for (const { topic, text } of model.notesIn(metresIn(store.state.unit), store.state.place)) {
      const message = `${model.name}: ${text}`;
      if (topic === 'reading') showMessage(message, 'note');
      else if (store.state.coplanar === 'off') showMessage(message, 'fault', cureButton(store));
    }
  }

  /** Only for an address that the user has typed, pasted or agreed to. Until it is open the scene stays as it is. */
  async addTiles(origin: TilesOrigin): Promise<void> {
    const { stage, onBusy } = this.deps;
    this.opening?.abort();
    const opening = (this.opening = new AbortController());
    onBusy();
    try {
      const { loadTiles } = await import('../content/tiles/loadTiles.js');
      const tileset = await loadTiles(origin, stage.gpu.renderer, opening.signal);
      this.show(tileset);
    } catch (error) {
      if (!opening.signal.aborted) showMessage((error as Error).message);
    } finally {
      if (this.opening === opening) this.opening = null;
      onBusy();
    }
  }

  remove(): void {
    const { stage, store } = this.deps;
    const { view } = store.state;
    stage.content.replace(null);
    store.set({ ...NO_CONTENT, ...viewState(isContentView(view) ? DEFAULT_VIEW : view) });
  }

  /**
   * After a saved state was opened: drops the user's content that it does not name, and asks for one that it does.
   * `address` is the tileset's as the link gave it, which may be with a key.
   */
  matchState(what: 'link' | 'picture', address?: string): void {
    const { stage, store } = this.deps;
    const { model, tiles } = store.state;
    this.closeQuestion();
    if (model === (stage.content.model?.name ?? '') && tiles === (stage.content.tileset?.name ?? '')) return;
    if (model)
      showMessage(
        `This ${what} was made with the model "${model}". Drop that file on the page to see it.`,
        'note',
      );
    else if (isAddress(tiles))
      this.closeQuestion = askToFetch(what, tiles, address ?? tiles, (agreed) => void this.addTiles(agreed));
    else if (tiles)
      showMessage(
        `This ${what} was made with the tileset "${tiles}". Drop its folder or zip on the page to see it.`,
        'note',
      );
    stage.content.replace(null);
    store.set({ model, tiles });
  }

  private show(content: UserModel | Tileset): void {
    const { kind } = content;
    const { stage, store, loop } = this.deps;
    const { state } = store;
    // A link or a picture that was waiting for this content has its own camera and unit.
    const isAwaited = !stage.content.current && state[kind] === content.name;
    const usual = VIEWS[state.view];
    const hasCamera = content.siteFor(state) && formatPose(state.camera) !== formatPose(usual.camera);
    const isUnaimed = isContentView(state.view) && state.fov === usual.fov && !hasCamera;
    this.closeQuestion();
    stage.content.replace(content);
    if (isAwaited && !isUnaimed) store.set({ [kind]: content.name });
    else
      this.reframe(() => ({
        ...(!isAwaited && { ...NO_CONTENT, sun: VIEWS[kind].sun }),
        ...((!isAwaited || String(state.turn) === String(NO_CONTENT.turn)) && { turn: firstTurnOf(content) }),
        [kind]: content.name,
      }));
    loop.warmAgain();
  }

  private framed(change: Partial<State>, distance: number | null): Partial<State> {
    const { stage, store, loop } = this.deps;
    const content = stage.content.current;
    if (!content) return change;
    const state = { ...store.state, ...change };
    const { width, height } = loop.fullPanes[0]?.picture ?? stage.canvas;
    return { ...change, ...framedState(content, state, width / height, distance) };
  }
}
