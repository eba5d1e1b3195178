import './validLocale.js';
import { Probe } from '../../../library/lean.js';
import type { Engine } from '../../frame/Engine.js';
import { EARLY_Z_STEP } from '../../state/lessonLinks.js';
import type { Store } from '../Store.js';
import type { FrameLoop } from '../FrameLoop.js';
import { button, byId, closeButton, element } from '../ui/dom.js';
import { AdviceTab } from './AdviceTab.js';
import { ChartTab } from './ChartTab.js';
import { EarlyZTab } from './EarlyZTab.js';
import './lab.css';
import type { Tab, LabServices } from './Tab.js';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
  readonly loop: FrameLoop;
  readonly readouts: (() => void)[];
  /** Ends whatever was moving the camera by itself. */
  holdCamera(): void;
}

/** The chart, the probe, the advice and the early-Z sweep. All of it loads when first opened. */
export class Lab implements LabServices {
  private readonly tabs: Tab[];
  private readonly earlyZ: Tab;
  private readonly buttons: HTMLButtonElement[];
  private current: Tab;
  private cachedProbe?: Probe;
  /** Measurements take turns, since each would spoil another's timings. */
  private queue = Promise.resolve();

  constructor(private readonly deps: Dependencies) {
    this.earlyZ = new EarlyZTab(deps, this);
    this.tabs = [new ChartTab(deps, this), new AdviceTab(deps, this), this.earlyZ];
    this.current = this.tabs[0];
    this.buttons = this.tabs.map((tab) =>
      button(tab.name, () => {
        this.current = tab;
        this.update();
      }),
    );
    const close = closeButton(() => deps.store.set({ chart: 'none' }));
    byId('lab').append(
      element('header', { className: 'row' }, ...this.buttons, close),
      ...this.tabs.map((tab) => tab.root),
    );
    deps.store.onChange(() => this.update());
    deps.readouts.push(() => this.update());
    this.update();
  }

  probe(): Probe {
    return (this.cachedProbe ??= new Probe(this.deps.engine.gpu.renderer));
  }

  run(trigger: HTMLButtonElement, status: HTMLElement, task: () => Promise<string>): void {
    // Not `disabled`, which would take the focus away.
    if (trigger.ariaDisabled) return;
    trigger.ariaDisabled = 'true';
    // A step of the lesson may be moving the near plane, and an answer holds for only one.
    this.deps.holdCamera();
    status.textContent = 'Waiting for the other measurement to end…';
    this.queue = this.queue.then(async () => {
      status.textContent = 'Measuring…';
      // The referee is refused on a device whose read-backs cannot be trusted.
      status.textContent = await this.deps.engine
        .referee()
        .then(task)
        .catch((error: Error) => error.message);
      trigger.ariaDisabled = null;
    });
  }

  private update(): void {
    const { store, loop, engine } = this.deps;
    const crosshair = byId('crosshair');
    const lab = byId('lab');
    if (lab.hidden && store.state.chart !== 'none' && store.state.lesson === EARLY_Z_STEP)
      this.current = this.earlyZ;
    lab.hidden = store.state.chart === 'none';
    // It marks a distance on the chart, and means nothing beside the other tabs.
    crosshair.hidden = lab.hidden || !(this.current instanceof ChartTab);
    if (lab.hidden) return;
    const picture = loop.description.panes.at(-1)?.picture;
    if (picture) {
      crosshair.style.left = `calc(${(picture.x + picture.width / 2) / engine.canvas.width} * var(--canvas-width))`;
      crosshair.style.top = `calc(${(picture.y + picture.height / 2) / engine.canvas.height} * var(--canvas-height))`;
    }
    this.tabs.forEach((tab, i) => {
      tab.root.hidden = tab !== this.current;
      this.buttons[i].ariaPressed = String(tab === this.current);
    });
    this.current.update?.();
  }
}
