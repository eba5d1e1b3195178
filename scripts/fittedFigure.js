// The worked example of docs/fitted.md as SVG. Its depths come from the strategy's own plan.
import { loadSource } from './loadSource.js';

const { Piecewise } = await loadSource('library/precision/Piecewise.ts');
const { SlicePlan } = await loadSource('library/precision/SlicePlan.ts');

const RANGE = { near: 0.1, far: 1e9 };
const SUBJECT = { near: 9e7, far: 9e7 + 500 };

/** Positive floats are in the order of their bits. */
const bitsOf = (value) => new Uint32Array(Float32Array.of(value).buffer)[0];

function panel(left, name, colour, [front, back], note) {
  const [x0, x1, x2, x3] = [50, 140, 290, 380].map((x) => left + x);
  const [top, base] = [70, 250];
  const y = base - ((base - top) * back) / front;
  const text = (x, at, words, more = '') => `<text x="${x}" y="${at}" ${more}>${words}</text>`;
  const middle = (x1 + x2) / 2;
  const count = (bitsOf(front) - bitsOf(back)).toLocaleString('en');
  return [
    `<rect x="${x1}" y="50" width="${x2 - x1}" height="${base - 50}" fill="#eef1f5"/>`,
    `<path d="M${x0} 50V${base}H${x3}" fill="none" stroke="#888"/>`,
    `<path d="M${x0} ${top}H${x1}L${x2} ${y.toFixed(1)}H${x3}" fill="none" stroke="${colour}" stroke-width="3"/>`,
    text(middle, 30, name, 'font-size="17" font-weight="bold"'),
    text(x0 - 22, top + 5, 'd'),
    text(x0 - 22, (top + base) / 2 + 5, 'd / 2'),
    text(x0 - 22, base + 5, '0'),
    text(middle, 205, `${count} floats`, 'font-weight="bold"'),
    text(middle, 228, note),
    text(x1, base + 20, '90,000 km'),
    text(x2, base + 20, '+ 500 m'),
    text(
      middle,
      base + 45,
      'stored depth against distance; the subject is shaded',
      'fill="#555" font-size="13"',
    ),
  ].join('\n');
}

export function fittedFigure() {
  const [plan, curve] = [new SlicePlan(), new Piecewise()];
  plan.begin(RANGE, true);
  plan.add(SUBJECT.near, SUBJECT.far);
  plan.finish(curve);
  const reversed = [SUBJECT.near, SUBJECT.far].map((distance) => RANGE.near / distance);
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 820 310" width="820" font-family="sans-serif" font-size="14" text-anchor="middle">
<rect width="820" height="310" fill="#fff"/>
${panel(0, 'reversed-float', '#0072b2', reversed, 'depth barely changes')}
${panel(410, 'fitted', '#009e73', [curve.depth(1), curve.depth(2)], 'depth is halved')}
</svg>
`;
}
