import { formatDistance, formatSetting } from '../../common/units.js';
import { formatRelativeStep, type ChartData, type Dot } from './chartData.js';
import { lineStyles, type LineStyle } from './lineStyles.js';
import { logTicks, stepAxisEnds } from './logAxes.js';
import { FONT, PAPER } from './sheet.js';

export const THEMES = ['light', 'dark'] as const;
export type Theme = (typeof THEMES)[number];

const INKS: Record<Theme, Record<'ground' | 'ink' | 'faint' | 'grid', string>> = {
  light: { ground: '#ffffff', ink: '#1b222b', faint: '#56616e', grid: '#e2e6ea' },
  dark: { ground: PAPER, ink: '#e6ebf1', faint: '#a3afbd', grid: '#262d36' },
};

/** With the usual specs the figure is about 16:9, as a slide is. The margins hold the title and the axes' labels. */
const PLOT = { left: 112, top: 84, width: 640, height: 390, below: 66 };
/** Sizes of type that can be read on a slide. */
const TYPE = { title: 22, text: 15, small: 13 };
/** Nothing here can measure text. This is the mean width of a letter in a wide typeface, as a share of its size. */
const LETTER_WIDTH = 0.62;
/** An entry is a piece of its line, and two rows of text. */
const LEGEND = { left: PLOT.left + PLOT.width + 24, swatch: 34, indent: 44, row: 44 };
const MARGIN = 20;
const LINE_WIDTH = 2;
const DOT_RADIUS = 4.5;
/** As many as leave room for labels such as `100,000 km`. */
const MAX_TICKS = { across: 6, up: 10 };

export interface FigureOptions {
  readonly theme: Theme;
  /** Draw each step as a share of its distance. */
  readonly isRelative?: boolean;
  /** `swaps` tells of each format that the driver stores as another, whose dots then lie off their line. */
  readonly measured?: {
    readonly dots: readonly Dot[];
    readonly renderer: string;
    readonly swaps: readonly string[];
  };
}

type Attributes = Record<string, string | number>;

const escape = (text: string) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** A tenth of a pixel is finer than a slide shows. */
const rounded = (pixels: number) => Number(pixels.toFixed(1));

/** `inner` is markup. */
function tag(name: string, attributes: Attributes, inner = ''): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? rounded(value) : escape(value)}"`,
  );
  return `<${name}${pairs.join('')}>${inner}</${name}>`;
}

const text = (words: string, x: number, y: number, size: number, fill: string, more: Attributes = {}) =>
  tag('text', { x, y, 'font-size': size, fill, ...more }, escape(words));

const stroke = (d: string, { colour, width, dash }: LineStyle) =>
  tag('path', {
    d,
    fill: 'none',
    stroke: colour,
    'stroke-width': width,
    'stroke-linejoin': 'round',
    ...(dash.length > 0 && { 'stroke-dasharray': dash.join(' ') }),
  });

const shareAlong = (value: number, [min, max]: readonly number[]) =>
  Math.log(value / min) / Math.log(max / min);

function planesOf({ near, far }: ChartData): string {
  if (near === null) return `Far ${formatSetting(far)}`;
  return `Near ${near === 'auto' ? 'auto, looking straight down' : formatSetting(near)}, far ${formatSetting(far)}`;
}

/** Depth step against distance, log-log, as an SVG file. It needs no browser. */
export const chartSvg = (data: ChartData, options: FigureOptions) => new Figure(data, options).svg();

class Figure {
  private readonly inks: (typeof INKS)[Theme];
  /** For each series, what is drawn at each distance. */
  private readonly curves: (number | null)[][];
  private readonly styles: LineStyle[];
  private readonly dots: { distance: number; value: number; colour: string }[];
  private readonly across: readonly [number, number];
  private readonly up: readonly [number, number];

  constructor(
    private readonly data: ChartData,
    private readonly options: FigureOptions,
  ) {
    const { distances, series } = data;
    const { theme, isRelative = false, measured } = options;
    const scaled = (step: number, distance: number) => (isRelative ? step / distance : step);
    const specs = series.map(({ spec }) => spec);
    this.inks = INKS[theme];
    this.curves = series.map(({ steps }) => steps.map((step, i) => step && scaled(step, distances[i])));
    this.styles = lineStyles(specs, LINE_WIDTH, this.curves);
    this.dots = (measured?.dots ?? []).flatMap(({ label, distance, gap }) => {
      const style = this.styles[series.findIndex((each) => each.label === label)];
      return style && gap ? [{ distance, value: scaled(gap, distance), colour: style.colour }] : [];
    });
    const values = [...this.curves.flat(), ...this.dots.map(({ value }) => value)]
      .filter((value) => value !== null)
      .sort((a, b) => a - b);
    this.across = [distances[0], distances[distances.length - 1]];
    this.up = stepAxisEnds(values[0] ?? 1, values.at(-1) ?? 1, isRelative);
  }

  svg(): string {
    const { inks } = this;
    const { series } = this.data;
    const title = 'Depth step against distance';
    const planes = `${planesOf(this.data)}. Lower is finer.`;
    const notes = this.notes();
    const widthOf = (words: string, size: number) => words.length * size * LETTER_WIDTH;
    const legendWidth = Math.max(
      0,
      ...series.flatMap(({ label, format }) => [widthOf(label, TYPE.text), widthOf(format, TYPE.small)]),
    );
    const width = Math.ceil(
      MARGIN +
        Math.max(
          LEGEND.left + LEGEND.indent + legendWidth,
          ...notes.map((note) => MARGIN + widthOf(note, TYPE.small)),
        ),
    );
    const bottom = PLOT.top + Math.max(PLOT.height + PLOT.below, LEGEND.row * series.length);
    const height = bottom + MARGIN * notes.length;
    const frame = { x: PLOT.left, y: PLOT.top, width: PLOT.width, height: PLOT.height };
    const parts = [
      tag('title', {}, escape(`${title}. ${planes}`)),
      tag('rect', { width, height, fill: inks.ground }),
      text(title, MARGIN, 36, TYPE.title, inks.ink, { 'font-weight': 600 }),
      text(planes, MARGIN, 60, TYPE.text, inks.faint),
      ...this.axes(),
      tag('rect', { ...frame, fill: 'none', stroke: inks.faint }),
      // An inner svg clips, and needs no id that could clash with another figure's in the same page.
      tag('svg', { ...frame, viewBox: Object.values(frame).join(' ') }, this.lines().join('\n')),
      ...this.dots
        .filter(({ value }) => value <= this.up[1])
        .map(({ distance, value, colour }) =>
          tag('circle', {
            cx: this.x(distance),
            cy: this.y(value),
            r: DOT_RADIUS,
            fill: colour,
            stroke: inks.ground,
          }),
        ),
      ...this.legend(),
      ...notes.map((note, row) => text(note, MARGIN, bottom + 4 + MARGIN * row, TYPE.small, inks.faint)),
    ];
    const root = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}` };
    return `${tag('svg', { ...root, role: 'img', 'font-family': FONT }, `\n${parts.join('\n')}\n`)}\n`;
  }

  private x(distance: number): number {
    return PLOT.left + PLOT.width * shareAlong(distance, this.across);
  }

  private y(value: number): number {
    return PLOT.top + PLOT.height * (1 - shareAlong(value, this.up));
  }

  private notes(): string[] {
    const { measured } = this.options;
    if (!measured || this.dots.length === 0) return [];
    return [
      `Dots: the smallest gap measured on ${measured.renderer}`,
      ...measured.swaps.map((swap) => `Note: ${swap}.`),
    ];
  }

  private axes(): string[] {
    const { ink, faint, grid } = this.inks;
    const { isRelative } = this.options;
    const { left, top, width, height } = PLOT;
    const format = isRelative
      ? formatRelativeStep
      : (step: number) => formatDistance(step).replace('.0e', 'e');
    const [middle, end] = [{ 'text-anchor': 'middle' }, { 'text-anchor': 'end' }];
    return [
      ...logTicks(...this.across, MAX_TICKS.across).flatMap((distance) => [
        tag('path', { d: `M${rounded(this.x(distance))} ${top}v${height}`, stroke: grid }),
        text(formatDistance(distance), this.x(distance), top + height + 22, TYPE.small, ink, middle),
      ]),
      ...logTicks(...this.up, MAX_TICKS.up).flatMap((value) => [
        tag('path', { d: `M${left} ${rounded(this.y(value))}h${width}`, stroke: grid }),
        text(format(value), left - 8, this.y(value) + 4, TYPE.small, ink, end),
      ]),
      text('distance', left + width / 2, top + height + 48, TYPE.text, faint, middle),
      text(isRelative ? 'step / distance' : 'depth step', -(top + height / 2), 26, TYPE.text, faint, {
        ...middle,
        transform: 'rotate(-90)',
      }),
    ];
  }

  /** A line breaks where no step is left. */
  private lines(): string[] {
    const { distances } = this.data;
    return this.curves.map((curve, i) => {
      const moves = curve.map((value, at) =>
        value
          ? `${curve[at - 1] ? 'L' : 'M'}${rounded(this.x(distances[at]))} ${rounded(this.y(value))}`
          : '',
      );
      return stroke(moves.join(''), this.styles[i]);
    });
  }

  /** In the order in which the curves end, from the top, so that it can be read without telling colours apart. */
  private legend(): string[] {
    const { ink, faint } = this.inks;
    const { left, swatch, indent, row } = LEGEND;
    const entries = this.data.series.map(({ label, format }, i) => ({
      label,
      format,
      style: this.styles[i],
      end: Math.round(this.y(this.curves[i].findLast(Boolean) ?? this.up[1])),
    }));
    return entries
      .sort((a, b) => a.end - b.end)
      .flatMap(({ label, format, style }, place) => {
        const y = PLOT.top + row * place + TYPE.text;
        return [
          stroke(`M${left} ${y - 5}h${swatch}`, style),
          text(label, left + indent, y, TYPE.text, ink),
          text(format, left + indent, y + 17, TYPE.small, faint),
        ];
      });
  }
}
