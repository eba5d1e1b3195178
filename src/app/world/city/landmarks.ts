import { hash, mix, Random } from '../../../common/maths.js';
import { addBridges } from './bridges.js';
import type { CityBuilder } from './CityBuilder.js';
import {
  BLOCK,
  CITY_HEIGHT,
  FLOODLIGHT,
  KERB_HEIGHT,
  PROMENADE,
  WALL_EYE,
  WALL_Y,
  type CityLayout,
} from './CityLayout.js';
import { Detail } from './detail.js';
import { addMarina, addPort } from './harbour.js';
import { circle, type Corner } from './outlines.js';
import { CONCRETE, Finish, glass, LAMP, paint, PAVEMENT, STEEL, WHITE_LINE } from './paints.js';
import { addPoster } from './posters.js';
import { addBench, addLamp, LAMP_REACH, LAMP_SPACING } from './props.js';

/** A structure that is built in one piece, in the city's coordinates, whatever its distance. */
export type Structure = (mesh: CityBuilder, layout: CityLayout) => void;

const PROMENADE_START = PROMENADE.first * BLOCK + 7;
const PROMENADE_END = (PROMENADE.last + 1) * BLOCK - 7;
/** In metres from the wall. */
const PROMENADE_LAMPS = -8;

/** A wall and the paving beside it, each two triangles for every 157 m, with small things laid on both. */
export const promenade: Structure = (mesh) => {
  const length = PROMENADE_END - PROMENADE_START;
  // The first lamp stands 27 m along.
  const origin = [PROMENADE_START + 27 - LAMP_SPACING, WALL_Y + PROMENADE_LAMPS + LAMP_REACH] as const;
  mesh.lampLines = [{ origin, direction: [1, 0], isLit: true }];
  mesh.at(PROMENADE_START, WALL_Y, 0, 0, () => {
    const inLengths = (count: number, build: (from: number, to: number) => void) => {
      for (let k = 0; k < count; k++) build((k * length) / count, ((k + 1) * length) / count);
    };
    inLengths(5, (from, to) => {
      mesh.panel(from, 0, to, KERB_HEIGHT, 19.5, CONCRETE);
      mesh.slab(from, -19.5, to, 73, KERB_HEIGHT, { ...PAVEMENT, name: 'promenade', colour: 0xbcb09a });
      mesh.box(from, 0, to, 0.8, KERB_HEIGHT, 4.6, paint('sea wall', 0xcfbfa0, Finish.ashlar), null);
    });
    // Trim comes in short lengths. A long sliver's far end is under a pixel tall, and snapping its
    // vertices there tilts the whole triangle, whatever the depth strategy.
    inLengths(100, (from, to) => {
      mesh.block(from, -0.15, to, 0.95, 4.6, 4.85, paint('coping', 0xe6dfd0, Finish.rough));
      mesh.panel(from, KERB_HEIGHT, to, 0.7, 0.04, paint('skirting', 0x2e6078, Finish.stucco));
      mesh.slab(from, -6.5, to, -4, KERB_HEIGHT + 0.04, paint('cycle lane', 0x985844, Finish.asphalt));
    });
    const words = ['NEAR', 'FAR', 'DEPTH', 'LOG Z', 'FLOAT', 'ORBIT'];
    const random = new Random(34);
    for (let x = 6, k = 0; x < length - 8; x += 5, k++) {
      const isClose = Math.abs(PROMENADE_START + x - WALL_EYE[0]) < 120;
      mesh.ledge(x - 0.1, 0.9, x + 3.7, 3.8, 0.04, 0, paint('hoarding', 0x44484c), isClose ? 'lrtu' : '');
      if (isClose) {
        addPoster(mesh, [x, 1, x + 3.6, 3.7], 0.04, random, words[k % words.length]);
        mesh.slab(x, -5.32, x + 2, -5.18, KERB_HEIGHT + 0.055, WHITE_LINE);
        mesh.floor(circle(x + 3, -2, 0.8, 4, 0), KERB_HEIGHT + 0.03, paint('inlay', 0x3c6c80, Finish.setts));
      }
      if (k % 3) continue;
      mesh.atMost(isClose ? Detail.ornament : Detail.fittings, () => {
        mesh.tree('stonePine', x, -11.5, k);
        if (k % 2) mesh.at(x + 6, PROMENADE_LAMPS, KERB_HEIGHT, Math.PI, () => addLamp(mesh));
        else if (isClose) mesh.at(x + 7, -8.5, KERB_HEIGHT, 0, () => addBench(mesh));
      });
      mesh.atMost(Detail.fittings, () => mesh.tree('oak', x + 3, 12 + 48 * hash(k), k + 1));
    }
    for (let x = 20; x < length - 80; x += 90)
      mesh.slab(x, 12, x + 70, 60, KERB_HEIGHT + 0.1, paint('lawn', 0x587238, Finish.lawn));
  });
};

const TELEVISION_TOWER = [1000, 1880] as const;

const televisionTower: Structure = (mesh) => {
  const profile = [
    [12, 0],
    [5, 120],
    [4, 250],
    [19, 264],
    [20, 276],
    [9, 286],
    [2.6, 292],
    [1.4, 350],
    [0.1, 400],
  ] as const;
  const concrete = paint('television tower', 0xdedad2, Finish.stucco);
  const looks = { 3: glass('observation deck', 0x506878), 6: { ...concrete, colour: 0xc8452e } };
  mesh.lathe(...TELEVISION_TOWER, profile, 20, (ring) => looks[ring as keyof typeof looks] ?? concrete);
};

/** The floodlight stands on its gallery, 1 m behind the railing. */
const lighthouse: Structure = (mesh) =>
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
export const LANDMARKS: readonly { build: Structure; origin: Corner }[] = [
  { build: promenade, origin: [WALL_EYE[0], WALL_Y] },
  { build: addBridges, origin: [-800, 200] },
  { build: addPort, origin: [1800, -400] },
  { build: addMarina, origin: [-350, -250] },
  { build: televisionTower, origin: TELEVISION_TOWER },
  { build: lighthouse, origin: [FLOODLIGHT[0], FLOODLIGHT[1]] },
];
