import './validLocale.js';
import { Probe } from '../../depth/Probe.js';
import type { Stage } from '../../stage/Stage.js';
import type { Store } from '../Store.js';
import type { FrameLoop } from '../FrameLoop.js';
import { button, byId, closeButton, element } from '../ui/dom.js';
import { AdviceTab } from './AdviceTab.js';
import { ChartTab } from './ChartTab.js';
import { EarlyZTab } from './EarlyZTab.js';
import './lab.css';
import type { Tab, LabServices } from './Tab.js';

interface Dependencies {
  readonly stage: Stage;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly readouts: (() => void)[];
}

/** The chart, the probe, the advice and the early-Z sweep. All of it loads when first opened. */
export class Lab implements LabServices {
  private readonly tabs: Tab[];
  private readonly buttons: HTMLButtonElement[];
  private current: Tab;
  private cachedProbe?: Probe;
  private busy = false;

  constructor(private readonly deps: Dependencies) {
    this.tabs = [new ChartTab(deps, this), new AdviceTab(deps, this), new EarlyZTab(deps, this)];
    this.current = this.tabs[0];
    this.buttons = this.tabs.map((tab) =>
      button(tab.name, () => {
        this.current = tab;
        this.update();
      }),
    );
    const close = closeButton(() => deps.store.set({ chart: 'none' }));
    byId('lab').append(
      close,
      element('div', { className: 'row' }, ...this.buttons),
      ...this.tabs.map((tab) => tab.root),
    );
    deps.store.onChange(() => this.update());
    deps.readouts.push(() => this.update());
    this.update();
  }

  probe(): Probe {
    return (this.cachedProbe ??= new Probe(this.deps.stage.gpu.renderer));
  }

  async run(status: HTMLElement, task: () => Promise<string>): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    status.textContent = 'Measuring…';
    // The referee is refused on a device whose read-backs cannot be trusted.
    status.textContent = await this.deps.stage
      .referee()
      .then(task)
      .catch((error: Error) => error.message);
    this.busy = false;
  }

  private update(): void {
    const { store, loop, stage } = this.deps;
    const crosshair = byId('crosshair');
    byId('lab').hidden = crosshair.hidden = store.state.chart === 'none';
    if (crosshair.hidden) return;
    const picture = loop.shot.panes.at(-1)?.picture;
    if (picture) {
      crosshair.style.left = `${(100 * (picture.x + picture.width / 2)) / stage.canvas.width}%`;
      crosshair.style.top = `${(100 * (picture.y + picture.height / 2)) / stage.canvas.height}%`;
    }
    this.tabs.forEach((tab, i) => {
      tab.root.hidden = tab !== this.current;
      this.buttons[i].ariaPressed = String(tab === this.current);
    });
    this.current.update?.();
  }
}
