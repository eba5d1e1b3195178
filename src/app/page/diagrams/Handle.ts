import { clamp } from '../../../common/maths.js';
import { formatDistance } from '../../../common/units.js';
import { box, label, svg, type Scale } from './svg.js';

export interface HandleOptions {
  /** For screen readers. */
  readonly name: string;
  /** Shown on the tab. */
  readonly text: string;
  readonly kind: string;
  /** The direction in which it moves, and its fixed coordinate the other way. */
  readonly axis: 'x' | 'y';
  readonly across: number;
  readonly scale: Scale;
  /** Which side of its place the tab hangs on, so that two neighbours do not cover each other. */
  readonly side?: 'before' | 'after';
  /** The change of one arrow key: so many metres, or on a logarithmic scale a factor. */
  readonly step: number | { readonly factor: number };
  get(): number;
  limits(): readonly [number, number];
  set(metres: number): void;
}

/** A tab is this tall, and takes touches this far outside itself. */
const [HEIGHT, REACH] = [18, 7];
const CHARACTER_WIDTH = 6.4;
const ARROWS: Record<string, number | undefined> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
};
const SHIFT_STEPS = 5;

/** A tab in a diagram that sets one distance, by mouse, touch or keys. */
export class Handle {
  readonly root: SVGElement;
  /** From the pointer to the handle's place, so that it does not jump when taken. */
  private grabOffset = 0;

  constructor(
    private readonly options: HandleOptions,
    private readonly onMove: () => void,
  ) {
    const { name, text, kind, axis, side } = options;
    const width = Math.max(CHARACTER_WIDTH * text.length + 12, 22);
    const left = { before: -width, after: 0, middle: -width / 2 }[side ?? 'middle'];
    const [top, bottom] = [-HEIGHT / 2, HEIGHT / 2];
    this.root = svg(
      'g',
      {
        class: `handle ${kind} along-${axis}`,
        role: 'slider',
        tabindex: 0,
        'aria-label': name,
        'aria-orientation': axis === 'x' ? 'horizontal' : 'vertical',
      },
      box(
        'reach',
        left - (side === 'after' ? 0 : REACH),
        top - REACH,
        left + width + (side === 'before' ? 0 : REACH),
        bottom + REACH,
      ),
      box('tab', left, top, left + width, bottom),
      label('', left + width / 2, 4, text, 'middle'),
    );
    const { root } = this;
    root.addEventListener('pointerdown', (event) => {
      root.setPointerCapture(event.pointerId);
      this.grabOffset = options.scale.at(options.get()) - this.coordinateOf(event);
    });
    root.addEventListener('pointermove', (event) => {
      if (root.hasPointerCapture(event.pointerId))
        this.moveTo(options.scale.valueAt(this.coordinateOf(event) + this.grabOffset));
    });
    // Browsers ignore touch-action on the parts of an SVG, and would scroll the panel instead.
    root.addEventListener('touchstart', (event) => event.preventDefault(), { passive: false });
    root.addEventListener('keydown', (event) => this.onKey(event));
  }

  update(): void {
    const { axis, across, scale, get, limits } = this.options;
    const along = scale.at(get());
    const [least, most] = limits();
    this.root.setAttribute(
      'transform',
      axis === 'x' ? `translate(${along} ${across})` : `translate(${across} ${along})`,
    );
    this.root.ariaValueNow = get().toFixed(2);
    this.root.ariaValueMin = least.toFixed(2);
    this.root.ariaValueMax = most.toFixed(2);
    this.root.ariaValueText = formatDistance(get());
  }

  private onKey(event: KeyboardEvent): void {
    const { get, step } = this.options;
    const steps = ARROWS[event.key] ?? { Home: -Infinity, End: Infinity }[event.key];
    if (steps === undefined) return;
    // The arrows would also turn the camera.
    event.stopPropagation();
    event.preventDefault();
    const count = steps * (event.shiftKey ? SHIFT_STEPS : 1);
    this.moveTo(typeof step === 'number' ? get() + count * step : get() * step.factor ** count);
  }

  private moveTo(metres: number): void {
    this.options.set(clamp(metres, ...this.options.limits()));
    this.onMove();
  }

  private coordinateOf({ clientX, clientY }: PointerEvent): number {
    const toScreen = this.root.ownerSVGElement?.getScreenCTM();
    return new DOMPoint(clientX, clientY).matrixTransform(toScreen?.inverse())[this.options.axis];
  }
}
