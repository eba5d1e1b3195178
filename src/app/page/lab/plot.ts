import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import type { LineStyle } from '../../compare/lineStyles.js';
import { logTicks } from '../../compare/logAxes.js';
import { byId } from '../ui/dom.js';

export const AXIS: uPlot.Axis = {
  stroke: '#c3ccd6',
  font: '11px system-ui, sans-serif',
  labelFont: '12px system-ui, sans-serif',
  labelSize: 18,
  grid: { stroke: '#ffffff18', width: 1 },
  ticks: { show: false },
};

/** A logarithmic axis labelled at powers of ten that are at least `spacing` pixels apart. */
export function logAxis(
  label: string,
  format: (value: number) => string,
  size: number,
  spacing: number,
): uPlot.Axis {
  return {
    ...AXIS,
    label,
    size,
    splits(plot, axis, min, max) {
      const most = (axis === 0 ? plot.width - 100 : plot.height - 50) / spacing;
      return logTicks(min, max, most);
    },
    filter: (_plot, splits) => splits,
    values: (_plot, splits) => splits.map(format),
  };
}

/** The lab lies over the picture, which the lesson may have made smaller than the window. */
export const plotSize = (parent: HTMLElement) => ({
  width: Math.max(parent.clientWidth, 200),
  height: Math.min(Math.max(byId('canvas').clientHeight - 480, 170), 300),
});

/** Thin enough for the teeth of a float's saw to stay apart in so small a plot. */
export const LINE_WIDTH = 1.5;

/** uPlot scales widths to the screen's pixels, but not dashes. */
export const strokeOf = ({ colour, width, dash }: LineStyle): uPlot.Series => ({
  stroke: colour,
  width,
  dash: dash.map((length) => length * devicePixelRatio),
});

/** A dashed line gets a dotted marker, since dashes do not show on so small a square. */
export const LEGEND: uPlot.Legend = {
  markers: { dash: (plot, index) => (plot.series[index].dash?.length ? 'dotted' : 'solid') },
};
