import { clamp } from '../../../common/maths.js';
import type { Range } from '../../../library/lean.js';
import type { Ticks } from './Ticks.js';
import { prefersReducedMotion } from '../ui/dom.js';
import { Diagram, MAX_ROWS, WIDTH, type Situation } from './Diagram.js';
import { box, eye, label, line, Scale, svg } from './svg.js';
import { describeTower, drawTower } from './tower.js';
import { TOY_BITS, toyTicks } from './toyTicks.js';

export interface RulerSetup {
  /** The two surfaces' names, and their distances in metres. */
  readonly names: readonly [front: string, back: string];
  readonly distances: readonly [front: number, back: number];
  /** With this the ruler shows the lighthouse, and its near plane is the scene's own: each moves the other. */
  readonly scene?: { readonly tower: Range; setNear(metres: number): void };
}

/** The ruler's length, its first planes, and how close its handles may come, in metres. */
const LENGTH = 31;
const PLANES = { near: 1.5, far: 30 };
const [MIN_NEAR, MIN_RANGE, MIN_GAP] = [0.02, 5, 0.05];

const X = new Scale([0, LENGTH], [20, 288]);
/** The top of the first row; then, from a row's top, its band of ticks and its strip of values. */
const FIRST_ROW = 42;
const ROW = { band: 16, bandEnd: 46, strip: 66, stripEnd: 74, height: 80 };
/** A patch of screen on which both surfaces slope away, through two steps of depth. */
const SWATCH = { pixels: 10, pixelSize: 4 };
const SWAY = { intervalMs: 120, periodMs: 4000 };

/** The side view: a tick for each value of a toy buffer, between planes and surfaces that can be dragged. */
export class DepthRuler extends Diagram {
  private strategies: readonly string[] = [];
  private readonly planes = { ...PLANES };
  private front: number;
  private back: number;
  /** From −1 to 1: the camera's drift, which makes a fight crawl. */
  private sway = 0;
  private laterWins = false;
  /** The lighthouse, while the scene's camera still sees it as the ruler does. */
  private tower: Range | undefined;

  constructor(private readonly setup: RulerSetup) {
    super(`A ${TOY_BITS}-bit depth buffer, seen from the side`);
    [this.front, this.back] = setup.distances;
    const { planes } = this;
    const leastGap = Math.min(MIN_GAP, this.back - this.front);
    const plane = { kind: 'plane', axis: 'x', across: 10, scale: X, step: 0.5 } as const;
    const surface = { axis: 'x', across: 31, scale: X, step: 0.2 } as const;
    this.addHandle({
      ...plane,
      name: 'Near plane',
      text: 'near',
      get: () => planes.near,
      limits: () => [MIN_NEAR, planes.far - MIN_RANGE],
      set: (metres) => (setup.scene ? setup.scene.setNear(metres) : (planes.near = metres)),
    });
    this.addHandle({
      ...surface,
      name: `Front surface: ${setup.names[0]}`,
      text: setup.names[0],
      kind: 'front',
      side: 'before',
      get: () => this.front,
      limits: () => [2, this.back - leastGap],
      set: (metres) => (this.front = metres),
    });
    this.addHandle({
      ...surface,
      name: `Back surface: ${setup.names[1]}`,
      text: setup.names[1],
      kind: 'back',
      side: 'after',
      get: () => this.back,
      limits: () => [this.front + leastGap, LENGTH - 1],
      set: (metres) => (this.back = metres),
    });
    // The scene's near plane needs the whole ruler.
    if (!setup.scene)
      this.addHandle({
        ...plane,
        name: 'Far plane',
        text: 'far',
        get: () => planes.far,
        limits: () => [planes.near + MIN_RANGE, LENGTH],
        set: (metres) => (planes.far = metres),
      });
    setTimeout(this.keepSwaying, SWAY.intervalMs);
  }

  override follow({ strategies, near, isInPlace, laterWins }: Situation): void {
    this.laterWins = laterWins;
    this.strategies = strategies.slice(0, MAX_ROWS);
    const { scene } = this.setup;
    if (scene) this.planes.near = clamp(near, MIN_NEAR, this.planes.far - MIN_RANGE);
    this.tower = isInPlace ? scene?.tower : undefined;
    this.redraw();
  }

  protected draw() {
    const { planes, front, back, tower } = this;
    const subject = clamp((front + back) / 2, planes.near, planes.far);
    const rows = this.strategies.map((spec) => ({ spec, ticks: toyTicks(spec, planes, subject) }));
    const height = FIRST_ROW + rows.length * ROW.height;
    const guideEnd = height - ROW.height + ROW.bandEnd;
    const marks = [
      ...[planes.near, planes.far].map((z) => line('plane', X.at(z), 19, X.at(z), guideEnd)),
      line('front guide', X.at(front), 40, X.at(front), guideEnd),
      line('back guide', X.at(back), 40, X.at(back), guideEnd),
      ...rows.map(({ spec, ticks }, i) =>
        svg(
          'g',
          { class: 'row', transform: `translate(0 ${FIRST_ROW + i * ROW.height})` },
          ...this.drawRow(spec, ticks),
        ),
      ),
    ];
    // With the scene's near, the toy still fights where the scene's real buffer has long been calm.
    const where = (spec: string) => (this.setup.scene ? `In the ${TOY_BITS}-bit toy` : `Under ${spec}`);
    const sentences = rows.map(({ spec, ticks }) => `${where(spec)}, ${this.describe(ticks)}.`);
    if (tower) sentences.push(describeTower(tower, planes.near));
    return { height, marks, words: sentences.join(' ') };
  }

  /** Ends when the diagram is taken off the page. */
  private readonly keepSwaying = (): void => {
    if (!this.root.isConnected) return;
    if (!prefersReducedMotion() && this.root.querySelector('.swatch .back')) {
      this.sway = Math.sin((2 * Math.PI * performance.now()) / SWAY.periodMs);
      this.redraw();
    }
    setTimeout(this.keepSwaying, SWAY.intervalMs);
  };

  private drawRow(spec: string, ticks: Ticks): SVGElement[] {
    const { front, back, planes, tower } = this;
    const { last } = ticks.codes;
    const strip = new Scale(ticks.curve.reversed ? [last + 0.5, -0.5] : [-0.5, last + 0.5], [
      X.at(0),
      X.at(LENGTH),
    ]);
    const [frontCode, backCode] = [front, back].map((z) => (ticks.isInRange(z) ? ticks.codeAt(z) : null));
    const marks = tower ? drawTower(tower, planes, X, -2, ROW.bandEnd) : [];
    for (let code = 0; code <= last; code++) {
      const span = ticks.spanOf(code);
      const x = X.at(ticks.distanceOf(code));
      const holds =
        code === frontCode ? (code === backCode ? 'both' : 'front') : code === backCode ? 'back' : '';
      marks.push(
        box(
          `span ${holds || (code % 2 ? 'odd' : '')}`,
          X.at(span.near),
          ROW.band,
          X.at(span.far),
          ROW.bandEnd,
        ),
        line('tick', x, ROW.band + 10, x, ROW.bandEnd),
        line(`fan ${holds}`, x, ROW.bandEnd, strip.at(code), ROW.strip),
        box(`value ${holds}`, strip.at(code - 0.38), ROW.strip, strip.at(code + 0.38), ROW.stripEnd),
      );
    }
    const [leftCode, rightCode] = ticks.curve.reversed ? [last, 0] : [0, last];
    return [
      ...marks,
      eye(X.at(0) - 3, (ROW.band + ROW.bandEnd) / 2),
      label('name', X.at(0), ROW.band - 4, spec),
      label('', X.at(0) - 3, ROW.stripEnd, String(leftCode), 'end'),
      label('', X.at(LENGTH) + 3, ROW.stripEnd + 1, `${rightCode}`),
      line('front surface', X.at(front), ROW.band - 3, X.at(front), ROW.bandEnd),
      line('back surface', X.at(back), ROW.band - 3, X.at(back), ROW.bandEnd),
      this.drawSwatch(ticks),
    ];
  }

  private drawSwatch(ticks: Ticks): SVGElement {
    const { pixels, pixelSize } = SWATCH;
    const swatch = svg('g', {
      class: 'swatch',
      transform: `translate(${WIDTH - pixels * pixelSize} ${ROW.band})`,
    });
    this.winnersOnSlope(ticks, this.sway).forEach((winner, i) => {
      const [x, y] = [(i % pixels) * pixelSize, Math.floor(i / pixels) * pixelSize];
      swatch.append(box(winner, x, y, x + pixelSize, y + pixelSize));
    });
    swatch.append(label('', (pixels * pixelSize) / 2, -5, 'seen', 'middle'));
    return swatch;
  }

  /** The depth test at each pixel of the swatch, row by row. */
  private winnersOnSlope(ticks: Ticks, sway: number) {
    const { front, back, planes } = this;
    const { pixels } = SWATCH;
    const span = ticks.spanOf(ticks.codeAt(front));
    // Where a strategy crowds its ticks between the two surfaces, that step is the one that counts.
    const ticksApart = Math.abs(ticks.codeAt(back) - ticks.codeAt(front));
    const step = ticksApart > 1 ? (back - front) / ticksApart : span.far - span.near;
    // The slope stops at the planes, so that only what is clipped in the side view is clipped here.
    const reach = clamp(Math.min(front - planes.near, planes.far - back), 0, step);
    return Array.from({ length: pixels ** 2 }, (_, i) => {
      const alongSlope = (0.7 * (i % pixels) + 0.3 * Math.floor(i / pixels)) / (pixels - 1);
      const offset = reach * (0.8 * (2 * alongSlope - 1) + 0.2 * sway);
      const winner = ticks.winnerOf(front + offset, back + offset);
      return winner === 'back' && front === back && this.laterWins ? 'front' : winner;
    });
  }

  private describe(ticks: Ticks): string {
    const { front, back } = this;
    const clipped = this.setup.names.filter((_, i) => !ticks.isInRange([front, back][i]));
    if (clipped.length > 0)
      return `the ${clipped.join(' and the ')} ${clipped.length > 1 ? 'are' : 'is'} clipped`;
    const [a, b] = [ticks.codeAt(front), ticks.codeAt(back)];
    if (front === back)
      return `both round to ${a}, as they must with no gap${this.laterWins ? `; the ${this.setup.names[0]} comes later, and wins` : ''}`;
    if (a === b) return `both round to ${a}, so they fight`;
    const isLucky = this.winnersOnSlope(ticks, 0).includes('back');
    return `they round to ${a} and ${b}${isLucky ? ', but only just: pixels nearby fight' : ', so the nearer wins'}`;
  }
}
