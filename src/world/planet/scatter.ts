import { Vector3 } from 'three';
import { circle, MeshBuilder } from '../city/MeshBuilder.js';
import { Finish, LEAVES, paint, shaded } from '../city/paints.js';
import { addTree } from '../city/props.js';
import { Detail } from '../city/detail.js';
import { hash, Random } from '../../common/maths.js';
import type { MeshData } from '../streaming/parts.js';
import type { TileGrid } from './TileGrid.js';

/** For each texel of a tile: the chance of each kind of thing, and the ground's colour as RGBA. */
export interface Cover {
  readonly trees: Float32Array;
  readonly stones: Float32Array;
  readonly grass: Float32Array;
  readonly colour: Uint8ClampedArray;
}

export const FIRST_SCATTER_LEVEL = 15;
/** Large, middling and small things: the level from which tiles show them, and that of the lattice on which they stay put. */
const SIZES = [
  { first: FIRST_SCATTER_LEVEL, lattice: 19 },
  { first: 17, lattice: 21 },
  { first: 18, lattice: 23 },
];
/** No thing reaches further up or to a side from its foot. */
export const SCATTER_REACH = { up: 19, aside: 6 };

interface Spot {
  readonly mesh: MeshBuilder;
  readonly random: Random;
  readonly level: number;
  /** The ground's colour there, as 0xRRGGBB. */
  readonly ground: number;
}

function addConifer({ mesh, random, level }: Spot): void {
  const height = random.between(9, 18);
  const [radius, turn] = [height * random.between(0.2, 0.27), random.between()];
  const colour = shaded(0x28462a, random.between(0.8, 1.3));
  const [tiers, sides] = level < 16 ? [1, 5] : [4, 7];
  if (tiers > 1) mesh.prism(circle(0, 0, 0.25, 5), -2, 0.3 * height, paint('tree trunk', 0x54422f), null);
  for (let tier = 0; tier < tiers; tier++) {
    const skirt = circle(0, 0, radius * (1 - 0.21 * tier), sides, turn + 0.5 * tier);
    const low = height * (tiers > 1 ? 0.14 + 0.19 * tier : 0.05);
    const needles = paint('tree', shaded(colour, 0.94 + 0.05 * tier), Finish.rough);
    mesh.loft(skirt, low, circle(0, 0, 0, sides), tier < tiers - 1 ? low + 0.4 * height : height, needles);
    if (tiers > 1) mesh.floor(skirt.toReversed(), low, needles);
  }
}

function addStone({ mesh, random, ground }: Spot, size: number): void {
  // Half grey and half the ground's colour, as dust and lichen leave it.
  const colour = shaded(((ground >> 1) & 0x7f7f7f) + 0x3a3733, random.between(0.7, 1.1));
  const stone = paint('stone', colour, Finish.rough);
  const ring = (radius: number, z: number) =>
    circle(0, 0, radius * size, 5).map(([x, y]) => {
      const scale = random.between(0.7, 1.25);
      return [1.3 * x * scale, y * scale, z * size * random.between(0.7, 1.2)] as const;
    });
  const [foot, shoulder] = [ring(1.1, -0.7), ring(0.8, 0.45)];
  for (let i = 0, last = 4; i < 5; last = i++) {
    mesh.face([foot[last], foot[i], shoulder[i]], stone);
    mesh.face([foot[last], shoulder[i], shoulder[last]], stone);
    mesh.face([shoulder[last], shoulder[i], [0, 0, 0.72 * size]], stone);
  }
}

function addTuft({ mesh, random, ground }: Spot): void {
  for (let blade = 0; blade < 5; blade++) {
    const [x, y] = [random.between(-0.12, 0.12), random.between(-0.12, 0.12)];
    const tip = circle(2.2 * x, 2.2 * y, 0, 3);
    const grass = paint('grass', shaded(ground, random.between(1, 1.4)));
    mesh.loft(circle(x, y, 0.035, 3, random.between()), -0.12, tip, random.between(0.15, 0.36), grass);
  }
}

/**
 * Trees, stones and tufts on a tile, or null if it has none. They darken `cover.colour` at their feet.
 * `footAt` gives the drawn ground at a place in the tile, from 0 to 1.
 */
export function scatter(
  grid: TileGrid,
  cover: Cover,
  footAt: (u: number, v: number, result: Vector3) => Vector3,
): MeshData | null {
  const { level, face, x, y } = grid.address;
  const { cells, spacing } = grid;
  const mesh = new MeshBuilder();
  const foot = new Vector3();
  const painted = cover.colour.slice();
  const isCold = Math.abs(grid.normal(0, 0, foot).z) > 0.76 || footAt(0, 0, foot).z > 900;
  const darken = (u: number, v: number, radius: number) => {
    const reach = radius / spacing;
    for (let j = Math.max(Math.ceil(v * cells - reach), 0); j <= Math.min(v * cells + reach, cells); j++) {
      for (let i = Math.max(Math.ceil(u * cells - reach), 0); i <= Math.min(u * cells + reach, cells); i++) {
        const light = Math.min(0.68 + 0.32 * (Math.hypot(i - u * cells, j - v * cells) / reach) ** 2, 1);
        for (let c = 0; c < 3; c++) cover.colour[4 * (j * (cells + 1) + i) + c] *= light;
      }
    }
  };
  for (const [size, { first, lattice }] of SIZES.entries()) {
    const count = level < first ? 0 : 2 ** (lattice - level);
    for (let k = 0; k < count * count; k++) {
      const [i, j] = [k % count, Math.floor(k / count)];
      const seed = Math.floor(hash(x * count + i, y * count + j, 3 * face + size) * 1e9);
      const [u, v] = [(i + hash(seed, 1)) / count, (j + hash(seed, 2)) / count];
      const at = Math.round(v * cells) * (cells + 1) + Math.round(u * cells);
      const [draw, trees, stones] = [hash(seed, 3), cover.trees[at], cover.stones[at]];
      const plants = [0.62 * trees, 0.16 * trees + 0.02 * cover.grass[at], 0.7 * cover.grass[at]][size];
      const isPlant = draw < plants;
      if (!isPlant && 1 - draw >= stones * [0.04, 0.2, 0.4][size]) continue;
      const ground = (painted[4 * at] << 16) | (painted[4 * at + 1] << 8) | painted[4 * at + 2];
      const spot = { mesh, random: new Random(seed), level, ground };
      const radius = isPlant ? [4.5, 1.3, 0][size] : [2.2, 0.7, 0.17][size] * (0.35 + hash(seed, 4) ** 3);
      footAt(u, v, foot);
      mesh.at(foot.x, foot.y, foot.z, 2 * Math.PI * hash(seed, 5), () => {
        if (!isPlant) addStone(spot, radius);
        else if (size === 2) addTuft(spot);
        else if (size === 1) addBush(spot);
        else if (isCold) addConifer(spot);
        else
          mesh.at(0, 0, -0.5, 0, () =>
            addTree(
              mesh,
              0,
              0,
              seed,
              level < 16 ? Detail.streets : level < 17 ? Detail.fittings : Detail.everything,
              1.6,
            ),
          );
      });
      if (radius > spacing / 2) darken(u, v, 1.5 * radius);
    }
  }
  const data = mesh.finish();
  return data.index.length > 0 ? data : null;
}

function addBush({ mesh, random }: Spot): void {
  const size = random.between(0.5, 1.3);
  const leaves = paint('bush', random.pick(LEAVES), Finish.rough);
  const [waist, crown] = [circle(0, 0, size, 5), circle(0, 0, 0.55 * size, 5)];
  mesh.loft(crown, -0.5 * size, waist, 0.5 * size, leaves);
  mesh.loft(waist, 0.5 * size, crown, 1.1 * size, leaves);
  mesh.floor(crown, 1.1 * size, leaves);
}
