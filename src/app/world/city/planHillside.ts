import { hash, Random } from '../../../common/maths.js';
import type { Relief } from '../planet/Relief.js';
import { RIVER_COLUMN, type CityLayout } from './CityLayout.js';
import { middleOf, pointIn, rectangle } from './outlines.js';
import { settlementAt, toTerraceRoad } from './outskirts.js';
import type { Building } from './planBlock.js';
import { sampleGround } from './sampleGround.js';

/** Places for a house, along each side of a block. */
const PLOTS = 4;
/** In metres. The houses stand on relief of this fineness, and their foundations make up the difference. */
const SPACING = 10;
/** In metres from a terrace road's centre line. */
const BESIDE_ROAD = [10, 40];
/** On gentler ground, houses need no terrace. */
const LEVEL = 0.08;
const STEEPEST = 0.75;

export interface HillsideHouse {
  /** Its footprint is around the origin. */
  readonly house: Building;
  /** Of its ground floor, in the city's coordinates, and its turn in radians. */
  readonly place: readonly [x: number, y: number, z: number, turn: number];
}

/** Whether cell (i, j) of the plan lies outside the blocks, but may have houses. */
export const isHillside = (city: CityLayout, i: number, j: number) =>
  j >= 0 &&
  i !== RIVER_COLUMN &&
  !city.district(i, j) &&
  settlementAt(city, ...middleOf(city.outline(i, j))) > 0;

/** The houses in such a cell. They line the terrace roads. */
export function planHillside(relief: Relief, i: number, j: number): HillsideHouse[] {
  const { city } = relief;
  const houses: HillsideHouse[] = [];
  const outline = city.outline(i, j);
  const side = PLOTS + 2;
  const { height, coast, east, north, street } = sampleGround(relief, side, SPACING, (column, row) =>
    pointIn(outline, (column - 0.5) / PLOTS, (row - 0.5) / PLOTS),
  );
  for (let plot = 0; plot < PLOTS * PLOTS; plot++) {
    const at = (1 + Math.floor(plot / PLOTS)) * side + 1 + (plot % PLOTS);
    const seed = Math.floor(1e6 * hash(i, j, 50 + plot));
    const random = new Random(seed);
    const [x, y] = [east[at], north[at]];
    if (coast[at] < 75 || !random.chance(settlementAt(city, x, y))) continue;
    // Towards the next sample across and the next one up, each rise over its distance.
    const [riseX, riseY] = [1, side]
      .map((step) => {
        const [dx, dy] = [east[at + step] - east[at - step], north[at + step] - north[at - step]];
        const rate = (height[at + step] - height[at - step]) / (dx * dx + dy * dy);
        return [rate * dx, rate * dy];
      })
      .reduce((a, b) => [a[0] + b[0], a[1] + b[1]]);
    const slope = Math.hypot(riseX, riseY);
    const toRoad = toTerraceRoad(height[at], slope);
    if (
      slope > STEEPEST ||
      toRoad < BESIDE_ROAD[0] ||
      (toRoad > BESIDE_ROAD[1] && (slope > LEVEL || random.chance(0.5)))
    )
      continue;
    const [halfLength, halfDepth] = [random.between(5, 8.5), random.between(4, 5.5)];
    const footprint = rectangle(-halfLength, -halfDepth, halfLength, halfDepth);
    const house = {
      style: 'house',
      footprint,
      storeys: random.pick([2, 2, 3]),
      storeyHeight: random.between(3, 3.4),
      seed,
    } as const;
    const z = height[at] - street[at] + 0.6 * slope * halfDepth;
    houses.push({
      house,
      place: [
        x + random.between(-2, 2),
        y + random.between(-2, 2),
        z,
        Math.atan2(riseY, riseX) + Math.PI / 2,
      ],
    });
  }
  return houses;
}
