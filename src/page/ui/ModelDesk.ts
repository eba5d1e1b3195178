import { USUAL_TURN } from '../../camera/showcase.js';
import { VIEWS } from '../../camera/views.js';
import type { ModelFile } from '../../world/model/readModel.js';
import type { FrameLoop } from '../FrameLoop.js';
import { distanceToModel, framedState } from '../../stage/modelState.js';
import type { Stage } from '../../stage/Stage.js';
import { DEFAULT_VIEW, FIELDS, metresIn, viewState, type State } from '../../stage/state.js';
import type { Store } from '../Store.js';
import { say } from './messages.js';

/** Brings a user's model onto the stage, frames it, and takes it away. */
export class ModelDesk {
  constructor(
    private readonly stage: Stage,
    private readonly store: Store,
    private readonly loop: FrameLoop,
  ) {
    store.startOf = (view) =>
      view === 'model' && stage.model
        ? this.framed({ ...viewState(view), turn: USUAL_TURN }, null)
        : viewState(view);
  }

  get hasModel(): boolean {
    return this.stage.model !== null;
  }

  /** From the model, in metres. */
  get distance(): number {
    const { model } = this.stage;
    return model ? Math.max(distanceToModel(model, this.store.state), 1) : 1;
  }

  /** The change of state that shows the model from a distance, at the same size. */
  framingAt(distance: number): Partial<State> {
    return this.framed({}, distance);
  }

  setUnit(text: string): void {
    const { store } = this;
    store.set(() => this.framed({ unit: FIELDS.unit(text, store.state) }, null));
  }

  async add(files: ModelFile[]): Promise<void> {
    const { stage, store, loop } = this;
    const { loadModel } = await import('../../stage/loadModel.js');
    const model = await loadModel(files, stage.renderer);
    const { state } = store;
    // A link or a picture that was waiting for this model has its own camera and unit.
    const awaited = stage.model?.name !== model.name && state.model === model.name;
    const isUnaimed = state.view === 'model' && state.fov === VIEWS.model.fov;
    stage.setModel(model);
    store.set(() =>
      awaited && !isUnaimed
        ? { model: model.name }
        : this.framed({ model: model.name, ...(!awaited && { unit: '', turn: USUAL_TURN }) }, null),
    );
    loop.warmAgain();
    for (const note of model.notesIn(metresIn(state.unit)))
      say(`${model.name}: ${note}`, note.includes('coplanar') ? 'fault' : 'note');
  }

  remove(): void {
    const { view } = this.store.state;
    this.stage.setModel(null);
    this.store.set({
      model: '',
      unit: '',
      turn: USUAL_TURN,
      ...viewState(view === 'model' ? DEFAULT_VIEW : view),
    });
  }

  /** After a saved state was opened: drops a model that it does not name, and asks for one that it does. */
  follow(what: 'link' | 'picture'): void {
    const { stage, store } = this;
    const { model } = store.state;
    if (model === (stage.model?.name ?? '')) return;
    if (model)
      say(`This ${what} was made with the model "${model}". Drop that file on the page to see it.`, 'note');
    stage.setModel(null);
    store.set({ model });
  }

  private framed(change: Partial<State>, distance: number | null): Partial<State> {
    const { model, canvas } = this.stage;
    if (!model) return change;
    const { width, height } = this.loop.fullPanes[0]?.picture ?? canvas;
    return { ...change, ...framedState(model, { ...this.store.state, ...change }, width / height, distance) };
  }
}
