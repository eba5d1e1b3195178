import { hash, mix, Random } from '../../../common/maths.js';
import type { CityBuilder } from './CityBuilder.js';
import { BLOCK, CITY_HEIGHT, PORT, type CityLayout } from './CityLayout.js';
import type { Point } from './MeshBuilder.js';
import { circle, lengthOf, partOf, rectangle, type Corner, type Outline } from './outlines.js';
import { ASPHALT, BRIGHTS, CONCRETE, Finish, paint, shaded } from './paints.js';

const SEA = -CITY_HEIGHT;
const WHITE = 0xe8e8e4;
/** In metres. */
const CONTAINER = { length: 12.2, width: 2.44, height: 2.6 };

const CONTAINER_COLOURS = [0x8c4034, 0x8c4034, 0x34547c, 0x34547c, 0x8c9094, 0xa86c38, 0x446454, 0xb8b4ac];

const containerPaint = (random: Random) => paint('container', random.pick(CONTAINER_COLOURS), Finish.slatted);

/** Stacks in rows, three containers wide. */
export function addContainers(mesh: CityBuilder, yard: Outline, seed: number): void {
  const random = new Random(seed, 32);
  const [columns, rows] = [
    Math.floor(lengthOf(yard, 0) / (CONTAINER.length + 1)),
    Math.floor(lengthOf(yard, 1) / (5 * CONTAINER.width)),
  ];
  for (let k = 0; k < columns * rows; k++) {
    const [s, t] = [k % columns, Math.floor(k / columns)];
    const [height, look] = [Math.floor(random.between(0, 5)), containerPaint(random)];
    if (height > 0)
      mesh.prism(
        partOf(yard, s / columns, t / rows, (s + 0.93) / columns, (t + 0.6) / rows),
        0.1,
        height * CONTAINER.height,
        look,
      );
  }
}

/** A hull afloat at z = 0, heading along +x. Returns the height of its deck. */
function addHull(mesh: CityBuilder, length: number, beam: number, colour: number): number {
  const deck = 0.045 * length + 0.5;
  const shape =
    length > 60
      ? [
          [-0.5, 0.7],
          [-0.42, 1],
          [0.26, 1],
          [0.4, 0.66],
          [0.47, 0.28],
        ]
      : [
          [-0.5, 0.85],
          [0.15, 1],
        ];
  const ring = (flare: number): Outline => {
    const side = shape.map(([x, y]): Corner => [x * length * mix(1, flare, 0.3), (-y * beam * flare) / 2]);
    return [
      ...side,
      [0.5 * length * mix(1, flare, 0.3), 0],
      ...side.toReversed().map(([x, y]): Corner => [x, -y]),
    ];
  };
  mesh.loft(ring(0.85), -1, ring(1), deck, paint('hull', colour, Finish.gloss));
  mesh.floor(ring(1), deck, paint('deck', length > 60 ? 0x8c8478 : 0xc8b898));
  return deck;
}

/** So many decks of cabins. */
function addCabins(mesh: CityBuilder, outline: Outline, z: number, decks: number): void {
  const look = { ...paint('cabin', WHITE), glazing: [0.7, 0.4] as const };
  mesh.eachSide(outline, (length) =>
    mesh.panel(0, z, length, z + 2.8 * decks, 0, look, [0, 0, Math.ceil(length / 3), decks]),
  );
  mesh.floor(outline, z + 2.8 * decks, paint('cabin', 0xd4d4d0));
}

function addShip(mesh: CityBuilder, kind: 'freighter' | 'liner', length: number, random: Random): void {
  const beam = 0.145 * length;
  const deck = addHull(mesh, length, beam, kind === 'liner' ? WHITE : shaded(random.pick(BRIGHTS), 0.55));
  const part = (from: number, to: number, width: number) =>
    rectangle(from * length, (-width * beam) / 2, to * length, (width * beam) / 2);
  const funnel = (x: number, z: number) =>
    mesh.prism(circle(x * length, 0, 0.13 * beam, 10), z, z + 8, paint('funnel', random.pick(BRIGHTS)));
  if (kind === 'liner') {
    addCabins(mesh, part(-0.42, 0.3, 0.9), deck, 6);
    addCabins(mesh, part(-0.3, 0.24, 0.66), deck + 16.8, 2);
    return funnel(-0.2, deck + 22.4);
  }
  addCabins(mesh, part(-0.38, -0.31, 0.86), deck, 7);
  funnel(-0.43, deck);
  for (let x = -0.28 * length; x < 0.25 * length; x += CONTAINER.length + 1) {
    for (const y of [-0.45, -0.15, 0.15])
      mesh.box(
        x,
        y * beam,
        x + CONTAINER.length,
        (y + 0.29) * beam,
        deck,
        deck + CONTAINER.height * Math.floor(random.between(2, 6)),
        containerPaint(random),
      );
  }
}

function addYacht(mesh: CityBuilder, length: number, hasSail: boolean): void {
  const deck = addHull(mesh, length, 0.28 * length, WHITE);
  mesh.box(
    -0.25 * length,
    -0.08 * length,
    0.1 * length,
    0.08 * length,
    deck,
    deck + 0.07 * length,
    paint('cabin', WHITE),
  );
  mesh.prism(circle(0.13 * length, 0, 0.09, 3), deck, 1.2 * length, paint('mast', 0xc8c8c8), null);
  const sail: Point[] = [
    [-0.42 * length, 0.1 * length, deck + 0.12 * length],
    [0.12 * length, 0, deck + 0.12 * length],
    [0.12 * length, 0, 1.18 * length],
  ];
  if (hasSail)
    for (const side of [sail, sail.toReversed().map(([x, y, z]): Point => [x, y + 0.05, z])])
      mesh.face(side, paint('sail', 0xf4f0e8));
}

/** A wall of rocks along a curve in the plan. */
function addBreakwater(mesh: CityBuilder, layout: CityLayout, placeAt: (t: number) => Corner): void {
  const PIECES = 16;
  const line = Array.from({ length: PIECES + 1 }, (_, k) => layout.placeOf(...placeAt(k / PIECES)));
  const rings = line.map(([x, y], k) => {
    const [[x0, y0], [x1, y1]] = [line[Math.max(k - 1, 0)], line[Math.min(k + 1, PIECES)]];
    const [length, end] = [Math.hypot(x1 - x0, y1 - y0), k === PIECES ? 0.1 : 1];
    return [
      [-17, -4],
      [-5, 4],
      [5, 4],
      [17, -4],
    ].map(([aside, z]): Point => [
      x + (end * aside * (y1 - y0)) / length,
      y - (end * aside * (x1 - x0)) / length,
      SEA + Math.min(z, 8 * end - 4),
    ]);
  });
  mesh.skin(rings, (_, k) => (k === 1 ? CONCRETE : paint('breakwater', 0x847c70, Finish.ashlar)));
}

/** Runs `build` at a place on the shore, turned so that −y is out to sea. */
function onShore(
  mesh: CityBuilder,
  layout: CityLayout,
  column: number,
  build: (length: number) => void,
): void {
  mesh.eachSide(layout.outline(column, 0), (length, side) => side === 0 && build(length));
}

function addCrane(mesh: CityBuilder, colour: number): void {
  const crane = paint('crane', colour);
  for (const [x, y] of rectangle(-22, -8, 0, 8)) mesh.box(x - 1, y - 1, x + 1, y + 1, -0.1, 39, crane, null);
  mesh.block(-24, -9.5, 2, 9.5, 38, 40, crane);
  mesh.block(-44, -2.5, 44, 2.5, 39.5, 43, crane);
  mesh.loft(rectangle(-5, -2, 1, 2), 43, rectangle(-2.5, -0.5, -1.5, 0.5), 64, crane);
}

/** Piers with cranes, and ships beside them. */
export function addPort(mesh: CityBuilder, layout: CityLayout): void {
  const random = new Random(33);
  [
    [0, 400],
    [2, 340],
    [4, 250],
  ].forEach(([column, reach], k) =>
    onShore(mesh, layout, PORT.first + column, () =>
      // All piers lie the same way, though the shore curves.
      mesh.at(10, 0, 0, 0.13 * column, () => {
        mesh.box(0, -reach, 76, 50, SEA - 12, -0.1 - 0.02 * k, CONCRETE, {
          ...ASPHALT,
          name: 'pier',
          colour: 0x706e6a,
        });
        addContainers(mesh, rectangle(5, 10 - reach, 46, -30), k);
        for (let y = 70 - reach; y < -60; y += 95)
          mesh.at(72, y, 0, 0, () => addCrane(mesh, k === 1 ? 0x2860a0 : 0xc05830));
        mesh.at(96, -0.56 * reach, SEA, -Math.PI / 2, () => addShip(mesh, 'freighter', 0.62 * reach, random));
        if (k === 0) mesh.at(-24, -250, SEA, Math.PI / 2, () => addShip(mesh, 'liner', 270, random));
      }),
    ),
  );
  addBreakwater(mesh, layout, (t) => [
    BLOCK * (PORT.last + 1.5) - 1150 * t ** 1.8,
    -20 - 720 * Math.sin(0.55 * Math.PI * t),
  ]);
  for (const [x, y, heading] of [
    [2300, -2500, 2.6],
    [900, -3100, 0.4],
  ])
    mesh.at(x, y, SEA, heading, () => addShip(mesh, 'freighter', 210, random));
}

/** The old town's harbour of jetties and yachts, and the boats that are out in the bay. */
export function addMarina(mesh: CityBuilder, layout: CityLayout): void {
  for (let column = -5; column < -1; column++) {
    onShore(mesh, layout, column, (length) => {
      const reach = 190 + 60 * hash(column, 1);
      mesh.box(
        length / 2,
        -reach,
        length / 2 + 4,
        -0.02,
        SEA - 8,
        -0.6,
        paint('jetty', 0xa08c70, Finish.rough),
      );
      for (let y = 100, n = 0; y < reach; y += 4.2, n++)
        if (hash(column, n) < (mesh.quality === 'high' ? 0.75 : 0.3))
          mesh.at(length / 2 + (n % 2 ? 12 : -8), -y, SEA, n % 2 ? 0 : Math.PI, () =>
            addYacht(mesh, 9 + 5 * hash(n, column), false),
          );
    });
  }
  addBreakwater(mesh, layout, (t) => [-620 + 560 * t ** 2.2, -10 - 340 * Math.sin(0.56 * Math.PI * t)]);
  for (let n = 0; n < 16; n++)
    mesh.at(
      ...layout.placeOf(-1700 + 2800 * hash(n, 51), -480 - 800 * hash(n, 52)),
      SEA,
      6 * hash(n, 53),
      () => addYacht(mesh, 11 + 12 * hash(n, 54) ** 3, true),
    );
}
