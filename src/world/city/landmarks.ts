import { hash, mix } from '../../common/maths.js';
import {
  BLOCK,
  BRIDGE_ROWS,
  CITY_HEIGHT,
  FLOODLIGHT,
  KERB_HEIGHT,
  PROMENADE,
  WALL_EYE,
  WALL_Y,
  type CityLayout,
} from './CityLayout.js';
import { Detail } from './detail.js';
import { writeOnWall } from './lettering.js';
import { circle, rectangle, type MeshBuilder, type Point } from './MeshBuilder.js';
import {
  ASPHALT,
  BRIGHTS,
  CONCRETE,
  Finish,
  glass,
  LAMP,
  paint,
  PAVEMENT,
  STEEL,
  WHITE_LINE,
  type Paint,
} from './paints.js';
import { addBench, addBoat, addLamp, addTree, addVehicle } from './props.js';

/** A structure that is built in one piece, in the city's coordinates, at any level of detail. */
export type Landmark = (mesh: MeshBuilder, layout: CityLayout) => void;

const PROMENADE_START = PROMENADE.first * BLOCK + 7;
const PROMENADE_END = (PROMENADE.last + 1) * BLOCK - 7;

/** A wall and the paving beside it, each two triangles for every 157 m, with small things laid on both. */
export const promenade: Landmark = (mesh) => {
  const length = PROMENADE_END - PROMENADE_START;
  mesh.at(PROMENADE_START, WALL_Y, 0, 0, () => {
    const inLengths = (count: number, build: (from: number, to: number) => void) => {
      for (let k = 0; k < count; k++) build((k * length) / count, ((k + 1) * length) / count);
    };
    inLengths(5, (from, to) => {
      mesh.panel(from, 0, to, KERB_HEIGHT, 19.5, CONCRETE);
      mesh.slab(from, -19.5, to, 73, KERB_HEIGHT, { ...PAVEMENT, name: 'promenade', colour: 0xbcb09a });
      mesh.box(from, 0, to, 0.8, KERB_HEIGHT, 4.6, paint('sea wall', 0xd6c6a8, Finish.paved), null);
    });
    // Trim comes in short lengths. A long sliver's far end is under a pixel tall, and snapping its
    // vertices there tilts the whole triangle, whatever the depth strategy.
    inLengths(100, (from, to) => {
      mesh.block(from, -0.15, to, 0.95, 4.6, 4.85, paint('coping', 0xe6dfd0, Finish.rough));
      mesh.panel(from, KERB_HEIGHT, to, 0.7, 0.04, paint('skirting', 0x2e6078, Finish.paved));
      mesh.slab(from, -6.5, to, -4, KERB_HEIGHT + 0.04, paint('cycle lane', 0xa85844, Finish.rough));
    });
    const words = ['NEAR', 'FAR', 'DEPTH', 'LOG Z', 'FLOAT', 'ORBIT'];
    for (let x = 6, k = 0; x < length - 8; x += 5, k++) {
      const colour = BRIGHTS[k % BRIGHTS.length];
      const close = Math.abs(PROMENADE_START + x - WALL_EYE[0]) < 120;
      mesh.panel(x, 1, x + 3.6, 3.7, 0.04, paint('poster', colour));
      if (close) {
        const disc = circle(x + 1.8, 2.75, 0.7, 20).map(([u, v]): Point => [u, -0.06, v]);
        mesh.face(disc, paint('poster art', BRIGHTS[(k + 2) % BRIGHTS.length]));
        writeOnWall(mesh, words[k % words.length], x + 1.8, 1.25, 0.48, 0.06, paint('lettering', 0xfaf6ea));
        mesh.slab(x, -5.32, x + 2, -5.18, KERB_HEIGHT + 0.055, WHITE_LINE);
        mesh.floor(circle(x + 3, -2, 0.8, 4, 0), KERB_HEIGHT + 0.03, paint('inlay', 0x3c6c80, Finish.rough));
      }
      if (k % 3) continue;
      const detail = close ? Detail.everything : Detail.fittings;
      addTree(mesh, x, -11.5, k, detail);
      addTree(mesh, x + 3, 7 + 50 * hash(k), k + 1, Detail.fittings);
      if (k % 2) mesh.at(x + 6, -8, KERB_HEIGHT, Math.PI, () => addLamp(mesh, detail));
      else if (close) mesh.at(x + 7, -8.5, KERB_HEIGHT, 0, () => addBench(mesh));
    }
    for (let x = 20; x < length - 80; x += 90) {
      mesh.slab(x, 12, x + 70, 60, KERB_HEIGHT + 0.1, paint('lawn', 0x5c7a3c, Finish.rough));
    }
  });
};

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

/** A cable-stayed bridge at the river's mouth, and plain ones upstream. */
const bridges: Landmark = (mesh, layout) => {
  BRIDGE_ROWS.forEach((row, k) => {
    const y = row * BLOCK;
    let west = Math.floor(layout.riverAt(y) / BLOCK);
    let east = west;
    const isBank = (i: number) => layout.district(i, row) && layout.district(i, row - 1);
    for (let n = 0; n < 4 && !isBank(west - 1); n++) west--;
    for (let n = 0; n < 4 && !isBank(east); n++) east++;
    const span = (east - west) * BLOCK;
    const deckAt = (x: number) => 0.3 + (k === 0 ? 8 : 3) * Math.sin((Math.PI * x) / span) ** 2;
    mesh.at(west * BLOCK, y, 0, 0, () => {
      for (let x = 0; x < span; x += 20) {
        const [a, b] = [deckAt(x), deckAt(x + 20)];
        const strip = (y0: number, z0: number, y1: number, z1: number, look: Paint) =>
          mesh.face(
            [
              [x, y0, a + z0],
              [x + 20, y0, b + z0],
              [x + 20, y1, b + z1],
              [x, y1, a + z1],
            ],
            look,
          );
        const section = [
          [-6, -1.6],
          [-6.3, 0.9],
          [-5.8, 0.9],
          [-5.8, 0],
          [5.8, 0],
          [5.8, 0.9],
          [6.3, 0.9],
          [6, -1.6],
        ];
        section.forEach(([y0, z0], n) =>
          strip(y0, z0, ...(section[(n + 1) % 8] as [number, number]), n === 3 ? ASPHALT : CONCRETE),
        );
        strip(-0.1, 0.02, 0.1, 0.02, WHITE_LINE);
        if (hash(row, x) < 0.5)
          mesh.at(x + 10, x % 40 ? 2.8 : -2.8, (a + b) / 2, x % 40 ? Math.PI : 0, () =>
            addVehicle(mesh, x, Detail.fittings),
          );
        if (k > 0 && x % 60 === 40) mesh.box(x - 1, -5, x + 1, 5, -9, a - 1, CONCRETE, null);
      }
      if (k > 0) return;
      const red = paint('bridge pylon', 0xc8452e);
      for (const x of [0.28 * span, 0.72 * span]) {
        for (const side of [-7.6, 7.6]) {
          mesh.loft(
            rectangle(x - 2.4, side - 1.2, x + 2.4, side + 1.2),
            -9,
            rectangle(x - 1.2, side - 0.9, x + 1.2, side + 0.9),
            86,
            red,
          );
          mesh.block(x - 1.4, side - 1, x + 1.4, side + 1, 85.8, 87, LAMP);
          for (let n = -6; n <= 6; n++) {
            const foot = x + n * 0.035 * span;
            if (n)
              cable(
                mesh,
                [x, side * 0.9, 58 + 4 * Math.abs(n)],
                [foot, side * 0.8, deckAt(foot)],
                0.3,
                paint('stay', 0xf0ece4),
              );
          }
        }
        for (const z of [40, 78]) mesh.block(x - 0.9, -7, x + 0.9, 7, z, z + 3.5, red);
      }
    });
  });
};

const harbour: Landmark = (mesh) => {
  const sea = -CITY_HEIGHT;
  for (let k = 0; k < 3; k++) {
    const x = 1560 + 220 * k;
    mesh.box(x, -430, x + 70, -0.5, sea - 12, -0.1, CONCRETE);
    for (const y of [-340, -250, -160]) {
      const crane = paint('crane', k === 1 ? 0x2868b0 : 0xd85830);
      for (const [dx, dy] of rectangle(44, -8, 66, 8))
        mesh.box(x + dx - 1, y + dy - 1, x + dx + 1, y + dy + 1, -0.1, 39, crane, null);
      mesh.block(x + 42, y - 9.5, x + 68, y + 9.5, 38, 40, crane);
      mesh.block(x + 22, y - 2.5, x + 112, y + 2.5, 39.5, 43, crane);
    }
    mesh.at(x + 98, -260, sea, -Math.PI / 2, () => {
      addBoat(mesh, 190, BRIGHTS[(6 * k) % 7]);
      for (let n = 0; n < 6; n++)
        mesh.box(
          -28 + 13 * n,
          -16,
          -16 + 13 * n,
          16,
          11,
          17 + 8 * hash(k, n),
          paint('container', BRIGHTS[(n + k) % 7]),
        );
    });
  }
  for (let k = 0; k < 4; k++) {
    const x = -380 + 90 * k;
    mesh.box(x, -260, x + 5, -0.5, sea - 8, -2, paint('jetty', 0xa89070, Finish.rough));
    for (let n = 0; n < 20; n++) {
      const side = n % 2 ? 14 : -9;
      if (hash(k, n) < 0.75)
        mesh.at(x + side, -110 - 7.4 * n, sea, n % 2 ? 0 : Math.PI, () =>
          addBoat(mesh, 10 + 6 * hash(n, k), 0xf2f2ee),
        );
    }
  }
  for (let n = 0; n < 14; n++) {
    mesh.at(-1800 + 3200 * hash(n, 51), -420 - 900 * hash(n, 52), sea, 6 * hash(n, 53), () =>
      addBoat(mesh, 14 + 30 * hash(n, 54) ** 3, 0xf2f2ee),
    );
  }
};

const televisionTower: Landmark = (mesh) => {
  const profile = [
    [12, 0],
    [5, 120],
    [4, 250],
    [19, 264],
    [20, 276],
    [9, 286],
    [2.6, 292],
    [1.4, 350],
    [0, 400],
  ];
  for (let k = 1; k < profile.length; k++) {
    const [[r0, z0], [r1, z1]] = [profile[k - 1], profile[k]];
    const look =
      k === 4
        ? glass('observation deck', 0x506878)
        : paint('television tower', k === 7 ? 0xc8452e : 0xdedad2);
    mesh.loft(circle(850, 1750, r0, 14), z0, circle(850, 1750, r1, 14), z1, look);
  }
};

/** The floodlight stands on its gallery, 1 m behind the railing. */
const lighthouse: Landmark = (mesh) =>
  mesh.at(...FLOODLIGHT, 0, () => {
    const deck = -0.6;
    const sea = -FLOODLIGHT[2] - CITY_HEIGHT;
    mesh.loft(circle(0, -2, 19, 9), sea - 6, circle(0, -2, 10, 9), sea + 4, CONCRETE);
    mesh.floor(circle(0, -2, 10, 9), sea + 4, CONCRETE);
    for (let band = 0; band < 5; band++) {
      const ring = (k: number) => [circle(0, -2, 5 - 0.5 * k, 12), mix(sea + 4, deck - 0.3, k / 5)] as const;
      mesh.loft(...ring(band), ...ring(band + 1), paint('lighthouse', band % 2 ? 0xc8452e : 0xf0ece4));
    }
    mesh.block(-3.2, -5.2, 3.2, 1.1, deck - 0.4, deck, { ...STEEL, name: 'gallery' });
    mesh.prism(circle(0, -2.3, 2.1, 10), deck, 3.4, { ...LAMP, name: 'floodlight' }, null);
    mesh.loft(circle(0, -2.3, 2.5, 10), 3.4, circle(0, -2.3, 0, 10), 5.4, STEEL);
    const railing = { ...STEEL, name: 'railing' };
    for (let x = -3.08; x < 3.1; x += 0.16) mesh.prism(circle(x, 1, 0.013, 6), deck, 0.6, railing, null);
    mesh.block(-3.15, 0.97, 3.15, 1.03, 0.58, 0.63, railing);
  });

/** Each with a nearby origin that its vertices are stored from. */
export const LANDMARKS: readonly { build: Landmark; x: number; y: number }[] = [
  { build: promenade, x: WALL_EYE[0], y: WALL_Y },
  { build: bridges, x: -800, y: 200 },
  { build: harbour, x: 700, y: -200 },
  { build: televisionTower, x: 850, y: 1750 },
  { build: lighthouse, x: FLOODLIGHT[0], y: FLOODLIGHT[1] },
];
