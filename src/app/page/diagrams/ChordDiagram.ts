import { LogEdge, type Stretch } from './pipeline.js';
import { formatDistance } from '../../../common/units.js';
import { Diagram, WIDTH } from './Diagram.js';
import { box, eye, label, line, polyline, Scale, svg } from './svg.js';

/** In metres: the planes, where the vertices may go, and the distance at which the floor enters the picture. */
const PLANES = { near: 1, far: 40 };
const VERTICES = { least: -6, most: 30, leastApart: 3 };
const NEAREST_SEEN = 2;
/** What lies under the floor is this many times as far along each ray. */
const BEHIND = 1.3;
const CURVE_SAMPLES = 60;

const X = new Scale([VERTICES.least, VERTICES.most], [14, WIDTH - 14]);
const FLOOR = 26;
const PLOT = { left: 38, right: WIDTH - 2, top: 66, bottom: 206 };
/** Places on the screen are linear in 1 / distance, which is what makes the rasteriser's line straight. */
const SCREEN = new Scale([1 / NEAREST_SEEN, 0], [PLOT.left, PLOT.right]);
const DEPTH = new Scale([0, 1.2], [PLOT.bottom, PLOT.top]);

const pointAt = (distance: number, depth: number) => [SCREEN.at(1 / distance), DEPTH.at(depth)] as const;

/** The vertex logarithm along a floor of two edges: the straight lines that the rasteriser draws, against the true curve. */
export class ChordDiagram extends Diagram {
  private readonly vertices = [-2, 4, 28];

  constructor() {
    super('A floor from the side, and its depth up the screen under the vertex logarithm');
    const { vertices } = this;
    const { least, most, leastApart } = VERTICES;
    [...'ABC'].forEach((text, i) =>
      this.addHandle({
        name: `Vertex ${text} of the floor`,
        text,
        kind: 'plane',
        axis: 'x',
        across: FLOOR + 23,
        scale: X,
        step: 0.5,
        get: () => vertices[i],
        limits: () => [
          i > 0 ? vertices[i - 1] + leastApart : least,
          i < 2 ? vertices[i + 1] - leastApart : most,
        ],
        set: (metres) => (vertices[i] = metres),
      }),
    );
    this.redraw();
  }

  protected draw() {
    const { vertices } = this;
    const edges = [0, 1].map((i) => new LogEdge(PLANES, { near: vertices[i], far: vertices[i + 1] }));
    const stretches = edges.flatMap((edge) => edge.stretches(NEAREST_SEEN, BEHIND));
    return {
      height: PLOT.bottom + 16,
      marks: [...this.drawSideView(stretches), ...this.drawPlot(edges)],
      words: describe(stretches),
    };
  }

  private drawSideView(stretches: Stretch[]): SVGElement[] {
    const { vertices } = this;
    return [
      eye(X.at(0), 9),
      line('back surface', X.at(VERTICES.least), FLOOR + 7, X.at(VERTICES.most), FLOOR + 7),
      line('guide surface', X.at(vertices[0]), FLOOR, X.at(vertices[2]), FLOOR),
      ...stretches.map(({ near, far, fate }) => line(`surface ${fate}`, X.at(near), FLOOR, X.at(far), FLOOR)),
      ...vertices.map((z) => line('tick', X.at(z), FLOOR - 4, X.at(z), FLOOR + 14)),
      label('', 130, 13, 'the floor is:'),
      label('drawn', 200, 13, 'drawn'),
      label('loses', 242, 13, 'hidden'),
      label('clipped', 288, 13, 'clipped'),
    ];
  }

  private drawPlot(edges: LogEdge[]): SVGElement[] {
    const { curve } = edges[0];
    const curveOf = (times: number) =>
      Array.from({ length: CURVE_SAMPLES + 1 }, (_, i) => {
        const distance = NEAREST_SEEN * (PLANES.far / times / NEAREST_SEEN) ** (i / CURVE_SAMPLES);
        return pointAt(distance, curve.encode(times * distance));
      });
    const chords = edges.flatMap((edge) =>
      edge.stretches(NEAREST_SEEN, BEHIND).map(({ near, far, fate }) => {
        const [from, to] = [near, far].map((z) => pointAt(z, edge.interpolatedDepth(z)));
        return line(`chord ${fate}`, ...from, ...to);
      }),
    );
    const dots = this.vertices.flatMap((z, i) => {
      if (z < NEAREST_SEEN) return [];
      const [cx, cy] = pointAt(z, curve.encode(z));
      return [svg('circle', { class: 'tick', r: 3, cx, cy }), label('name', cx + 3, cy + 14, 'ABC'[i])];
    });
    // A nested picture cuts off the lines that leave the plot.
    const area = { x: PLOT.left, y: PLOT.top, width: PLOT.right - PLOT.left, height: PLOT.bottom - PLOT.top };
    return [
      box('span', PLOT.left, DEPTH.at(1), PLOT.right, PLOT.bottom),
      label('', PLOT.left - 4, DEPTH.at(1) + 4, '1', 'end'),
      label('', PLOT.left - 4, DEPTH.at(0.5) + 4, 'depth', 'end'),
      label('', PLOT.left - 4, DEPTH.at(0), '0', 'end'),
      label('', PLOT.left, PLOT.bottom + 12, 'foot of the screen'),
      label('', PLOT.right, PLOT.bottom + 12, 'horizon', 'end'),
      polyline('back', curveOf(BEHIND)),
      polyline('front true', curveOf(1)),
      svg('svg', { ...area, viewBox: Object.values(area).join(' ') }, ...chords),
      ...dots,
      label('back', PLOT.right - 4, PLOT.bottom - 18, 'the ground under the floor', 'end'),
      label('front', PLOT.right - 4, PLOT.bottom - 5, 'the floor’s true logarithm', 'end'),
    ];
  }
}

function describe(stretches: Stretch[]): string {
  const where = (fate: Stretch['fate']) =>
    stretches
      .filter((stretch) => stretch.fate === fate)
      .map(({ near, far }) => `from ${formatDistance(near)} to ${formatDistance(far)}`)
      .join(' and ');
  const sentences = [
    where('clipped') &&
      `The floor is clipped ${where('clipped')}, where its straight line leaves the range of depth.`,
    where('loses') && `The floor loses to the ground under it ${where('loses')}.`,
  ];
  return (
    sentences.join(' ').trim() || 'The straight lines stay close to the curve, so the whole floor is drawn.'
  );
}
