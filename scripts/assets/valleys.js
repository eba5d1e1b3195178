// A square of land that repeats, worn down by its own rivers until uplift and erosion balance. In that steady state of
// the stream power law, the slope at a place follows from the area that drains through it (Whipple and Tucker, 1999).
// The rivers are found on a coarse grid first, and each finer grid adds their tributaries.
import { fieldOf, fractal, hash, mix, noiseField } from '../bake/fields.js';
import { loadSource } from '../loadSource.js';

const { VALLEYS } = await loadSource('app/world/planet/Valleys.ts');
const { STEPS, codeOf } = await loadSource('app/world/planet/Watercourses.ts');

/** The cells to a side of each grid, and how often its rivers are traced again. */
const GRIDS = [
  [64, 30],
  [128, 24],
  [256, 18],
  [512, 14],
  [VALLEYS.side, 14],
];
/** All water ends in so many lakes. */
const OUTLETS = 9;
/** In metres. So much level ground lies around each. */
const BASIN = 5000;
/** The slope of a hillside, and the km² from which a channel cuts it. */
const HILLSIDE = { slope: 0.62, area: 3.4 };
/** How quickly a channel flattens as its area grows. Real ones have 0.4 to 1, and those that glaciers have deepened the most. */
const CONCAVITY = 0.85;
/** In km². Less than this drains through no stream that is drawn. */
const MIN_STREAM = 4;

const lengthOf = (step) => Math.hypot(...STEPS[step]);
const neighbourOf = (side, at, step) =>
  ((Math.floor(at / side) + STEPS[step][1]) & (side - 1)) * side + ((at + STEPS[step][0]) & (side - 1));

function outletsOf(side) {
  const across = Math.sqrt(OUTLETS);
  return Array.from({ length: OUTLETS }, (_, k) => {
    // Staggered, and then scattered, so that they form no rows.
    const x = ((k % across) + Math.floor(k / across) / across + 0.6 * hash(k, 1)) / across;
    const y = (Math.floor(k / across) + 0.7 * hash(k, 2)) / across;
    return Math.floor(y * side) * side + (Math.floor(x * side) % side);
  });
}

/** Each cell's way down, and the cells in an order that has every one after the cell that it drains to. */
function drain(side, heights) {
  const steps = new Int8Array(side * side).fill(-1);
  const done = new Uint8Array(side * side);
  // A flood from the outlets that always takes the lowest cell next, so no pit traps a river (Barnes and others, 2014).
  const [order, levels] = [[], []];
  const add = (at, level) => ((done[at] = 1), (levels[level] ??= []).push(at));
  for (const at of outletsOf(side)) add(at, 0);
  const taken = new Uint8Array(side * side);
  for (let level = 0; level < levels.length; level++) {
    for (const at of levels[level] ?? []) {
      let steepest = -Infinity;
      for (let step = 0; step < STEPS.length; step++) {
        const next = neighbourOf(side, at, step);
        if (!done[next]) add(next, Math.max(level, Math.round(8 * heights[next])));
        // Without some chance in it, valleys would run along the grid's eight directions.
        const slope = ((heights[at] - heights[next]) / lengthOf(step)) * (0.55 + hash(at, step, side));
        if (taken[next] && slope > steepest) [steepest, steps[at]] = [slope, step];
      }
      taken[at] = 1;
      order.push(at);
    }
  }
  return { steps, order };
}

/** The heights that these rivers would hold, and the km² that drain through each cell. */
function balance(side, { steps, order }, hardness) {
  const cell = (VALLEYS.cell * VALLEYS.side) / side;
  const areas = new Float32Array(side * side).fill((cell / 1000) ** 2);
  for (const at of order.toReversed())
    if (steps[at] >= 0) areas[neighbourOf(side, at, steps[at])] += areas[at];
  const [heights, floors] = [new Float32Array(side * side), new Float32Array(side * side)];
  for (const at of order) {
    if (steps[at] < 0) {
      floors[at] = BASIN;
      continue;
    }
    const [below, run] = [neighbourOf(side, at, steps[at]), cell * lengthOf(steps[at])];
    // The metres of flood plain that are left beside a river.
    floors[at] = Math.max(75 * areas[at] ** 0.4, floors[below] - run);
    const slope = HILLSIDE.slope * hardness[at] * (1 + areas[at] / HILLSIDE.area) ** -CONCAVITY;
    const onFloor = Math.min(Math.max((floors[below] - 0.5 * run) / run, 0), 1);
    heights[at] = heights[below] + run * mix(slope, Math.min(slope, 0.02), onFloor);
  }
  return { heights, areas };
}

/** On a grid twice as fine, with its valleys bent a little. */
function refined(side, coarse) {
  const half = side / 2;
  const [bendX, bendY] = [20, 21].map((seed) => noiseField(side, side / 8, seed));
  const read = (i, j) => coarse[(j & (half - 1)) * half + (i & (half - 1))];
  return fieldOf(side, (column, row, at) => {
    const [x, y] = [column / 2 - 0.25 + 0.9 * bendX[at], row / 2 - 0.25 + 0.9 * bendY[at]];
    const [i, j] = [Math.floor(x), Math.floor(y)];
    return mix(mix(read(i, j), read(i + 1, j), x - i), mix(read(i, j + 1), read(i + 1, j + 1), x - i), y - j);
  });
}

/** Two grey images: the square root of the height, and the streams as Watercourses.ts reads them. */
export function valleyMaps() {
  let heights, areas, flow;
  for (const [side, rounds] of GRIDS) {
    const noise = (gain, seed) =>
      fractal(side, { cells: 4, finest: side / 4, gain }, (cells) => noiseField(side, cells, seed));
    heights = heights ? refined(side, heights) : noise(0.8, 22).map((value) => 300 + 100 * value);
    const hardness = noise(0.85, 23).map((value) => Math.exp(0.3 * value));
    for (let round = 0; round < rounds; round++) {
      flow = drain(side, heights);
      const balanced = balance(side, flow, hardness);
      areas = balanced.areas;
      heights = heights.map((height, at) => mix(height, balanced.heights[at], 0.35));
    }
  }
  return {
    valleys: Uint8ClampedArray.from(
      heights,
      (height) => 255 * Math.sqrt(Math.max(height, 0) / VALLEYS.highest),
    ),
    streams: Uint8Array.from(areas, (area, at) =>
      area < MIN_STREAM || flow.steps[at] < 0 ? 0 : codeOf(flow.steps[at], 0.9 * area ** 0.5),
    ),
  };
}
