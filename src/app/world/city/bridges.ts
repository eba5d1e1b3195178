import { hash } from '../../../common/maths.js';
import type { CityBuilder } from './CityBuilder.js';
import { RAILWAY_ROW, RIVER_COLUMN, type CityLayout } from './CityLayout.js';
import { Detail } from './detail.js';
import type { MeshBuilder, Point } from './MeshBuilder.js';
import { circle, partOf, rectangle } from './outlines.js';
import { ASPHALT, CONCRETE, Finish, LAMP, paint, type Paint } from './paints.js';
import { addTracks } from './railway.js';
import { addVehicle } from './vehicles.js';

/** The rows whose southern street crosses the river. The first is at its mouth. */
const ROWS = [0, 5, 7, 10, 15, 20, 25];
const PIECES = 10;
const STONE = paint('bridge', 0xb8ac98, Finish.ashlar);
/** Across a deck, from its southern underside: parapet, road and parapet. */
const SECTION = [
  [-6, -1.2],
  [-6.3, 0.9],
  [-5.8, 0.9],
  [-5.8, 0],
  [5.8, 0],
  [5.8, 0.9],
  [6.3, 0.9],
  [6, -1.2],
];

/** A thin three-sided rod between two points of the same y. */
function cable(mesh: MeshBuilder, from: Point, to: Point, radius: number, look: Paint): void {
  const length = Math.hypot(to[0] - from[0], to[2] - from[2]);
  const [nx, nz] = [(from[2] - to[2]) / length, (to[0] - from[0]) / length];
  const ring = circle(0, 0, radius, 3, 0.3);
  const around = ([x, y, z]: Point, k: number): Point => [
    x + ring[k % 3][1] * nx,
    y + ring[k % 3][0],
    z + ring[k % 3][1] * nz,
  ];
  for (let k = 0; k < 3; k++)
    mesh.face([around(from, k), around(from, k + 1), around(to, k + 1), around(to, k)], look);
}

/** A mast at one end, whose stays carry the whole deck. */
function addPylon(mesh: CityBuilder, span: number, deckAt: (x: number) => number): void {
  const [x, white] = [0.2 * span, paint('bridge pylon', 0xe4e0d8)];
  for (const side of [-7.6, 7.6]) {
    mesh.loft(
      rectangle(x - 2, side - 1.1, x + 2, side + 1.1),
      -9,
      rectangle(x - 1, side - 0.8, x + 1, side + 0.8),
      56,
      white,
    );
    mesh.block(x - 1.2, side - 0.9, x + 1.2, side + 0.9, 55.8, 57, LAMP);
    for (const n of [-2, -1, 1, 2, 3, 4, 5, 6, 7]) {
      const foot = x + 0.1 * n * span;
      cable(mesh, [x, 0.9 * side, 34 + 2.8 * Math.abs(n)], [foot, 0.8 * side, deckAt(foot)], 0.2, {
        ...white,
        name: 'stay',
      });
    }
  }
  mesh.block(x - 0.7, -7, x + 0.7, 7, 48, 51, white);
}

function addBridge(mesh: CityBuilder, span: number, row: number): void {
  const deckAt = (x: number) => 0.05 + 2.6 * Math.sin((Math.PI * x) / span) ** 2;
  for (let piece = 0; piece < PIECES; piece++) {
    const [from, to] = [(piece * span) / PIECES, ((piece + 1) * span) / PIECES];
    SECTION.forEach(([y0, z0], n) => {
      const [y1, z1] = SECTION[(n + 1) % SECTION.length];
      mesh.face(
        [
          [from, y0, deckAt(from) + z0],
          [to, y0, deckAt(to) + z0],
          [to, y1, deckAt(to) + z1],
          [from, y1, deckAt(from) + z1],
        ],
        n === 3 ? ASPHALT : STONE,
      );
    });
    if (hash(row, piece) < 0.35)
      mesh.at((from + to) / 2, piece % 2 ? 2.8 : -2.8, deckAt((from + to) / 2), piece % 2 ? Math.PI : 0, () =>
        addVehicle(mesh, 9 * row + piece),
      );
    if (row > 0 && piece % 2 === 0 && piece > 0)
      mesh.box(from - 1.5, -5.5, from + 1.5, 5.5, -9, deckAt(from) - 1, STONE, null);
  }
  if (row === 0) addPylon(mesh, span, deckAt);
}

export function addBridges(mesh: CityBuilder, layout: CityLayout): void {
  mesh.atMost(Detail.fittings, () => {
    for (const row of ROWS) {
      if (!layout.district(RIVER_COLUMN - 1, row) || !layout.district(RIVER_COLUMN + 1, row)) continue;
      mesh.eachSide(
        layout.outline(RIVER_COLUMN, row),
        (span, side) => side === 0 && addBridge(mesh, span, row),
      );
    }
    const crossing = layout.outline(RIVER_COLUMN, RAILWAY_ROW);
    mesh.prism(partOf(crossing, 0.002, 0.37, 0.998, 0.63), -1.6, 0.2, CONCRETE);
    addTracks(mesh, crossing);
  });
}
