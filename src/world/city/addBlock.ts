import { hash, Random } from '../../common/maths.js';
import { addBuilding, addMass } from './buildings.js';
import { BLOCK, KERB_HEIGHT, type CityLayout, type District } from './CityLayout.js';
import { Detail } from './detail.js';
import { circle, rectangle, type MeshBuilder } from './MeshBuilder.js';
import {
  ASPHALT,
  BRIGHTS,
  CONCRETE,
  Finish,
  glass,
  GRASS,
  KERB,
  paint,
  PAVEMENT,
  STEEL,
  WHITE_LINE,
  YELLOW_LINE,
} from './paints.js';
import { LOT_END, LOT_START, planBlock } from './planBlock.js';
import { addBench, addLamp, addTree, addVehicle } from './props.js';
import { addSurveySquare } from './surveySquare.js';

/** From a street's centre line to its kerb. */
const ROAD = 6.5;
const EDGES = rectangle(0, 0, BLOCK, BLOCK);
const NEIGHBOURS = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
];

/** A block's half of one street: the centre line is y = 0, and the block lies towards +y. */
function addStreet(mesh: MeshBuilder, seed: number, district: District, detail: number): void {
  const paintAt = 0.01;
  if (detail >= Detail.streets && district !== 'port' && district !== 'square') {
    const spacing = district === 'suburb' || district === 'park' ? 18 : 24;
    for (let x = 14; x < 90; x += spacing) {
      if (hash(seed, x) < (district === 'downtown' ? 0.4 : 0.6))
        mesh.at(0, 0, KERB_HEIGHT, 0, () => addTree(mesh, x, ROAD + 1.2, seed + x, detail));
    }
  }
  if (detail < Detail.fittings) return;
  mesh.slab(13, 0.08, 87, 0.22, paintAt, YELLOW_LINE);
  for (let x = 15; x < 84; x += 7) mesh.slab(x, 3.3, x + 3, 3.44, paintAt, WHITE_LINE);
  for (const x of [7.4, 89.6])
    for (let y = 0.3; y < ROAD - 0.5; y += 1.05) mesh.slab(x, y, x + 3, y + 0.5, paintAt, WHITE_LINE);
  mesh.slab(11.6, 0.3, 12, ROAD - 0.3, paintAt, WHITE_LINE);
  for (const x of [21, 50, 79]) mesh.at(x, ROAD + 0.6, KERB_HEIGHT, 0, () => addLamp(mesh, detail));
  for (let slot = 0; slot < 12; slot++) {
    if (hash(seed, slot, 1) > (district === 'suburb' ? 0.12 : 0.36)) continue;
    const x = 20 + 12 * (slot >> 1) + hash(seed, slot, 2);
    mesh.at(x, slot & 1 ? 5 : 1.8, 0, Math.PI, () => addVehicle(mesh, seed + slot, detail));
  }
  if (detail < Detail.everything) return;
  mesh.slab(ROAD + 0.3, ROAD, BLOCK - ROAD, ROAD + 0.3, KERB_HEIGHT + 0.01, KERB);
  mesh.floor(circle(16.5, 2, 0.42, 12), 0.02, paint('manhole cover', 0x38363a, Finish.paved));
  mesh.slab(
    ROAD + 1,
    ROAD + 0.4,
    ROAD + 3.8,
    ROAD + 1,
    KERB_HEIGHT + 0.01,
    paint('tactile paving', 0xc8a848, Finish.paved),
  );
  mesh.at(44, ROAD + 1.5, KERB_HEIGHT, Math.PI, () => addBench(mesh));
  for (const x of [11.5, 13, 87, 88.5])
    mesh.prism(circle(x, ROAD + 0.5, 0.07, 6), KERB_HEIGHT, 1.05, { ...STEEL, name: 'bollard' });
  mesh.at(12.3, ROAD + 0.7, KERB_HEIGHT, Math.PI / 2, () => {
    mesh.prism(circle(0, 0, 0.06, 6), 0, 2.6, STEEL, null);
    mesh.block(-0.17, -0.12, 0.17, 0.12, 2.5, 3.5, { ...STEEL, name: 'traffic light' });
    [0x30d080, 0x604818, 0x601818].forEach((colour, k) =>
      mesh.face(
        circle(0, 2.68 + 0.31 * k, 0.11, 8).map(([x, z]) => [x, -0.13, z]),
        paint('signal', colour, Finish.lamp),
      ),
    );
  });
}

function addPark(mesh: MeshBuilder, seed: number, detail: number): void {
  const random = new Random(seed, 31);
  const hasPond = random.chance(0.3);
  if (detail >= Detail.buildings) {
    const path = paint('path', 0xb8a888, Finish.rough);
    mesh.slab(48.5, LOT_START, 51.5, LOT_END, 0.25, path);
    mesh.slab(LOT_START, 48.5, LOT_END, 51.5, 0.27, path);
    mesh.floor(circle(50, 50, hasPond ? 19 : 8, 16), 0.3, path);
    if (hasPond) mesh.floor(circle(50, 50, 16, 16), 0.34, glass('pond', 0x306878));
    for (let k = 0; k < 44; k++) {
      const [x, y] = [14 + 72 * hash(seed, k, 1), 14 + 72 * hash(seed, k, 2)];
      const clear = Math.min(Math.abs(x - 50), Math.abs(y - 50)) > 4 && Math.hypot(x - 50, y - 50) > 22;
      if (clear) addTree(mesh, x, y, seed + k, Math.min(detail, Detail.fittings));
    }
  }
}

function addContainers(mesh: MeshBuilder, seed: number): void {
  for (let k = 0; k < 30; k++) {
    const [x, y] = [13 + 15 * (k % 5), 14 + 12 * Math.floor(k / 5)];
    const stack = paint('container', BRIGHTS[Math.floor(hash(seed, k) * BRIGHTS.length)]);
    mesh.box(x, y, x + 12.2, y + 7.4, KERB_HEIGHT, 2.6 * Math.ceil(4 * hash(seed, k, 1)), stack);
  }
}

/** Everything in block (i, j), with the block's corner at the origin. */
export function addBlock(
  mesh: MeshBuilder,
  layout: CityLayout,
  i: number,
  j: number,
  detail: number,
  withBuildings = true,
): void {
  const district = layout.district(i, j);
  if (!district) return;
  const seed = Math.floor(hash(i, j, 41) * 1e8);
  const isClose = detail === Detail.everything && district !== 'promenade';
  // Up close the road stops under the kerb, rather than being drawn again beneath the whole block.
  if (isClose)
    mesh.loft(
      EDGES,
      0,
      rectangle(ROAD + 0.5, ROAD + 0.5, BLOCK - ROAD - 0.5, BLOCK - ROAD - 0.5),
      0,
      ASPHALT,
    );
  else mesh.floor(EDGES, 0, ASPHALT);
  mesh.eachSide(EDGES, (length, side) => {
    if (!layout.district(i + NEIGHBOURS[side][0], j + NEIGHBOURS[side][1]))
      mesh.panel(0, -6, length, 0, 0, CONCRETE);
  });
  // The promenade is part of the landmarks: one piece over several blocks.
  if (district === 'promenade') return;

  const green = district === 'park' || district === 'suburb';
  const kerbs = rectangle(ROAD, ROAD, BLOCK - ROAD, BLOCK - ROAD);
  if (detail >= Detail.fittings) mesh.prism(kerbs, 0, KERB_HEIGHT, KERB, isClose ? null : PAVEMENT);
  else if (green || detail > Detail.masses) mesh.floor(kerbs, KERB_HEIGHT, green ? GRASS : PAVEMENT);
  if (green && detail >= Detail.fittings) mesh.slab(9.5, 9.5, 90.5, 90.5, KERB_HEIGHT + 0.05, GRASS);

  const buildings = planBlock(layout, i, j);
  const merged = detail === Detail.masses && district !== 'downtown';
  if (merged && buildings.length > 0) addMass(mesh, buildings);
  for (const building of buildings)
    if (withBuildings && (!merged || building.storeys > 11)) addBuilding(mesh, building, detail);

  if (district === 'park') addPark(mesh, seed, detail);
  if (district === 'square') addSurveySquare(mesh, detail);
  if (district === 'port' && j === 0) addContainers(mesh, seed);
  if (detail >= Detail.buildings && district !== 'downtown' && buildings.length > 2) {
    const gardens =
      district === 'suburb'
        ? [
            [37, 37],
            [63, 37],
            [37, 63],
            [63, 63],
          ]
        : [
            [47, 48],
            [54, 53],
          ];
    gardens.forEach(([x, y], k) => addTree(mesh, x, y, seed + k, Math.min(detail, Detail.fittings)));
  }
  if (detail >= Detail.streets)
    mesh.eachSide(EDGES, (_, side) => addStreet(mesh, seed + 1000 * side, district, detail));
  // Added last, so drawn first: where depths tie, a plain pavement then does not paint out all that stands on it.
  if (isClose) mesh.floor(kerbs, KERB_HEIGHT, PAVEMENT);
}
