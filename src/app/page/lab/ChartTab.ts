import { formatSpec, parseSpec } from '../../../library/lean.js';
import { rangeOf } from '../../frame/SceneLayout.js';
import type { Engine } from '../../frame/Engine.js';
import type { Store } from '../Store.js';
import { shownStrategies } from '../../state/state.js';
import { writeLink } from '../../state/link.js';
import { encodePng } from '../../state/pngState.js';
import { button, download, element } from '../ui/dom.js';
import { chartData, toCsv, type ChartData, type ChartLine, type Dot } from '../../compare/chartData.js';
import { chartSvg, THEMES } from '../../compare/chartSvg.js';
import { probeDistances } from '../../compare/probeDistances.js';
import { plotSize } from './plot.js';
import { PrecisionChart } from './PrecisionChart.js';
import { svgToCanvas } from './svgToCanvas.js';
import { yieldToPage, type Tab, type LabServices } from './Tab.js';

interface Dependencies {
  readonly engine: Engine;
  readonly store: Store;
}

/** Drawn beside the panes' own strategies, for scale. The legend switches any line off. */
const REFERENCES = ['standard', 'reversed-float', 'fragment-log', 'w-buffer', 'fitted'];

const isSame = (a: ChartLine, b: ChartLine) => a.spec === b.spec && a.near === b.near;

/** The precision chart, with the probe's measurements over it. */
export class ChartTab implements Tab {
  readonly name = 'Chart';
  readonly root = element('div');
  private readonly chart: PrecisionChart;
  private readonly status = element('p', { className: 'status', role: 'status' });
  private readonly relative = element('input', { type: 'checkbox' });
  private readonly bits = element(
    'select',
    {},
    ...[0, ...Array.from({ length: 25 }, (_, i) => i + 8)].map((n) =>
      element('option', { value: String(n) }, n ? String(n) : 'as set'),
    ),
  );
  private readonly c = element('input', { type: 'range', min: '-6', max: '3', step: '0.1', value: '0' });
  private readonly theme = element(
    'select',
    { name: 'theme' },
    ...THEMES.map((name) => element('option', {}, name)),
  );
  private data!: ChartData;
  /** Those of the measured gaps that are on the chart. */
  private dots: Dot[] = [];
  private shownFor = '';
  private conclusion = '';
  private measured: (ChartLine & Omit<Dot, 'label'> & { far: number })[] = [];
  /** In words, the formats that the driver stores as others. */
  private swaps: string[] = [];

  constructor(
    private readonly deps: Dependencies,
    private readonly tools: LabServices,
  ) {
    const { store } = deps;
    const { relative, bits, c } = this;
    const plot = element('div');
    this.chart = new PrecisionChart(plot);
    relative.onchange = () => store.set({ chart: relative.checked ? 'relative' : 'absolute' });
    bits.onchange = () => store.edit('bits', bits.value);
    c.oninput = () => store.setStrategy(this.withC(Number((10 ** c.valueAsNumber).toPrecision(2))));
    const probe = button('Probe this GPU', () => {
      this.status.hidden = false;
      tools.run(probe, this.status, () => this.probe());
    });
    const controls = element(
      'div',
      { className: 'row' },
      element('label', {}, relative, 'relative'),
      element('label', {}, 'bits', bits),
      element(
        'label',
        { title: 'Kemen’s constant. Moving it gives the current pane a log curve that has one.' },
        'C',
        c,
      ),
      probe,
      element('label', { title: 'The ground of the saved figure' }, 'save on', this.theme),
      button('SVG', () => download('planet-depth-precision.svg', this.figure(), 'image/svg+xml')),
      button('PNG', () => void this.savePng()),
      button('CSV', () =>
        download('planet-depth-precision.csv', toCsv(this.data, relative.checked), 'text/csv'),
      ),
    );
    this.root.append(plot, controls, this.status);
  }

  update(): void {
    const { state, activeStrategy } = this.deps.store;
    const { chart } = state;
    const { far } = state;
    const curves = this.curves();
    const rows = this.measured.filter(
      (row) => row.far === far && !state.bits && curves.some((curve) => isSame(curve, row)),
    );
    // The conclusion is about the dots, and goes with them.
    this.status.hidden = rows.length === 0 && this.status.textContent === this.conclusion;
    const key = JSON.stringify([curves, far, chart, state.bits, rows.length, plotSize(this.root)]);
    if (key !== this.shownFor) {
      this.shownFor = key;
      this.relative.checked = chart === 'relative';
      this.bits.value = String(state.bits);
      if (document.activeElement !== this.c)
        this.c.valueAsNumber = Math.log10(Number(parseSpec(activeStrategy).options.c ?? 1));
      this.data = chartData(
        curves,
        { far, bits: state.bits || undefined },
        rows.map((row) => row.distance),
      );
      this.dots = this.data.series.flatMap((series) =>
        rows.filter((row) => isSame(series, row)).map((row) => ({ ...row, label: series.label })),
      );
      this.chart.show(this.data, this.dots, chart === 'relative');
    }
    this.chart.setMark(this.deps.engine.liveScene.picker.distanceAt(0, 0));
  }

  /** Each pane's strategy, with that pane's near. */
  private curves(): ChartLine[] {
    const { state } = this.deps.store;
    const nearOf = (pane: number) => rangeOf(state, this.deps.engine.surroundings, pane).near;
    const panes = shownStrategies(state).map((spec, pane) => ({ spec, near: nearOf(pane) }));
    const references = state.layout === 'single' ? REFERENCES.map((spec) => ({ spec, near: nearOf(0) })) : [];
    return [...references, ...panes].filter(
      (curve, i, all) => all.findIndex((each) => isSame(each, curve)) === i,
    );
  }

  private withC(c: number): string {
    const spec = parseSpec(this.deps.store.activeStrategy);
    const base = spec.strategy.options.c ? spec : parseSpec('fragment-log');
    return formatSpec({
      ...base,
      options: { ...base.options, curve: base.options.curve === 'ysaneya' ? 'ysaneya' : 'kemen', c },
    });
  }

  private async probe(): Promise<string> {
    const { store } = this.deps;
    // The GPU has only its real formats.
    store.set({ bits: 0 });
    const { far } = store.state;
    const probe = this.tools.probe();
    this.measured = [];
    this.swaps = probe.formats().flatMap(({ honoured, message }) => (honoured ? [] : message));
    for (const { spec, near } of this.curves()) {
      this.status.textContent = `Probing ${spec}…`;
      await yieldToPage();
      for (const distance of probeDistances({ near, far }))
        this.measured.push({
          spec,
          near,
          far,
          distance,
          gap: probe.measure(spec, { near, far }, distance).measured,
        });
      this.update();
    }
    const formats =
      this.swaps.length > 0 ? `Note: ${this.swaps.join('; ')}.` : 'It stores every format as asked.';
    this.conclusion = `Dots are the smallest gap that always sorted correctly on ${this.deps.engine.gpu.device.renderer}. ${formats}`;
    return this.conclusion;
  }

  /** The figure that `precision --chart` writes, of the lines that are switched on. */
  private figure(): string {
    const series = this.data.series.filter(({ label }) => this.chart.isSwitchedOn(label));
    return chartSvg(
      { ...this.data, series },
      {
        theme: THEMES[this.theme.selectedIndex],
        isRelative: this.relative.checked,
        measured: { dots: this.dots, renderer: this.deps.engine.gpu.device.renderer, swaps: this.swaps },
      },
    );
  }

  private async savePng(): Promise<void> {
    const link = writeLink(this.deps.store.state);
    download('planet-depth-precision.png', encodePng(await svgToCanvas(this.figure()), link), 'image/png');
  }
}
