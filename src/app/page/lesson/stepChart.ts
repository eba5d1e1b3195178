import { lineStyles, type LineStyle } from '../../compare/lineStyles.js';
import { precisionModel, type Range } from '../../../library/lean.js';
import { WIDTH } from '../diagrams/Diagram.js';
import { label, line, polyline, Scale, svg } from '../diagrams/svg.js';
import { element } from '../ui/dom.js';

/** In powers of ten of a metre: what the axes span, and their labels. */
const DISTANCES = { span: [-1, 8.3], labels: { 0: '1 m', 3: '1 km', 6: '1,000 km' } } as const;
const STEPS = { span: [-8, 6], labels: { '-6': '1 µm', '-3': '1 mm', 0: '1 m', 3: '1 km' } } as const;
const SAMPLES_PER_DECADE = 20;

const [LEFT, BOTTOM, HEIGHT] = [40, 150, 166];
const X = new Scale(DISTANCES.span, [LEFT, WIDTH]);
const Y = new Scale(STEPS.span, [BOTTOM, 0]);

const LINE_WIDTH = 2;
/** The distances that are sampled, in powers of ten. */
const POWERS = Array.from(
  { length: Math.round((DISTANCES.span[1] - DISTANCES.span[0]) * SAMPLES_PER_DECADE) },
  (_, i) => DISTANCES.span[0] + i / SAMPLES_PER_DECADE,
);

function stepsOf(spec: string, range: Range): (number | null)[] {
  const model = precisionModel(spec, range);
  return POWERS.map((power) => model.step(10 ** power));
}

function curveOf(steps: readonly (number | null)[], { colour, width, dash }: LineStyle): SVGElement {
  const points: [number, number][] = [];
  POWERS.forEach((power, i) => {
    const step = Math.log10(steps[i] ?? NaN);
    if (step > STEPS.span[0] && step < STEPS.span[1]) points.push([X.at(power), Y.at(step)]);
  });
  const style = { color: colour, 'stroke-width': width, 'stroke-dasharray': dash.join(' ') || 'none' };
  return svg('g', style, polyline('', points));
}

/** Depth step against distance, small enough for a card. The lab has the full chart. */
export function stepChart(specs: readonly string[], ranges: readonly Range[]): HTMLElement {
  const curves = specs.map((spec, pane) => stepsOf(spec, ranges[pane]));
  const styles = lineStyles(specs, LINE_WIDTH, curves);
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
    ...curves.map((steps, i) => curveOf(steps, styles[i])),
  );
  const names = specs.flatMap((spec, i) => {
    const name = element('b', {}, styles[i].dash.length > 0 ? `${spec} (dashed)` : spec);
    name.style.color = styles[i].colour;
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
