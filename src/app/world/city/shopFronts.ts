import type { Random } from '../../../common/maths.js';
import type { CityBuilder } from './CityBuilder.js';
import { CAFE } from './CityLayout.js';
import { Detail } from './detail.js';
import { writeOnWall } from './lettering.js';
import type { Point } from './MeshBuilder.js';
import { circle, distanceBetween } from './outlines.js';
import { BRIGHTS, Finish, glass, LAMP, paint, shaded, SHEET, STEEL } from './paints.js';
import { addPoster } from './posters.js';

const SHOPS = [
  'CAFE',
  'HOTEL',
  'LIBRI',
  'GELATO',
  'BANCA',
  'FIORI',
  'PIZZA',
  'FOTO',
  'VINO',
  'CINEMA',
  'PANE',
];
/** In metres: a shop's usual width, half a pier between two, how far its window is set back, and that window's top. */
const WIDTH = 7.5;
const PIER = 0.65;
const RECESS = 0.22;
const HEAD = 2.55;

/** The ground floor of a front: stone piers, and between them shops with their signs. */
export function addShopFronts(
  mesh: CityBuilder,
  length: number,
  height: number,
  colour: number,
  random: Random,
): void {
  const count = Math.max(Math.round(length / WIDTH), 1);
  const width = length / count;
  const stone = paint('wall', colour, Finish.ashlar);
  // The shader knows a shop by its storey, which is below 0.
  const room = Math.floor(random.between(0, 99));
  mesh.panel(PIER - 0.05, 0, length - PIER + 0.05, HEAD + 0.1, -RECESS, glass('shop window', 0x8090a0), [
    room,
    -1,
    room + 3 * count,
    0,
  ]);
  mesh.ledge(PIER - 0.05, HEAD, length - PIER + 0.05, height, -0.03, -RECESS, stone, 'u');
  for (let pier = 0; pier <= count; pier++) {
    const [left, right] = [Math.max(pier * width - PIER, 0), Math.min(pier * width + PIER, length)];
    mesh.ledge(left, 0, right, height, 0, -RECESS, stone, (pier > 0 ? 'l' : '') + (pier < count ? 'r' : ''));
    if (pier % count === 0) continue;
    if (random.chance(0.6)) addPoster(mesh, [left + 0.25, 1.05, right - 0.25, 2.2], 0, random);
    else mesh.panel(left + 0.42, 1.55, right - 0.42, 1.85, 0.003, paint('plaque', 0xb89448, Finish.gloss));
  }
  for (let shop = 0; shop < count; shop++) {
    const [x, y] = mesh.placed((shop + 0.5) * width, 0);
    addShop(
      mesh,
      shop * width + PIER,
      (shop + 1) * width - PIER,
      distanceBetween([x, y], CAFE) < 0.55 * width,
      random,
    );
  }
}

function addShop(mesh: CityBuilder, left: number, right: number, isTheCafe: boolean, random: Random): void {
  if (!isTheCafe && random.chance(0.3)) return addDoor(mesh, left, right, random);
  const name = isTheCafe ? 'CAFE' : random.pick(SHOPS);
  const colour = shaded(random.pick(BRIGHTS), random.between(0.55, 0.9));
  const joinery = paint('shop front', shaded(colour, 0.6), Finish.gloss);
  const letters = { ...LAMP, name: 'lettering', colour: 0xfaf0d8 };
  const isFine = mesh.detail === Detail.ornament;
  const third = (right - left) / 3;
  for (const x of [left, right - third])
    mesh.ledge(x, 0, x + third, 0.62, 0.07 - RECESS, -RECESS, joinery, isFine ? 't' : '');
  for (let k = 0; k < 4; k++) {
    const x = left + k * (third - 0.1 / 3);
    mesh.ledge(x, 0, x + 0.1, HEAD, 0.09 - RECESS, -RECESS, joinery, isFine ? 'lr' : '');
  }
  mesh.ledge(left, HEAD + 0.06, right, HEAD + 0.62, 0.09, -0.03, paint('sign', colour), isFine ? 'lru' : 'u');
  writeOnWall(mesh, name, (left + right) / 2, HEAD + 0.15, 0.38, 0.09 + SHEET, letters);
  if (isTheCafe || random.chance(0.4)) addAwning(mesh, left, right, colour);
  if (isFine && name === 'CAFE') for (const x of [left + 1, right - 1]) addTable(mesh, x, -1.1);
  if (!random.chance(0.35)) return;
  // A sign that stands out from the wall, to be read along the street.
  const ink = paint('sign', random.pick(BRIGHTS));
  for (const turn of [-1, 1]) {
    mesh.at(left - PIER + 0.03 * turn, -0.52, 3.9, (turn * Math.PI) / 2, () => {
      mesh.panel(-0.34, 0, 0.34, 0.45 * name.length + 0.14, 0, paint('sign', 0xece6d8));
      mesh.panel(-0.3, 0.04, 0.3, 0.45 * name.length + 0.1, SHEET, ink);
      if (isFine)
        [...name]
          .reverse()
          .forEach((letter, k) => writeOnWall(mesh, letter, 0, 0.12 + 0.45 * k, 0.35, 2 * SHEET, letters));
    });
  }
}

/** The residents' door, or a shop with its roller shutter down. */
function addDoor(mesh: CityBuilder, left: number, right: number, random: Random): void {
  const middle = (left + right) / 2;
  if (random.chance(0.4))
    return mesh.panel(
      left,
      0,
      right,
      HEAD,
      -0.1,
      paint('roller shutter', random.pick([0x84888a, 0x4c6458]), Finish.slatted),
    );
  const [stone, wood] = [
    paint('wall', 0xb4ac98, Finish.stucco),
    paint('door', random.pick([0x4c3424, 0x2c4838]), Finish.rough),
  ];
  mesh.ledge(left, 0, middle - 0.95, HEAD, -0.05, -RECESS, stone, 'r');
  mesh.ledge(middle + 0.95, 0, right, HEAD, -0.05, -RECESS, stone, 'l');
  mesh.panel(middle - 0.95, 0, middle + 0.95, HEAD, 0.02 - RECESS, {
    ...wood,
    colour: shaded(wood.colour, 0.6),
  });
  for (const x of [middle - 0.85, middle + 0.06])
    for (const [low, high] of [
      [0.3, 1],
      [1.12, 2.4],
    ])
      mesh.panel(x, low, x + 0.79, high, 0.045 - RECESS, wood);
}

function addAwning(mesh: CityBuilder, left: number, right: number, colour: number): void {
  const [reach, edge] = [1.5, HEAD - 0.35];
  const strip = (a: number, b: number, drop: number): Point[] => [
    [a, -reach, edge - drop],
    [b, -reach, edge - drop],
    [b, 0, HEAD + 0.04 - drop],
    [a, 0, HEAD + 0.04 - drop],
  ];
  const stripes = mesh.detail === Detail.ornament ? 19 : 7;
  const stripe = (right - left) / stripes;
  mesh.face(strip(left, right, 0.02).reverse(), paint('awning', shaded(colour, 1.3)));
  for (let k = 0; k < stripes; k++) {
    const cloth = paint('awning', k % 2 ? 0xe4dccc : colour, Finish.stucco);
    mesh.face(strip(left + k * stripe, left + (k + 1) * stripe, 0), cloth);
    mesh.panel(left + k * stripe, edge - 0.2, left + (k + 1) * stripe, edge, reach, cloth);
  }
}

function addTable(mesh: CityBuilder, x: number, y: number): void {
  const table = { ...STEEL, name: 'table' };
  mesh.lathe(
    x,
    y,
    [
      [0.22, 0.15],
      [0.025, 0.2],
      [0.025, 0.86],
    ],
    6,
    () => table,
  );
  mesh.prism(circle(x, y, 0.36, 12), 0.86, 0.89, table, paint('table', 0xe8e4dc, Finish.gloss));
  const cane = paint('chair', 0xa87c48, Finish.slatted);
  for (const side of [-1, 1]) {
    const at = x + 0.7 * side;
    mesh.block(at - 0.19, y - 0.19, at + 0.19, y + 0.19, 0.57, 0.6, cane);
    mesh.block(at + 0.21 * side - 0.012, y - 0.18, at + 0.21 * side + 0.012, y + 0.18, 0.72, 1.02, cane);
    for (const [a, b] of circle(at, y, 0.24, 4))
      mesh.prism(circle(a, b, 0.014, 3), 0.15, (a - at) * side > 0 ? 1 : 0.56, table, null);
  }
}
