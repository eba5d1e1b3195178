import { precisionModel } from '../../depth/spec.js';
import type { Range } from '../../precision/curves.js';

const [WIDTH, HEIGHT, LEFT, BOTTOM] = [230, 128, 36, 16];
const COLOURS = ['#e69f00', '#56b4e9', '#cc79a7', '#2fbf8f', '#f0e442', '#ffffff'];
/** Powers of ten, in metres, with their labels. */
const DISTANCES = { 0: '1 m', 3: '1 km', 6: '1,000 km' };
const STEPS = { '-6': '1 µm', '-3': '1 mm', 0: '1 m', 3: '1 km' };

const xOf = (power: number) => LEFT + ((WIDTH - LEFT) * (power + 1)) / 9.3;
const yOf = (power: number) => ((HEIGHT - BOTTOM) * (6 - power)) / 14;

function shape(tag: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.textContent = text;
  return node;
}

/** Depth step against distance, small enough for a card. The lab has the full chart. */
export function stepChart(specs: readonly string[], range: Range): SVGElement {
  const chart = shape('svg', {
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    role: 'img',
    'aria-label': `Depth step against distance for ${specs.join(' and ')}`,
  });
  for (const [power, label] of Object.entries(DISTANCES)) {
    const x = xOf(Number(power));
    chart.append(
      shape('path', { d: `M${x} 0V${HEIGHT - BOTTOM}` }),
      shape('text', { x, y: HEIGHT - 3, 'text-anchor': 'middle' }, label),
    );
  }
  for (const [power, label] of Object.entries(STEPS)) {
    const y = yOf(Number(power));
    chart.append(
      shape('path', { d: `M${LEFT} ${y}H${WIDTH}` }),
      shape('text', { x: LEFT - 4, y: y + 3, 'text-anchor': 'end' }, label),
    );
  }
  specs.forEach((spec, i) => {
    const model = precisionModel(spec, range);
    const points = Array.from({ length: 186 }, (_, k) => k / 20 - 1).flatMap((power) => {
      const step = Math.log10(model.step(10 ** power) ?? NaN);
      return step > -8 && step < 6 ? `${xOf(power).toFixed(1)},${yOf(step).toFixed(1)}` : [];
    });
    chart.append(
      shape('polyline', { points: points.join(' '), stroke: COLOURS[i] }),
      shape('text', { x: LEFT + 4, y: 10 + 11 * i, style: `fill: ${COLOURS[i]}` }, `step of ${spec}`),
    );
  });
  return chart;
}
