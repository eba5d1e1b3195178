import { clamp, hash, mix, smoothstep } from '../../../common/maths.js';
import { EQUATOR_RADIUS } from '../ellipsoid.js';
import { octaveWeight } from '../noise.js';
import { blend, type GroundPaint } from './GroundPaint.js';
import { coverOf } from './paintWater.js';
import type { SamplePoints } from './SamplePoints.js';
import { wave } from './waveNoise.js';

/** In metres. The fields of one estate lie the same way. */
const ESTATE = 2900;
/** Young wheat, pasture, ripe barley, ploughed earth, stubble and the like, as square roots of their albedos. */
const CROPS = [
  [0.28, 0.36, 0.18],
  [0.34, 0.4, 0.2],
  [0.24, 0.31, 0.17],
  [0.35, 0.4, 0.19],
  [0.27, 0.33, 0.17],
  [0.52, 0.47, 0.29],
  [0.36, 0.31, 0.24],
  [0.47, 0.41, 0.3],
  [0.4, 0.4, 0.21],
  [0.56, 0.5, 0.36],
].flat();
/** In metres: half the width of a hedge, and of the road between two estates. */
const HEDGE = 4;
const ROAD = 3;
/** In metres: the grass that is left around a field, and the spacing of its two kinds of stripe. */
const VERGE = 2;
const ROW = 2.4;
const SWATH = 17;

/** In the greenest country, this share of the plots is left as woods. */
const WOODS = 0.1;
/** Some of the land's own colour shows through any crop. */
const MAX_SHARE = 0.9;

/** The distance to the nearest whole number. */
const offEdge = (place: number) => Math.abs(place - Math.round(place));

/** The share of the plots that are farmed around a sample, which lies `z` metres from the equator's plane. */
function farmedShare(paint: GroundPaint, at: number, z: number): number {
  const { fertile, wild, forest, slope, fine, broad, aboveSnowLine } = paint;
  if (slope[at] > 0.22 || fertile[at] < 0.12) return 0;
  // Much of the tropics, and some of any country, is not farmed.
  const settled = broad[at] + 0.15 * fine[at] + Math.min((1.5 * Math.abs(z)) / EQUATOR_RADIUS - 0.4, 0.55);
  return (
    smoothstep(-0.1, 0.25, settled) *
    smoothstep(0.12, 0.55, fertile[at]) *
    smoothstep(0.22, 0.12, slope[at]) *
    (1 - 0.55 * smoothstep(0.3, 0.7, forest[at])) *
    (1 - 0.45 * wild[at]) *
    smoothstep(-900, -1400, aboveSnowLine[at])
  );
}

/** A patchwork of fields and hedges on level, fertile ground. Estates are cubes that the ground cuts through. */
export function paintFields({ x, y, z, spacing }: SamplePoints, paint: GroundPaint): void {
  const { fertile, forest, fine, tilled } = paint;
  let [estate, acrossX, acrossY, acrossZ, alongX, alongY, alongZ] = [NaN, 0, 0, 0, 0, 0, 0];
  let [width, length] = [0, 0];
  for (let at = 0; at < fertile.length; at++) {
    const farmed = farmedShare(paint, at, z[at]);
    if (farmed === 0) continue;
    const bend = 170 * wave((x[at] + y[at] + z[at]) / 5300) + 14 * fine[at];
    const i = Math.floor((x[at] + bend) / ESTATE);
    const j = Math.floor((y[at] - bend) / ESTATE);
    const k = Math.floor((z[at] + bend) / ESTATE);
    const seed = hash(i, j, k) * 2 ** 30;
    if (seed !== estate) {
      estate = seed;
      const turn = Math.PI * hash(seed, 1);
      const [longitude, latitude] = [Math.atan2(j, i), Math.atan2(k, Math.hypot(i, j))];
      const east = [-Math.sin(longitude), Math.cos(longitude), 0];
      const north = [-Math.sin(latitude) * east[1], Math.sin(latitude) * east[0], Math.cos(latitude)];
      [acrossX, acrossY, acrossZ] = east.map(
        (each, axis) => each * Math.cos(turn) + north[axis] * Math.sin(turn),
      );
      [alongX, alongY, alongZ] = east.map(
        (each, axis) => north[axis] * Math.cos(turn) - each * Math.sin(turn),
      );
      [width, length] = [mix(130, 520, hash(seed, 2) ** 1.5), mix(320, 900, hash(seed, 3))];
    }
    const across = (x[at] * acrossX + y[at] * acrossY + z[at] * acrossZ + 0.2 * bend) / width;
    const row = Math.floor(across);
    const along =
      (x[at] * alongX + y[at] * alongY + z[at] * alongZ) / (length * (0.6 + 0.8 * hash(row, seed)));
    const plot = hash(row, Math.floor(along), seed);
    const toEdge = Math.min(width * offEdge(across), length * offEdge(along));
    // A plot is farmed whole or not at all.
    const share =
      Math.min((1.3 * width) / spacing, MAX_SHARE) * clamp(12 * (1.1 * farmed - ((plot * 31) % 1)), 0, 1);
    // Drier country has fewer green crops. A texel on an edge gets the mean, which smooths the edge.
    const crop = 3 * Math.floor((CROPS.length / 3) * plot ** mix(0.45, 1.15, fertile[at]));
    const inside = clamp(0.45 + (toEdge - VERGE) / spacing, 0, 1);
    // The drill's rows, and the broad stripes that a harvester leaves.
    const rows = octaveWeight(ROW, 3 * spacing) > 0 ? wave((across * width) / ROW) : 0;
    const swathes = Math.max(octaveWeight(SWATH, 3 * spacing), 0) * wave((across * width) / SWATH);
    const tone = 0.93 + 0.14 * ((plot * 97) % 1) + 0.07 * fine[at] + 0.07 * rows + 0.035 * swathes;
    // Pasture keeps its grass.
    if (CROPS[crop] > CROPS[crop + 1]) tilled[at] = Math.min(1.2 * share * inside, 1);
    blend(paint, at, tone * CROPS[crop], tone * CROPS[crop + 1], tone * CROPS[crop + 2], share * inside);
    const hedge = coverOf(toEdge - HEDGE, HEDGE, spacing) * smoothstep(-0.45, -0.1, fine[at]) * fertile[at];
    blend(paint, at, 0.19, 0.25, 0.13, share * hedge);
    forest[at] = mix(forest[at], (plot * 53) % 1 < WOODS * fertile[at] ? 1 : hedge, share / MAX_SHARE);
    const toRoad =
      ESTATE *
      Math.min(
        offEdge((x[at] + bend) / ESTATE),
        offEdge((y[at] - bend) / ESTATE),
        offEdge((z[at] + bend) / ESTATE),
      );
    const road = Math.min(3 * farmed, 1) * coverOf(toRoad - ROAD, 2 * ROAD, spacing);
    blend(paint, at, 0.56, 0.53, 0.47, road);
    forest[at] *= 1 - road;
    tilled[at] = Math.max(tilled[at], road);
  }
}
