import { USUAL_TURN } from '../../camera/showcase.js';
import { turnOf } from '../../camera/siteViews.js';
import { isGuestView, VIEWS } from '../../camera/views.js';
import { distanceToGuest, framedState } from '../../stage/guestState.js';
import { formatPose } from '../../stage/link.js';
import type { TilesOrigin } from '../../stage/loadTiles.js';
import type { Stage } from '../../stage/Stage.js';
import { DEFAULT_VIEW, metresIn, NO_GUEST, viewState, type State } from '../../stage/state.js';
import type { Guest } from '../../world/Guest.js';
import type { ModelFile } from '../../world/model/readModel.js';
import { isAddress } from '../../world/tiles/address.js';
import type { Autopilot } from '../Autopilot.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { Store } from '../Store.js';
import { askToFetch } from './askToFetch.js';
import { say } from './messages.js';

interface Needs {
  readonly stage: Stage;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly autopilot: Autopilot;
  /** `isOpening` has changed. */
  onBusy(): void;
}

/** Brings a user's model or tileset onto the stage, frames it, and takes it away. */
export class GuestDesk {
  private opening: AbortController | null = null;
  private closeQuestion = () => {};

  constructor(private readonly needs: Needs) {
    needs.store.startOf = (view) =>
      isGuestView(view) && this.hasGuest
        ? this.framed({ ...viewState(view), turn: USUAL_TURN }, null)
        : viewState(view);
  }

  get hasGuest(): boolean {
    return this.needs.stage.world.guest !== null;
  }

  /** Whether the first files of a tileset are being read. */
  get isOpening(): boolean {
    return this.opening !== null;
  }

  /** From the guest, in metres. */
  get distance(): number {
    const { guest } = this.needs.stage.world;
    return guest ? Math.max(distanceToGuest(guest, this.needs.store.state), 1) : 1;
  }

  /** The change of state that shows the guest from a distance, at the same size and from the same side. */
  framingAt(distance: number): Partial<State> {
    const { state } = this.needs.store;
    const site = isGuestView(state.view) && this.needs.stage.world.guest?.siteFor(state);
    return {
      ...this.framed({ turn: (site && turnOf(site, state.camera)) || state.turn }, distance),
      turn: state.turn,
    };
  }

  /** Makes a change that moves the guest or alters its size, and goes to where it then is. */
  rearrange(change: () => Partial<State>): void {
    const { store, stage, autopilot } = this.needs;
    const from = { camera: { ...store.state.camera }, fov: store.state.fov };
    const site = store.set(() => this.framed(change(), null)) && stage.world.guest?.siteFor(store.state);
    if (site) autopilot.arriveFrom(from, site.floor);
  }

  async addModel(files: ModelFile[]): Promise<void> {
    const { stage, store } = this.needs;
    const { loadModel } = await import('../../stage/loadModel.js');
    const model = await loadModel(files, stage.renderer);
    this.opening?.abort();
    this.welcome(model, 'model', () => stage.setModel(model));
    for (const note of model.notesIn(metresIn(store.state.unit), store.state.place))
      say(`${model.name}: ${note}`, note.includes('coplanar') ? 'fault' : 'note');
  }

  /** Only for an address that the user has typed, pasted or agreed to. Until it is open the scene stays as it is. */
  async addTiles(origin: TilesOrigin): Promise<void> {
    const { stage, onBusy } = this.needs;
    this.opening?.abort();
    const opening = (this.opening = new AbortController());
    onBusy();
    try {
      const { loadTiles } = await import('../../stage/loadTiles.js');
      const tileset = await loadTiles(origin, stage.renderer, opening.signal);
      this.welcome(tileset, 'tiles', () => stage.setTileset(tileset));
    } catch (error) {
      if (!opening.signal.aborted) say((error as Error).message);
    } finally {
      if (this.opening === opening) this.opening = null;
      onBusy();
    }
  }

  remove(): void {
    const { stage, store } = this.needs;
    const { view } = store.state;
    stage.setModel(null);
    store.set({ ...NO_GUEST, ...viewState(isGuestView(view) ? DEFAULT_VIEW : view) });
  }

  /**
   * After a saved state was opened: drops a guest that it does not name, and asks for one that it does.
   * `address` is the tileset's as the link gave it, which may be with a key.
   */
  follow(what: 'link' | 'picture', address?: string): void {
    const { stage, store } = this.needs;
    const { model, tiles } = store.state;
    this.closeQuestion();
    if (model === (stage.model?.name ?? '') && tiles === (stage.tileset?.name ?? '')) return;
    if (model)
      say(`This ${what} was made with the model "${model}". Drop that file on the page to see it.`, 'note');
    else if (isAddress(tiles))
      this.closeQuestion = askToFetch(what, tiles, address ?? tiles, (agreed) => void this.addTiles(agreed));
    else if (tiles)
      say(
        `This ${what} was made with the tileset "${tiles}". Drop its folder or zip on the page to see it.`,
        'note',
      );
    stage.setModel(null);
    store.set({ model, tiles });
  }

  private welcome(guest: Guest, kind: 'model' | 'tiles', putOnStage: () => void): void {
    const { stage, store, loop } = this.needs;
    const { state } = store;
    // A link or a picture that was waiting for this guest has its own camera and unit.
    const isAwaited = !stage.world.guest && state[kind] === guest.name;
    const usual = VIEWS[state.view];
    const hasCamera = guest.siteFor(state) && formatPose(state.camera) !== formatPose(usual.camera);
    const isUnaimed = isGuestView(state.view) && state.fov === usual.fov && !hasCamera;
    this.closeQuestion();
    putOnStage();
    if (isAwaited && !isUnaimed) store.set({ [kind]: guest.name });
    else
      this.rearrange(() => ({
        ...(!isAwaited && { ...NO_GUEST, sun: VIEWS[kind].sun }),
        [kind]: guest.name,
      }));
    loop.warmAgain();
  }

  private framed(change: Partial<State>, distance: number | null): Partial<State> {
    const { stage, store, loop } = this.needs;
    const { guest } = stage.world;
    if (!guest) return change;
    const state = { ...store.state, ...change };
    const { width, height } = loop.fullPanes[0]?.picture ?? stage.canvas;
    return { ...change, ...framedState(guest, state, width / height, distance) };
  }
}
