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
import type { Tab, Tools } from './Tab.js';

interface Needs {
  readonly stage: Stage;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly readouts: (() => void)[];
}

/** The chart, the probe, the advice and the early-Z sweep. All of it loads when first opened. */
export class Lab implements Tools {
  private readonly tabs: Tab[];
  private readonly buttons: HTMLButtonElement[];
  private current: Tab;
  private heldProbe?: Probe;
  private busy = false;

  constructor(private readonly needs: Needs) {
    this.tabs = [new ChartTab(needs, this), new AdviceTab(needs, this), new EarlyZTab(needs, this)];
    this.current = this.tabs[0];
    this.buttons = this.tabs.map((tab) =>
      button(tab.name, () => {
        this.current = tab;
        this.update();
      }),
    );
    const close = closeButton(() => needs.store.set({ chart: 'none' }));
    byId('lab').append(
      close,
      element('div', { className: 'row' }, ...this.buttons),
      ...this.tabs.map((tab) => tab.root),
    );
    needs.store.onChange(() => this.update());
    needs.readouts.push(() => this.update());
    this.update();
  }

  probe(): Probe {
    return (this.heldProbe ??= new Probe(this.needs.stage.renderer));
  }

  async run(status: HTMLElement, task: () => Promise<string>): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    status.textContent = 'Measuring…';
    status.textContent = await task().catch((error: Error) => error.message);
    this.busy = false;
  }

  private update(): void {
    const { store, loop, stage } = this.needs;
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
