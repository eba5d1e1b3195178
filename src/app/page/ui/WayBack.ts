import { Vector3 } from 'three';
import { projectLandmark } from '../../camera/landmarks.js';
import { rangeToNearestGround } from '../../camera/subject.js';
import { VIEWS } from '../../camera/views.js';
import { formatSetting } from '../../../common/units.js';
import { flightIn, type SceneLayout } from '../../frame/SceneLayout.js';
import type { Engine } from '../../frame/Engine.js';
import { BLUEPRINT_RADIUS } from '../../world/blueprint/radius.js';
import type { Autopilot } from '../Autopilot.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { Store } from '../Store.js';
import { button, byId, element } from './dom.js';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly autopilot: Autopilot;
}

interface Remedy {
  readonly note?: string;
  readonly label: string;
  apply(): void;
}

/** A model that is less than this share of the picture's height is as good as lost. */
const MIN_MODEL_SIZE = 0.02;

/** When the picture has lost its subject, this says why, and has a button that brings the subject back. */
export class WayBack {
  private readonly root = byId('way-back');
  private readonly note = element('p', { className: 'card', role: 'status' });
  private readonly button = Object.assign(
    button('', () => this.apply()),
    { className: 'primary' },
  );
  private remedy: Remedy | null = null;

  constructor(private readonly deps: Dependencies) {
    this.root.append(this.note, this.button);
  }

  /** After each frame. */
  update(): void {
    const { sceneLayout } = this.deps.loop.description.panes[0];
    const remedy = (this.remedy = sceneLayout.scenery.showsPlanet
      ? this.forPlanet(sceneLayout)
      : this.forModel(sceneLayout));
    this.root.hidden = !remedy;
    if (!remedy) return;
    this.note.hidden = !remedy.note;
    if (this.note.textContent !== remedy.note) this.note.textContent = remedy.note ?? '';
    if (this.button.textContent !== remedy.label) this.button.textContent = remedy.label;
  }

  private apply(): void {
    this.remedy?.apply();
    // The button is about to go, and would take the keyboard's place on the page with it.
    this.deps.engine.canvas.focus();
  }

  private forPlanet({ pose, fov }: SceneLayout): Remedy | null {
    const { engine, store, autopilot } = this.deps;
    const { state } = store;
    const flight = flightIn(state, engine.surroundings);
    if (flight.isLost({ camera: pose, fov })) {
      const camera = { ...state.camera, pitch: flight.pitchToPlanet(state.camera) };
      return {
        label: 'Look back at the Earth',
        apply: () => store.jump({ camera }) && autopilot.turnFrom(state),
      };
    }
    const nearest = rangeToNearestGround(pose, fov, flight.clearance(pose));
    if (nearest <= state.far || nearest === Infinity) return null;
    return {
      note: `The far plane, at ${formatSetting(state.far)}, has cut the planet away.`,
      label: 'Move the far plane out',
      apply: () => store.jump({ far: VIEWS['deep-space'].far }),
    };
  }

  private forModel({ pose, fov, placement, scenery, detail }: SceneLayout): Remedy | null {
    const { store } = this.deps;
    const frame = scenery.blueprint ?? placement?.frame;
    if (!frame) return null;
    const radius =
      placement && !scenery.blueprint ? placement.content.radiusIn(placement.unit) : BLUEPRINT_RADIUS;
    const seen = projectLandmark(
      { point: new Vector3().setFromMatrixPosition(frame), radius },
      { camera: pose, fov },
    );
    // A model seldom fills its bounding sphere, so the inner half of that must reach the frame.
    const isInFrame =
      seen !== null &&
      seen.size > MIN_MODEL_SIZE &&
      Math.abs(seen.x) < (0.5 * detail.width) / detail.height + seen.size / 4 &&
      Math.abs(seen.y) < 0.5 + seen.size / 4;
    if (isInFrame) return null;
    return {
      label: 'Back to the model',
      apply() {
        const { camera, fov } = { ...store.state, ...store.startOf(store.state.view) };
        store.jump({ camera, fov });
      },
    };
  }
}
