import { parseSpec } from '../../../library/lean.js';
import { shadedFragments } from './pipeline.js';
import { Diagram, MAX_ROWS, WIDTH, type Situation } from './Diagram.js';
import { eye, label, line, Scale, svg } from './svg.js';

const RAYS = 4;
/** In the order of drawing: each layer's distance in metres, and how many of the rays it covers. */
const LAYERS = [
  { distance: 6, rays: 3 },
  { distance: 12, rays: 4 },
  { distance: 18, rays: 2 },
  { distance: 24, rays: 4 },
];
/** It goes far enough past the last layer for a tab to stand there, clear of the others. */
const REACH = [3, 30] as const;

const X = new Scale([0, REACH[1] + 1], [20, WIDTH - 8]);
const FIRST_ROW = 24;
const ROW = { firstRay: 24, raySpacing: 13, height: 78 };

/** Layers one behind another, and which of their fragments each pane's strategy has to shade. */
export class EarlyZDiagram extends Diagram {
  private readonly layers = LAYERS.map((layer) => ({ ...layer }));
  private strategies: readonly string[] = [];

  constructor() {
    super('Four layers from the side, with their fragments shaded or skipped');
    this.layers.forEach((layer, i) =>
      this.addHandle({
        name: `Layer ${i + 1} in the order of drawing`,
        text: ['1st', '2nd', '3rd', '4th'][i],
        kind: 'plane',
        axis: 'x',
        across: 10,
        scale: X,
        step: 1,
        get: () => layer.distance,
        limits: () => REACH,
        set: (metres) => (layer.distance = metres),
      }),
    );
  }

  override follow({ strategies }: Situation): void {
    this.strategies = strategies.slice(0, MAX_ROWS);
    this.redraw();
  }

  protected draw() {
    const rows = this.strategies.map((spec, i) => this.drawRow(spec, FIRST_ROW + i * ROW.height));
    const height = FIRST_ROW + rows.length * ROW.height;
    const guides = this.layers.map(({ distance }) =>
      line('guide', X.at(distance), 19, X.at(distance), height - 10),
    );
    return {
      height,
      marks: [...guides, ...rows.flatMap(({ marks }) => marks)],
      words: `${rows.map(({ words }) => words).join(' ')} Only ${RAYS} are seen.`,
    };
  }

  private drawRow(spec: string, top: number) {
    const yOf = (ray: number) => top + ROW.firstRay + (RAYS - 1 - ray) * ROW.raySpacing;
    const marks = [
      ...this.layers.map(({ distance, rays }) =>
        line('layer', X.at(distance), yOf(-0.5), X.at(distance), yOf(rays - 0.5)),
      ),
      eye(X.at(0) - 3, yOf((RAYS - 1) / 2)),
      label('name', X.at(0), top + 11, spec),
    ];
    const outcomes: boolean[] = [];
    for (let ray = 0; ray < RAYS; ray++) {
      const distances = this.layers.filter(({ rays }) => ray < rays).map(({ distance }) => distance);
      const shaded = shadedFragments(distances, keepsEarlyZ(spec));
      const nearest = Math.min(...distances);
      marks.push(line('ray', X.at(1), yOf(ray), X.at(nearest), yOf(ray)));
      distances.forEach((distance, i) => {
        const kind = distance === nearest ? 'seen' : shaded[i] ? 'wasted' : 'skipped';
        marks.push(svg('circle', { class: `fragment ${kind}`, cx: X.at(distance), cy: yOf(ray), r: 4.2 }));
      });
      outcomes.push(...shaded);
    }
    const count = outcomes.filter(Boolean).length;
    const words =
      count === outcomes.length
        ? `${spec} shades all ${count} fragments.`
        : `${spec} shades ${count} of the ${outcomes.length} fragments, and skips the hollow ones.`;
    return { marks, words };
  }
}

/** On a device with clip control, for layers that are small beside their distance. */
function keepsEarlyZ(text: string): boolean {
  const spec = parseSpec(text);
  const { perPixel, describe } = spec.strategy.technique(spec, { clipControl: true });
  return perPixel === null || describe !== undefined;
}
