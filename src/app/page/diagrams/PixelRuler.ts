import { smoothstep } from '../../../common/maths.js';
import { codesOf } from './codes.js';
import type { PrecisionModel } from '../../../library/lean.js';
import { Ticks } from './Ticks.js';
import { formatDistance } from '../../../common/units.js';
import { MIN_GAP } from '../../truth/types.js';
import { element, prefersReducedMotion } from '../ui/dom.js';
import { Diagram, WIDTH } from './Diagram.js';
import { box, label, line, Scale } from './svg.js';

export interface PixelSurfaces {
  readonly names: readonly [front: string, back: string | null];
  /** Along the view axis, in metres. The gap is infinite if nothing lies behind. */
  readonly distance: number;
  readonly gap: number;
  /** Each pane's strategy, with the curve and format that it really has in this frame. */
  readonly panes: readonly { readonly spec: string; readonly model: PrecisionModel }[];
}

const [LEFT, RIGHT] = [4, WIDTH - 4];
const FIRST_ROW = 16;
const ROW = { band: 14, bandEnd: 32, height: 36 };
/** Fully zoomed in, the ruler is this many gaps wide; or with one surface, this many of the finest steps. */
const CLOSEST = { gaps: 3, steps: 8 };
const ZOOM_MS = 1100;
/** What fits beside a surface. */
const LONGEST_NAME = 17;

/** The ruler around one pixel's two real surfaces, with the real ticks of each pane. It zooms in from the eye. */
export class PixelRuler extends Diagram {
  private readonly rows;
  private readonly gap: number | null;
  /** 0 shows the whole line of sight, and 1 just the two surfaces. */
  private readonly zoom = element('input', { type: 'range', min: '0', max: '1', step: '0.01', value: '1' });

  constructor(private readonly pixel: PixelSurfaces) {
    super('The depth values around this pixel’s surfaces');
    this.rows = pixel.panes.map(({ spec, model }) => ({
      spec,
      ticks: new Ticks(model.curve, codesOf(model.storage)),
      step: model.step(pixel.distance),
    }));
    this.gap = pixel.names[1] !== null && pixel.gap < Infinity ? pixel.gap : null;
    this.zoom.addEventListener('input', () => {
      this.isTouched = true;
      this.redraw();
    });
    this.root.firstChild?.after(element('label', { className: 'zoom' }, 'Zoom', this.zoom));
    if (prefersReducedMotion()) this.redraw();
    else this.zoomIn(performance.now());
  }

  protected draw() {
    const { distance, names } = this.pixel;
    const { gap, rows } = this;
    const middle = distance + (gap ?? 0) / 2;
    const finest = Math.min(...rows.map(({ step }) => step ?? distance));
    const narrowest = gap !== null && gap > MIN_GAP * distance ? CLOSEST.gaps * gap : CLOSEST.steps * finest;
    const widest = Math.max(2 * middle, narrowest);
    const width = widest * (narrowest / widest) ** this.zoom.valueAsNumber;
    const shown = { near: middle - width / 2, far: middle + width / 2 };
    const x = new Scale([shown.near, shown.far], [LEFT, RIGHT]);
    const bottom = FIRST_ROW + rows.length * ROW.height;

    const marks = rows.flatMap(({ spec, ticks }, i) => {
      const top = FIRST_ROW + i * ROW.height;
      const places = ticks.within(shown, RIGHT - LEFT).map((z) => x.at(z));
      return [
        box('span', LEFT, top + ROW.band, RIGHT, top + ROW.bandEnd),
        ...places.map((at) => line('real tick', at, top + ROW.band + 5, at, top + ROW.bandEnd)),
        label('name', LEFT, top + ROW.band - 4, spec),
      ];
    });
    const surface = (kind: string, z: number, name: string, anchor: 'start' | 'end') => [
      line(`${kind} surface`, x.at(z), 2, x.at(z), bottom - 2),
      label(kind, x.at(z) + (anchor === 'end' ? -5 : 5), 11, shortened(name), anchor),
    ];
    marks.unshift(...surface('front', distance, names[0], 'end'));
    if (gap !== null) marks.unshift(...surface('back', distance + gap, names[1] ?? '', 'start'));
    marks.push(label('', WIDTH / 2, bottom + 9, `←  ${formatDistance(width)}  →`, 'middle'));
    return {
      height: bottom + 12,
      marks,
      words: rows.map((row) => `Under ${row.spec}, ${this.describe(row)}.`).join(' '),
    };
  }

  private describe({ ticks, step }: (typeof this.rows)[number]): string {
    const { distance } = this.pixel;
    if (!ticks.isInRange(distance)) return 'the surface is outside the planes, where there are no ticks';
    const spacing = step === null ? 'no step is left' : `ticks are ${formatDistance(step)} apart`;
    if (this.gap === null) return spacing;
    const count = ticks.countBetween(distance, distance + this.gap);
    const between =
      count === 0 ? 'none falls' : count === 1 ? 'one falls' : `${count.toLocaleString('en-US')} fall`;
    return `${spacing}, and ${between} between the two`;
  }

  private zoomIn(start: number): void {
    const progress = (performance.now() - start) / ZOOM_MS;
    this.zoom.valueAsNumber = smoothstep(0, 1, progress);
    this.redraw();
    if (progress < 1) requestAnimationFrame(() => !this.isTouched && this.zoomIn(start));
  }
}

const shortened = (name: string) =>
  name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
