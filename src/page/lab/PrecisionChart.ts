import uPlot from 'uplot';
import type { ProbeRow } from '../../depth/Probe.js';
import { formatDistance } from '../../precision/units.js';
import type { ChartData } from './chartData.js';
import { LINE_COLOURS } from './colours.js';
import { logAxis, plotSize } from './plot.js';

/** Step against distance, log-log: lines for the model, dots for the probe, and a mark at one distance. */
export class PrecisionChart {
  plot: uPlot | null = null;
  private mark = Infinity;
  /** The specs that the user has switched off in the legend. They stay off when the chart is drawn again. */
  private readonly switchedOff = new Set<string>();

  constructor(private readonly parent: HTMLElement) {}

  show({ distances, series }: ChartData, measured: readonly ProbeRow[], relative: boolean): void {
    const scaled = (steps: (number | null)[]) =>
      steps.map((step, i) => (step && relative ? step / distances[i] : step));
    const format = relative ? (share: number) => share.toExponential(1).replace('.0', '') : formatDistance;
    const value = (_: uPlot, step: number | null) => (step === null ? '–' : format(step));
    const probed = series.flatMap(({ spec }, i) => {
      const rows = measured.filter((row) => row.strategy === spec);
      return rows.length
        ? [
            {
              i,
              gaps: distances.map(
                (distance) => rows.find((row) => row.distance === distance)?.measured ?? null,
              ),
            },
          ]
        : [];
    });
    const wholeDecades = (_: uPlot, min: number | null, max: number | null): uPlot.Range.MinMax => [
      10 ** Math.floor(Math.log10(min ?? 1) - 0.01),
      // A step larger than its distance says nothing more, and would flatten the float saw-tooth.
      10 ** Math.ceil(Math.log10(Math.min(max ?? 1, relative && (min ?? 0) < 0.1 ? 0.9 : Infinity)) + 0.01),
    ];
    // uPlot's series are the distances, then the lines, then the dots of those that were probed.
    const onSwitched = (plot: uPlot, index: number | null, { show }: uPlot.Series) => {
      const line = (index ?? 0) - 1;
      if (!series[line] || show === undefined) return;
      if (show) this.switchedOff.delete(series[line].spec);
      else this.switchedOff.add(series[line].spec);
      const dots = probed.findIndex(({ i }) => i === line);
      if (dots >= 0) plot.setSeries(1 + series.length + dots, { show });
    };
    this.plot?.destroy();
    this.plot = new uPlot(
      {
        ...plotSize(this.parent),
        padding: [10, 30, 0, 0],
        scales: {
          x: { time: false, distr: 3, range: (_, min, max) => [min, max] },
          y: { distr: 3, range: wholeDecades },
        },
        axes: [
          logAxis('distance', formatDistance, 26, 75),
          logAxis(relative ? 'step / distance' : 'depth step', format, 72, 22),
        ],
        cursor: { y: false, drag: { x: false } },
        series: [
          {
            label: 'at',
            value: (_, distance) => (distance === null ? 'point to read' : formatDistance(distance)),
          },
          ...series.map(({ spec }, i) => ({
            label: spec,
            show: !this.switchedOff.has(spec),
            stroke: LINE_COLOURS[i],
            width: 1.5,
            value,
            points: { show: false },
          })),
          ...probed.map(({ i }) => ({
            class: 'probed',
            show: !this.switchedOff.has(series[i].spec),
            stroke: LINE_COLOURS[i],
            paths: () => null,
            points: { show: true, size: 8, fill: LINE_COLOURS[i], stroke: '#0d1117' },
          })),
        ],
        hooks: { draw: [(plot) => this.drawMark(plot)], setSeries: [onSwitched] },
      },
      [distances, ...series.map(({ steps }) => scaled(steps)), ...probed.map(({ gaps }) => scaled(gaps))],
      this.parent,
    );
  }

  setMark(distance: number): void {
    if (distance === this.mark) return;
    this.mark = distance;
    this.plot?.redraw(false);
  }

  private drawMark(plot: uPlot): void {
    const { ctx, bbox } = plot;
    const x = plot.valToPos(this.mark, 'x', true);
    if (!(x >= bbox.left && x <= bbox.left + bbox.width)) return;
    const onLeft = x > bbox.left + bbox.width / 2;
    ctx.save();
    ctx.fillStyle = '#ffffffb0';
    ctx.fillRect(x, bbox.top, devicePixelRatio, bbox.height);
    ctx.font = `${11 * devicePixelRatio}px system-ui, sans-serif`;
    ctx.textAlign = onLeft ? 'right' : 'left';
    ctx.textBaseline = 'top';
    ctx.fillText(`crosshair: ${formatDistance(this.mark)}`, x + (onLeft ? -5 : 5), bbox.top + 2);
    ctx.restore();
  }
}
