import { precisionModel } from '../../depth/spec.js';
import type { Range } from '../../precision/curves.js';
import { WIDTH } from '../diagrams/Diagram.js';
import { label, line, polyline, Scale, svg } from '../diagrams/svg.js';
import { LINE_COLOURS } from '../lab/colours.js';
import { element } from '../ui/dom.js';

/** In powers of ten of a metre: what the axes span, and their labels. */
const DISTANCES = { span: [-1, 8.3], labels: { 0: '1 m', 3: '1 km', 6: '1,000 km' } } as const;
const STEPS = { span: [-8, 6], labels: { '-6': '1 µm', '-3': '1 mm', 0: '1 m', 3: '1 km' } } as const;
const SAMPLES_PER_DECADE = 20;

const [LEFT, BOTTOM, HEIGHT] = [40, 150, 166];
const X = new Scale(DISTANCES.span, [LEFT, WIDTH]);
const Y = new Scale(STEPS.span, [BOTTOM, 0]);

function curveOf(spec: string, range: Range, colour: string): SVGElement {
  const model = precisionModel(spec, range);
  const points: [number, number][] = [];
  for (let power: number = DISTANCES.span[0]; power < DISTANCES.span[1]; power += 1 / SAMPLES_PER_DECADE) {
    const step = Math.log10(model.step(10 ** power) ?? NaN);
    if (step > STEPS.span[0] && step < STEPS.span[1]) points.push([X.at(power), Y.at(step)]);
  }
  return svg('g', { color: colour, 'stroke-width': 2 }, polyline('', points));
}

/** Depth step against distance, small enough for a card. The lab has the full chart. */
export function stepChart(specs: readonly string[], range: Range): HTMLElement {
  const chart = svg(
    'svg',
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: 'img',
      'aria-label': `Depth step against distance for ${specs.join(' and ')}`,
    },
    ...Object.entries(DISTANCES.labels).flatMap(([power, text]) => {
      const x = X.at(Number(power));
      return [line('guide', x, 0, x, BOTTOM), label('', x, HEIGHT - 3, text, 'middle')];
    }),
    ...Object.entries(STEPS.labels).flatMap(([power, text]) => {
      const y = Y.at(Number(power));
      return [line('guide', LEFT, y, WIDTH, y), label('', LEFT - 4, y + 3, text, 'end')];
    }),
    ...specs.map((spec, i) => curveOf(spec, range, LINE_COLOURS[i])),
  );
  const names = specs.flatMap((spec, i) => {
    const name = element('b', {}, spec);
    name.style.color = LINE_COLOURS[i];
    return i === 0 ? [name] : [' and ', name];
  });
  const caption = element(
    'figcaption',
    {},
    'The step from one value to the next, by distance, under ',
    ...names,
    '.',
  );
  return element('figure', { className: 'diagram' }, chart, caption);
}
