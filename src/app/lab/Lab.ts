import './validLocale.js';
import { Probe } from '../../depth/Probe.js';
import type { App } from '../App.js';
import { button, byId, closeButton, element } from '../ui/dom.js';
import { AdviceTab } from './AdviceTab.js';
import { ChartTab } from './ChartTab.js';
import { EarlyZTab } from './EarlyZTab.js';
import './lab.css';
import type { Tab, Tools } from './Tab.js';

/** The chart, the probe, the advice and the early-Z sweep. All of it loads when first opened. */
export class Lab implements Tools {
  private readonly tabs: Tab[];
  private readonly buttons: HTMLButtonElement[];
  private current: Tab;
  private heldProbe?: Probe;
  private busy = false;

  constructor(private readonly app: App) {
    this.tabs = [new ChartTab(app, this), new AdviceTab(app, this), new EarlyZTab(app, this)];
    this.current = this.tabs[0];
    this.buttons = this.tabs.map((tab) =>
      button(tab.name, () => {
        this.current = tab;
        this.update();
      }),
    );
    const close = closeButton(() => app.store.set({ chart: 'none' }));
    byId('lab').append(
      close,
      element('div', { className: 'row' }, ...this.buttons),
      ...this.tabs.map((tab) => tab.root),
    );
    app.store.onChange(() => this.update());
    app.readouts.push(() => this.update());
    this.update();
  }

  probe(): Probe {
    return (this.heldProbe ??= new Probe(this.app.stage.renderer));
  }

  async run(status: HTMLElement, task: () => Promise<string>): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    status.textContent = 'Measuring…';
    status.textContent = await task().catch((error: Error) => error.message);
    this.busy = false;
  }

  private update(): void {
    const { store, loop, stage } = this.app;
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
