/** A box as a design tool would export it: a name, a colour, and its extent in metres east, north and up. */
export interface HouseBox {
  readonly name: string;
  readonly colour: number;
  readonly x: Span;
  readonly y: Span;
  readonly z: Span;
}
type Span = readonly [from: number, to: number];

const COLOURS = {
  site: 0x6f8296,
  lawn: 0x79a85f,
  paving: 0xd9d2c3,
  water: 0x3fb0d8,
  concrete: 0x9aa3ad,
  plaster: 0xf4f0e8,
  brick: 0xb9583c,
  oak: 0xd9a15c,
  tile: 0x3d8f96,
  rug: 0xc8434b,
  steel: 0x2f3b4a,
  glass: 0xa5d8ee,
  fabric: 0x35588f,
  linen: 0xf3cf6b,
};

/** The undersides and tops of the slabs. */
const [GROUND, FIRST, ROOF]: Span[] = [
  [0, 0.3],
  [3, 3.3],
  [6, 6.3],
];
const [WEST, EAST, SOUTH, NORTH] = [-7, 5, -3, 5];
const WALL = 0.3;

/**
 * A house with its south and east walls cut away, in the order of export: site, structure, finishes, furniture.
 * Nobody has trimmed anything, so each finish ends in the very plane of the slab or wall that it is set into.
 */
export function houseParts(): HouseBox[] {
  const parts: HouseBox[] = [];
  const add = (name: string, colour: keyof typeof COLOURS, x: Span, y: Span, z: Span) =>
    parts.push({ name, colour: COLOURS[colour], x, y, z });
  const inlay = (top: number): Span => [top - 0.04, top];
  const onNorthWall: Span = [NORTH - WALL, NORTH - WALL + 0.05];
  const onWestWall: Span = [WEST + WALL - 0.05, WEST + WALL];
  const [down, up] = [GROUND[1], FIRST[1]];

  add('site', 'site', [-9, 10], [-7.5, 6.5], [-0.6, 0]);
  add('lawn', 'lawn', [-8.5, 9.5], [-7, 6], inlay(0));
  add('terrace', 'paving', [-3, 9], [-6.5, 1], inlay(0));
  add('pool', 'water', [1, 8.3], [-5.9, -3.7], inlay(0));
  for (let i = 0; i < 4; i++)
    add(`stepping stone ${i + 1}`, 'paving', [-4.3 - 1.2 * i, -3.4 - 1.2 * i], [-5.3, -4.3], inlay(0));

  add('ground slab', 'concrete', [WEST, EAST], [SOUTH, NORTH], GROUND);
  add('north wall', 'plaster', [WEST, EAST], [NORTH - WALL, NORTH], [0, ROOF[1]]);
  add('west wall', 'plaster', [WEST, WEST + WALL], [SOUTH, NORTH], [0, ROOF[1]]);
  add('upper slab', 'concrete', [WEST, -1], [SOUTH, NORTH], FIRST);
  add('gallery slab', 'concrete', [-1, EAST], [2.2, NORTH], FIRST);
  add('roof slab', 'steel', [WEST, EAST], [3.9, NORTH], ROOF);
  for (const [i, [x, y]] of [
    [-1.3, SOUTH],
    [EAST - WALL, 2.2],
  ].entries())
    add(`column ${i + 1}`, 'steel', [x, x + WALL], [y, y + WALL], [0, up]);
  for (let i = 0; i < 12; i++) {
    const y = -2 + 0.35 * i;
    add(`tread ${i + 1}`, 'oak', [-1, 0.2], [y, y + 0.35], [down + 0.25 * i + 0.13, down + 0.25 * (i + 1)]);
  }

  add('oak floor', 'oak', [WEST + WALL, 4.7], [-2.7, NORTH - WALL], inlay(down));
  add('kitchen tiles', 'tile', [WEST + WALL, -2], [-2.7, NORTH - WALL], inlay(down));
  add('rug', 'rug', [1, 4.2], [-2.1, 1.3], inlay(down));
  add('bedroom floor', 'oak', [WEST + WALL, -1.3], [-2.7, NORTH - WALL], inlay(up));
  add('gallery floor', 'oak', [-1.3, 4.7], [2.5, NORTH - WALL], inlay(up));
  add('bedroom carpet', 'tile', [-6.3, -2.4], [-2, 1.8], inlay(up));
  add('brick facing', 'brick', [-1, EAST], onNorthWall, [down, ROOF[0]]);
  add('bedroom panelling', 'fabric', onWestWall, [-2.4, 2.2], [up, up + 1.5]);
  for (const [i, [x, z]] of [
    [-5.8, up],
    [0, up],
    [2.6, up],
    [2.6, down],
  ].entries()) {
    add(`window frame ${i + 1}`, 'steel', [x, x + 1.8], onNorthWall, [z + 0.7, z + 2.2]);
    for (const side of [0, 1])
      add(`pane ${2 * i + side + 1}`, 'glass', [x + 0.1 + 0.85 * side, x + 0.85 + 0.85 * side], onNorthWall, [
        z + 0.8,
        z + 2.1,
      ]);
  }

  add('bed', 'plaster', [-6.7, -4.4], [-1, 0.8], [up, up + 0.5]);
  add('blanket', 'linen', [-5.9, -4.4], [-1, 0.8], [up + 0.2, up + 0.5]);
  add('sofa', 'fabric', [1.3, 3.9], [0.3, 1.2], [down, down + 0.45]);
  add('sofa back', 'fabric', [1.3, 3.9], [0.95, 1.2], [down, down + 0.9]);
  add('coffee table', 'plaster', [2, 3.2], [-1.2, -0.4], [down, down + 0.35]);
  add('kitchen island', 'plaster', [-5.5, -2.8], [-2, -1.1], [down, down + 0.9]);
  add('worktop', 'steel', [-5.5, -2.8], [-2, -1.1], [down + 0.8, down + 0.9]);
  add('handrail', 'steel', [0.2, EAST], [2.2, 2.26], [up + 0.94, up + 1]);
  for (let i = 0; i < 7; i++)
    add(`baluster ${i + 1}`, 'steel', [0.2 + 0.79 * i, 0.26 + 0.79 * i], [2.2, 2.26], [up, up + 1]);
  return parts;
}
