import { floatSpacing } from '../../../library/tools.js';
import { formatDistance } from '../../../common/units.js';
import { EQUATOR_RADIUS } from '../../world/ellipsoid.js';
import { Diagram, WIDTH } from './Diagram.js';
import { box, label, line, LogScale, polyline, Scale } from './svg.js';

type Polyline = readonly (readonly [x: number, y: number])[];

const WHEEL_SIDES = 12;
const wheel = (x: number): Polyline =>
  Array.from({ length: WHEEL_SIDES }, (_, i) => {
    const angle = (2 * Math.PI * i) / WHEEL_SIDES;
    return [x + 0.33 * Math.cos(angle), 0.33 + 0.33 * Math.sin(angle)];
  });
const outline = (text: string) =>
  text.split(' ').map((pair) => pair.split(',').map(Number) as [number, number]);

/** From the side, in metres: its body, two windows and two wheels. */
const CAR: readonly Polyline[] = [
  outline('0,0.3 0.05,0.8 0.45,0.92 1.05,1.42 2.5,1.42 3.2,0.92 4.15,0.76 4.3,0.3'),
  outline('0.75,0.95 1.15,1.32 1.7,1.32 1.7,0.95'),
  outline('1.82,0.95 1.82,1.32 2.44,1.32 2.96,0.95'),
  wheel(0.85),
  wheel(3.45),
];

/** The metres that the drawing covers, from the car's rear and the road. */
const [ACROSS, UP] = [
  [-1.25, 5.55],
  [-0.25, 1.75],
] as const;
const [GRID_BOTTOM, TRACK] = [100, 116];
const X = new Scale(ACROSS, [0, WIDTH]);
const Y = new Scale(UP, [GRID_BOTTOM, 0]);
/** From where nothing shows, to where the whole car is a few points. */
const DISTANCES = [100, 3e7] as const;
const ALONG = new LogScale(DISTANCES, [18, WIDTH - 18]);
const MARKS = [
  ['1 km', 1e3],
  ['100 km', 1e5],
  ['Earth’s radius', EQUATOR_RADIUS],
] as const;
/** In metres. Closer lines would merge. */
const FINEST_DRAWN = 0.05;

/** A car whose coordinates are rounded to float32, at a distance from the origin that the reader drags. */
export class FloatGridDiagram extends Diagram {
  private distance = EQUATOR_RADIUS;

  constructor() {
    super('A car on the grid of the places that float32 can hold');
    this.addHandle({
      name: 'Distance from the origin',
      text: 'car',
      kind: 'plane',
      axis: 'x',
      across: TRACK,
      scale: ALONG,
      step: { factor: 2 },
      get: () => this.distance,
      limits: () => DISTANCES,
      set: (metres) => (this.distance = metres),
    });
    this.redraw();
  }

  protected draw() {
    const { distance } = this;
    const step = floatSpacing(distance);
    const rounded = (metres: number) => Math.fround(distance + metres) - distance;
    const gridOver = ([from, to]: readonly number[]) => {
      const first = Math.ceil((distance + from) / step) * step - distance;
      return Array.from({ length: Math.floor((to - first) / step) + 1 }, (_, i) => first + i * step);
    };
    const grid =
      step < FINEST_DRAWN
        ? [box('span', 0, 0, WIDTH, GRID_BOTTOM)]
        : [
            ...gridOver(ACROSS).map((x) => line('fan', X.at(x), 0, X.at(x), GRID_BOTTOM)),
            ...gridOver(UP).map((y) => line('fan', 0, Y.at(y), WIDTH, Y.at(y))),
          ];
    const car = (kind: string, place: (metres: number) => number) =>
      CAR.map((part) =>
        polyline(
          kind,
          [...part, part[0]].map(([x, y]) => [X.at(place(x)), Y.at(place(y))]),
        ),
      );
    const marks = [
      ...grid,
      ...car('true', (metres) => metres),
      ...car('chord both', rounded),
      line('guide', ALONG.at(DISTANCES[0]), TRACK, ALONG.at(DISTANCES[1]), TRACK),
      ...MARKS.flatMap(([name, metres]) => [
        line('guide', ALONG.at(metres), TRACK, ALONG.at(metres), TRACK + 12),
        label('', ALONG.at(metres), TRACK + 22, name, 'middle'),
      ]),
    ];
    const result = step < FINEST_DRAWN ? 'The car keeps its shape.' : 'Each corner jumps to the grid.';
    const words = `At ${formatDistance(distance)} from the origin, float32 steps by ${formatDistance(step)}. ${result}`;
    return { height: TRACK + 26, marks, words };
  }
}
