import type { PaneDescription } from '../../frame/FrameDescription.js';
import { flightIn } from '../../frame/SceneLayout.js';
import type { State } from '../../state/state.js';
import { VIEWS } from '../../camera/views.js';
import { parseSpec } from '../../../library/lean.js';
import { formatDistance, formatSetting } from '../../../common/units.js';
import type { Engine } from '../../frame/Engine.js';
import type { Store } from '../Store.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { ContentLoader } from '../ContentLoader.js';
import { byId } from './dom.js';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly contentLoader: ContentLoader;
  readonly readouts: (() => void)[];
}

export const formatAngle = (degrees: number) =>
  `${Number(degrees.toPrecision(3)).toLocaleString('en-US', { maximumFractionDigits: 12 })}°`;

/** Altitude, lens, strategy, frame time and loading progress. */
export class Hud {
  /** Pieces built when the world was last complete. */
  private builtBefore = 0;

  constructor(private readonly deps: Dependencies) {
    deps.readouts.push(() => this.update());
    deps.store.onChange(() => this.showStrategy());
  }

  private showStrategy(): void {
    const { store, engine } = this.deps;
    const spec = store.activeStrategy;
    const { format, strategy } = parseSpec(spec);
    // A spec in its shortest form leaves out its default format.
    const unsaid = format === strategy.defaultFormat ? `${format}, ` : '';
    byId('hud-strategy').textContent = `${spec} · ${unsaid}${engine.gpu.pathOf(spec)}`;
  }

  private update(): void {
    const { loop } = this.deps;
    const { panes, state } = loop.description;
    if (panes.length > 0) this.showCamera(panes[this.deps.store.activePane] ?? panes[0], state);
    const reduced = loop.scale < 1 ? ` at ${Math.round(100 * loop.scale)}% size` : '';
    byId('hud-frame').textContent = `${loop.frameMs.toFixed(1)} ms${reduced}`;
    this.showProgress();
  }

  private showCamera({ sceneLayout, range, ownNear }: PaneDescription, state: State): void {
    const { surroundings, liveScene } = this.deps.engine;
    const { pose } = sceneLayout;
    const clearance = flightIn(state, surroundings).clearance(pose);
    const aboveGround =
      clearance < 0.9 * pose.altitude || pose.altitude < 1
        ? ` (${formatDistance(clearance)} above ground)`
        : '';
    byId('hud-altitude').textContent = formatDistance(pose.altitude) + aboveGround;
    const { fov } = liveScene.view.camera;
    byId('hud-lens').textContent =
      formatAngle(fov) + (fov > sceneLayout.fov ? ' (the longest at this range)' : '');
    // A plane is shown only if it is not the view's own.
    const given = { near: ownNear ?? state.near, far: state.far };
    for (const plane of ['near', 'far'] as const) {
      const value = byId(`hud-${plane}`);
      (value.parentElement as HTMLElement).hidden = given[plane] === VIEWS[state.view][plane];
      value.textContent =
        given[plane] === 'auto' ? `${formatDistance(range[plane])} (auto)` : formatSetting(range[plane]);
    }
  }

  private showProgress(): void {
    const { liveScene, world, content } = this.deps.engine;
    const { streamer } = world;
    const { isOpening } = this.deps.contentLoader;
    const loading = byId('loading');
    const show = (text: string, done: number, left: number) => {
      loading.children[0].textContent = text;
      (loading.children[1] as HTMLProgressElement).value = done / (done + left + 1);
    };
    loading.hidden = liveScene.isSettled && !isOpening;
    if (liveScene.isSettled) this.builtBefore = streamer.built;
    const built = streamer.built - this.builtBefore;
    const { loaded = 0, pending = 0 } = content.tileset ?? {};
    if (isOpening) show('Opening the tileset…', 0, 1);
    else if (pending > 0) show(`Loading tiles: ${loaded} of ${loaded + pending}`, loaded, pending);
    // Each piece may call for finer ones, so more remain than are known of.
    else if (built > 0) show(`Building the world: ${built} pieces`, built, 3 * streamer.wanted);
  }
}
