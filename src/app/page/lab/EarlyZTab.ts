import { STRATEGY_PATHS } from '../../../library/tools.js';
import uPlot from 'uplot';
import { isSoftware } from '../../../common/isSoftware.js';
import { lineStyles } from '../../compare/lineStyles.js';
import type { Engine } from '../../frame/Engine.js';
import { button, element } from '../ui/dom.js';
import { LAYER_COUNTS, OverdrawTest, SHADER_WEIGHTS } from './OverdrawTest.js';
import { AXIS, LEGEND, LINE_WIDTH, plotSize, strokeOf } from './plot.js';
import { yieldToPage, type Tab, type LabServices } from './Tab.js';

interface Dependencies {
  readonly engine: Engine;
}

type Weight = keyof typeof SHADER_WEIGHTS;
const WEIGHTS = Object.keys(SHADER_WEIGHTS) as Weight[];
const PROMPT =
  'What does gl_FragDepth cost here? This draws full-screen layers front to back under each strategy.';

/** Sweeps overdraw and shader weight on the user's device, and charts the frame times. */
export class EarlyZTab implements Tab {
  readonly name = 'Early-Z';
  readonly root = element('div');
  private readonly status = element('p', { className: 'status', role: 'status' }, PROMPT);
  private readonly holder = element('div');
  private readonly weight = element(
    'select',
    {},
    ...WEIGHTS.map((name) => element('option', { selected: name === 'heavy' }, name)),
  );
  /** Milliseconds by weight, strategy and layer count. */
  private readonly times = new Map<Weight, number[][]>();
  private plot: uPlot | null = null;

  constructor(
    private readonly deps: Dependencies,
    tools: LabServices,
  ) {
    this.weight.onchange = () => this.draw();
    const run = button('Run the sweep', () => tools.run(run, this.status, () => this.sweep()));
    this.root.append(
      element('div', { className: 'row' }, run, element('label', {}, 'shader', this.weight)),
      this.status,
      this.holder,
    );
  }

  /** The window may have changed, or the sweep ended while another tab was shown. */
  update(): void {
    const { plot } = this;
    const size = plotSize(this.holder);
    if (plot && (plot.width !== size.width || plot.height !== size.height)) plot.setSize(size);
  }

  private async sweep(): Promise<string> {
    const { renderer, device } = this.deps.engine.gpu;
    // A software rasteriser would take minutes at the size that a GPU needs to be measurable.
    const [width, height] = isSoftware(device.renderer) ? [320, 180] : [1920, 1080];
    const test = new OverdrawTest(renderer, width, height);
    try {
      for (const weight of WEIGHTS) {
        const rows: number[][] = [];
        for (const strategy of STRATEGY_PATHS) {
          this.status.textContent = `Timing ${strategy} with the ${weight} shader…`;
          await yieldToPage();
          rows.push(LAYER_COUNTS.map((layers) => test.time(strategy, layers, SHADER_WEIGHTS[weight])));
        }
        this.times.set(weight, rows);
      }
    } finally {
      test.dispose();
    }
    this.draw();
    const cost = (weight: Weight, column: number) => {
      const [plain, written] = ['standard', 'fragment-log'].map(
        (name) => this.times.get(weight)?.[STRATEGY_PATHS.indexOf(name)].at(column) ?? NaN,
      );
      return `${(written / plain).toFixed(1)}×`;
    };
    return (
      `At ${width}×${height}, fragment-log takes ${cost('heavy', 0)} the time of standard with one layer. ` +
      `With ${LAYER_COUNTS.at(-1)} it takes ${cost('light', -1)} for a light shader and ${cost('heavy', -1)} for a heavy one.`
    );
  }

  private draw(): void {
    const rows = this.times.get(this.weight.value as Weight);
    if (!rows) return;
    const styles = lineStyles(STRATEGY_PATHS, LINE_WIDTH);
    this.plot?.destroy();
    this.plot = new uPlot(
      {
        ...plotSize(this.holder),
        scales: { x: { time: false }, y: { range: (_, _min, max) => [0, 1.05 * max] } },
        axes: [
          { ...AXIS, label: 'layers', size: 26, splits: LAYER_COUNTS },
          { ...AXIS, label: 'ms per frame' },
        ],
        legend: LEGEND,
        cursor: { y: false, drag: { x: false } },
        series: [
          { label: 'layers' },
          ...STRATEGY_PATHS.map((label, i) => ({
            label,
            ...strokeOf(styles[i]),
            value: (_: uPlot, ms: number | null) => (ms === null ? '–' : `${ms.toFixed(2)} ms`),
          })),
        ],
      },
      [LAYER_COUNTS, ...rows],
      this.holder,
    );
  }
}
