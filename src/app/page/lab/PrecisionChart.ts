import uPlot from 'uplot';
import { formatRelativeStep, type ChartData, type Dot } from '../../compare/chartData.js';
import { lineStyles } from '../../compare/lineStyles.js';
import { stepAxisEnds } from '../../compare/logAxes.js';
import { formatDistance } from '../../../common/units.js';
import { LEGEND, LINE_WIDTH, logAxis, plotSize, strokeOf } from './plot.js';

/** Step against distance, log-log: lines for the model, dots for the probe, and a mark at one distance. */
export class PrecisionChart {
  private plot: uPlot | null = null;
  private mark = Infinity;
  /** The labels that the user has switched off in the legend. They stay off when the chart is drawn again. */
  private readonly switchedOff = new Set<string>();

  constructor(private readonly parent: HTMLElement) {}

  show({ distances, series }: ChartData, measured: readonly Dot[], relative: boolean): void {
    const scaled = (steps: (number | null)[]) =>
      steps.map((step, i) => (step && relative ? step / distances[i] : step));
    const format = relative ? formatRelativeStep : formatDistance;
    const styles = lineStyles(
      series.map(({ spec }) => spec),
      LINE_WIDTH,
      series.map(({ steps }) => scaled(steps)),
    );
    const value = (_: uPlot, step: number | null) => (step === null ? '–' : format(step));
    const probed = series.flatMap(({ label }, i) => {
      const rows = measured.filter((dot) => dot.label === label);
      return rows.length
        ? [
            {
              i,
              gaps: distances.map((distance) => rows.find((row) => row.distance === distance)?.gap ?? null),
            },
          ]
        : [];
    });
    // uPlot's series are the distances, then the lines, then the dots of those that were probed.
    const onSwitched = (plot: uPlot, index: number | null, { show }: uPlot.Series) => {
      const line = (index ?? 0) - 1;
      if (!series[line] || show === undefined) return;
      if (show) this.switchedOff.delete(series[line].label);
      else this.switchedOff.add(series[line].label);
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
          y: { distr: 3, range: (_, min, max) => stepAxisEnds(min ?? 1, max ?? 1, relative) },
        },
        axes: [
          logAxis('distance', formatDistance, 26, 75),
          logAxis(relative ? 'step / distance' : 'depth step', format, 72, 22),
        ],
        legend: LEGEND,
        cursor: { y: false, drag: { x: false } },
        series: [
          {
            label: 'at',
            value: (_, distance) => (distance === null ? 'point to read' : formatDistance(distance)),
          },
          ...series.map(({ label }, i) => ({
            label,
            show: !this.switchedOff.has(label),
            ...strokeOf(styles[i]),
            value,
            points: { show: false },
          })),
          ...probed.map(({ i }) => ({
            class: 'probed',
            show: !this.switchedOff.has(series[i].label),
            stroke: styles[i].colour,
            paths: () => null,
            points: { show: true, size: 8, fill: styles[i].colour, stroke: '#0d1117' },
          })),
        ],
        hooks: { draw: [(plot) => this.drawMark(plot)], setSeries: [onSwitched] },
      },
      [distances, ...series.map(({ steps }) => scaled(steps)), ...probed.map(({ gaps }) => scaled(gaps))],
      this.parent,
    );
  }

  isSwitchedOn(label: string): boolean {
    return !this.switchedOff.has(label);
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
