import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { drawLegend, newCanvas } from '../../compare/sheet.js';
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
      const [first, last] = [Math.ceil(Math.log10(min) - 1e-9), Math.floor(Math.log10(max) + 1e-9)];
      if (last - first < 1) return [min, Math.sqrt(min * max), max];
      const every = Math.ceil((last - first + 1) / most);
      return Array.from({ length: last - first + 1 }, (_, i) => first + i)
        .filter((power) => power % every === 0)
        .map((power) => 10 ** power);
    },
    filter: (_plot, splits) => splits,
    values: (_plot, splits) => splits.map(format),
  };
}

/** The lab lies over the picture, which the lesson may have made smaller than the window. */
export const plotSize = (parent: HTMLElement) => ({
  width: Math.max(parent.clientWidth, 200),
  height: Math.min(Math.max(byId('stage').clientHeight - 480, 170), 300),
});

/** The plot on its dark ground, with a legend under it. */
export function plotPicture(
  plot: uPlot,
  title: string,
  labels: readonly { colour: string; label: string }[],
): HTMLCanvasElement {
  const { canvas } = plot.ctx;
  const size = 12 * devicePixelRatio;
  const picture = newCanvas(canvas.width, canvas.height + 2 * size);
  picture.fillStyle = '#0d1117';
  picture.fillRect(0, 0, picture.canvas.width, picture.canvas.height);
  picture.drawImage(canvas, 0, 0);
  drawLegend(picture, { title, entries: labels }, size);
  return picture.canvas;
}
