import type { CityBuilder } from './CityBuilder.js';
import { KERB_HEIGHT } from './CityLayout.js';
import { Detail } from './detail.js';
import { writeOnFloor } from './lettering.js';
import { circle } from './outlines.js';
import { BRIGHTS, Finish, glass, GRASS, paint, STEEL } from './paints.js';
import { addBench } from './props.js';

const LAYERS = [
  { gap: 0.02, label: '2CM', colour: 0xf0c030 },
  { gap: 0.1, label: '10CM', colour: 0x38b890 },
  { gap: 0.5, label: '50CM', colour: 0x48a0e8 },
  { gap: 2, label: '2M', colour: 0xf0f0ea },
];
const PLINTH = 0.6;

/** Four bright decks, each a known height above a dark red plinth, with that height written in front. */
export function addSurveySquare(mesh: CityBuilder): void {
  const { detail } = mesh;
  LAYERS.forEach(({ gap, label, colour }, k) => {
    const x = 27.5 + 15 * k;
    const name = `${label.replace(/[A-Z]+/, (unit) => ` ${unit.toLowerCase()}`)} deck`;
    mesh.box(
      x - 6.9,
      10,
      x + 6.9,
      32,
      KERB_HEIGHT,
      PLINTH,
      paint('plinth', 0x8c8478),
      paint('plinth', 0x8e2434),
    );
    const z = PLINTH + gap;
    // Boards with no gaps between them, as a real deck has: each rounds its depth in its own way.
    for (let row = 0; row < 8; row++) {
      for (let column = 0; column < 6; column++) {
        const [left, front] = [x - 6 + 2 * column, 15 + 2 * row];
        mesh.slab(
          left,
          front,
          left + 2,
          front + 2,
          z,
          paint(name, (row + column) % 2 ? colour : colour - 0x0c0c0c),
        );
      }
    }
    if (gap >= 0.5) {
      for (const [px, py] of [
        [-5.7, 15.3],
        [5.7, 15.3],
        [-5.7, 30.7],
        [5.7, 30.7],
      ]) {
        mesh.prism(circle(x + px, py, 0.14, 4), PLINTH, z - 0.01, STEEL, null);
      }
    }
    if (detail >= Detail.fittings)
      writeOnFloor(mesh, label, x, 10.9, 2.6, PLINTH + 1, paint('lettering', 0xfafaf4));
  });

  for (const x of [14, 58]) mesh.box(x, 38, x + 28, 86, KERB_HEIGHT, 0.5, paint('planter', 0xb0a898), GRASS);
  mesh.prism(circle(50, 46, 6, 20), KERB_HEIGHT, 0.7, paint('fountain', 0xd8d2c4, Finish.rough));
  mesh.floor(circle(50, 46, 5.3, 20), 0.75, glass('fountain water', 0x48a0b8));
  for (let k = 0; k < 24; k++)
    mesh.tree('plane', [17, 28, 39, 61, 72, 83][k % 6], 43 + 13 * Math.floor(k / 6), 900 + k);
  if (detail < Detail.fittings) return;
  for (let k = 0; k < 8; k++) {
    const x = 20 + 8.6 * k;
    if (k % 2) mesh.at(x, 35.5, KERB_HEIGHT, 0, () => addBench(mesh));
    else
      mesh.loft(
        circle(x, 35, 1.6, 8),
        2.3,
        circle(x, 35, 0, 8),
        2.9,
        paint('parasol', BRIGHTS[k % BRIGHTS.length]),
      );
  }
}
