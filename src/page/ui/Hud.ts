import { VIEWS } from '../../camera/views.js';
import { parseSpec } from '../../depth/spec.js';
import { formatDistance } from '../../precision/units.js';
import type { Stage } from '../../stage/Stage.js';
import type { Store } from '../Store.js';
import type { FrameLoop } from '../FrameLoop.js';
import type { ContentLoader } from '../ContentLoader.js';
import { byId } from './dom.js';

interface Dependencies {
  readonly stage: Stage;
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
    const { store, stage } = this.deps;
    const spec = store.activeStrategy;
    const { format } = parseSpec(spec);
    byId('hud-strategy').textContent =
      `${spec} · ${spec.includes(format) ? '' : `${format}, `}${stage.pathOf(spec)}`;
  }

  private update(): void {
    const { stage, loop, store } = this.deps;
    const { pose } = stage;
    const clearance = stage.flight.clearance(pose);
    const aboveGround =
      clearance < 0.9 * pose.altitude || pose.altitude < 1
        ? ` (${formatDistance(clearance)} above ground)`
        : '';
    byId('hud-altitude').textContent = formatDistance(pose.altitude) + aboveGround;
    byId('hud-lens').textContent =
      formatAngle(stage.view.camera.fov) +
      (stage.view.camera.fov > store.state.fov ? ' (the longest at this range)' : '');
    const near = byId('hud-near');
    near.hidden = (near.previousElementSibling as HTMLElement).hidden =
      store.state.near === VIEWS[store.state.view].near;
    near.textContent =
      formatDistance(stage.view.camera.near) + (store.state.near === 'auto' ? ' (auto)' : '');
    const reduced = loop.scale < 1 ? ` at ${Math.round(100 * loop.scale)}% size` : '';
    byId('hud-frame').textContent = `${loop.frameMs.toFixed(1)} ms${reduced}`;
    this.showProgress();
  }

  private showProgress(): void {
    const { world, tileset } = this.deps.stage;
    const { isOpening } = this.deps.contentLoader;
    const loading = byId('loading');
    const show = (text: string, done: number, left: number) => {
      loading.children[0].textContent = text;
      (loading.children[1] as HTMLProgressElement).value = done / (done + left + 1);
    };
    loading.hidden = world.isSettled && !isOpening;
    if (world.isSettled) this.builtBefore = world.built;
    const built = world.built - this.builtBefore;
    const { loaded = 0, pending = 0 } = tileset ?? {};
    if (isOpening) show('Opening the tileset…', 0, 1);
    else if (pending > 0) show(`Loading tiles: ${loaded} of ${loaded + pending}`, loaded, pending);
    // Each piece may call for finer ones, so more remain than are known of.
    else if (built > 0) show(`Building the world: ${built} pieces`, built, 3 * world.wanted);
  }
}
