// The patterns that the world's shaders repeat. In each, green and blue are the lean of the surface.
import { read } from './earth.js';
import {
  equalised,
  facets,
  fieldOf,
  fractal,
  hash,
  heaps,
  imageOf,
  leansOf,
  mix,
  noiseField,
  smoothstep,
} from './fields.js';

/** For soil, asphalt and waves. Red is the tone, and alpha a coarser one. */
export function grainPattern() {
  const side = 256;
  const noise = (seed, gain) =>
    fractal(side, { cells: 6, finest: side / 2, gain }, (cells) => noiseField(side, cells, seed));
  const tone = noise(1, 1.12).map((value) => 0.5 + 0.075 * value);
  return imageOf(side, [
    tone,
    ...leansOf(side, noise(2, 0.62), 2.2),
    noise(3, 0.6).map((value) => 0.5 + 0.25 * value),
  ]);
}

/** Weathered ground, finer than a tile's own texels. Red decides edges, as of snow, and alpha is the tone. */
export function detailPattern() {
  const side = 512;
  const ridged = (cells) => noiseField(side, cells, 4).map((value) => -Math.abs(value));
  const lumps = (cells) => heaps(side, cells, 5, { radius: [0.6, 1] }).heights;
  const [ridges, blocks] = [ridged, lumps].map((octaveOf) =>
    fractal(side, { cells: 30, finest: 220, gain: 0.62 }, octaveOf),
  );
  const height = ridges.map((value, at) => value + 0.5 * blocks[at]);
  const specks = fractal(side, { cells: 20, finest: 270, gain: 1.05 }, (cells) => noiseField(side, cells, 6));
  const tone = specks.map((value, at) => 0.5 + 0.1 * value + 0.13 * (height[at] + 0.1));
  return imageOf(side, [equalised(height), ...leansOf(side, height, 2.6), tone]);
}

/** A face of rock, broken into blocks along its beds and joints. Red is its height, and alpha its tone. */
export function rockPattern() {
  const side = 512;
  const [height, tone] = [new Float32Array(side * side), new Float32Array(side * side)];
  for (const [across, up] of [
    [7, 9],
    [15, 31],
    [47, 71],
  ]) {
    const { heights, marks, cracks } = facets(side, [across, up], 3 * up);
    heights.forEach((value, at) => {
      height[at] += (value - 0.08 * cracks[at]) / up;
      tone[at] += 0.16 * (marks[at] - 0.4) - 0.2 * cracks[at];
    });
  }
  const specks = noiseField(side, 190, 13);
  return imageOf(side, [
    equalised(height),
    ...leansOf(side, height, 0.8 * side),
    tone.map((value, at) => 0.5 + value + 0.06 * specks[at]),
  ]);
}

/** Gravel, 4 m across. Red is its tone, and alpha is 1 on a pebble. */
export function gravelPattern() {
  const side = 512;
  const layers = [26, 60, 130].map((cells) => ({
    cells,
    ...heaps(side, cells, 12, { radius: [0.1, 0.36] }),
  }));
  const topAt = (at) => layers.find(({ heights, owners }) => heights[at] > 0 && owners[at] < 0.55);
  const height = fieldOf(side, (x, y, at) =>
    topAt(at) ? (0.36 * side * topAt(at).heights[at]) / topAt(at).cells : 0,
  );
  const tone = fieldOf(side, (x, y, at) => (topAt(at) ? 0.12 + 1.45 * topAt(at).owners[at] : 0.5));
  return imageOf(side, [tone, ...leansOf(side, height, 0.9), height.map(Math.sign)]);
}

/** A forest from above, 256 m across. Red is the height of the crowns, and alpha their tone, dark in the gaps. */
export function canopyPattern() {
  const side = 512;
  const crowns = heaps(side, 34, 7, { radius: [0.42, 0.8] });
  const boughs = heaps(side, 150, 8, { radius: [0.5, 0.9] }).heights;
  const height = crowns.heights.map((value, at) => value + 0.2 * boughs[at]);
  const tone = height.map(
    (value, at) =>
      smoothstep(0.15, 0.85, value) * mix(0.5, 1, crowns.owners[at]) * mix(0.7, 1.05, boughs[at]),
  );
  return imageOf(side, [equalised(height), ...leansOf(side, height, 7), tone]);
}

/** Squares of the Southern Ocean's weather, laid over each other so that they repeat. Shrunk, they pass for smaller clouds. */
function wisps(side) {
  const { data, width } = read('weather.jpg');
  const [left, top] = [380, 1200];
  return fieldOf(side, (x, y) => {
    let [sum, squares] = [0, 0];
    for (let k = 0; k < 4; k++) {
      const [i, j] = [(x + ((k & 1) * side) / 2) % side, (y + ((k >> 1) * side) / 2) % side];
      const weight = (Math.sin((Math.PI * (i + 0.5)) / side) * Math.sin((Math.PI * (j + 0.5)) / side)) ** 3;
      sum += weight * (data[(top + j) * width + left + 900 * k + i] / 255 - 0.35);
      squares += weight * weight;
    }
    return sum / Math.sqrt(squares);
  });
}

/** Cumulus. Red is the height of the tops, and alpha has the streaks and cells that lie within a whole system. */
export function puffPattern() {
  const side = 512;
  const billows = fractal(
    side,
    { cells: 14, finest: 200, gain: 0.5 },
    (cells) => heaps(side, cells, 9, { radius: [0.45, 0.95] }).heights,
  );
  const groups = fractal(side, { cells: 5, finest: 20, gain: 0.8 }, (cells) => noiseField(side, cells, 10));
  const height = fieldOf(side, (x, y, at) => billows[at] + 0.3 * groups[at]);
  const ragged = fractal(side, { cells: 24, finest: 260, gain: 0.8 }, (cells) => noiseField(side, cells, 11));
  return imageOf(side, [
    equalised(height),
    ...leansOf(side, height, 11),
    equalised(wisps(side).map((value, at) => value + 0.07 * ragged[at])),
  ]);
}

/** A cube of round billows in three sizes, as slices one above the other. It is Worley's cellular noise, turned over. */
export function billowPattern() {
  const side = 96;
  const sum = new Float32Array(side ** 3);
  for (const [cells, amplitude] of [
    [5, 1],
    [11, 0.55],
    [24, 0.3],
  ]) {
    const cell = side / cells;
    const squares = new Float32Array(side ** 3).fill(1);
    for (let k = 0; k < cells ** 3; k++) {
      const [x, y, z] = [k, k / cells, k / cells ** 2].map(
        (place, axis) => ((Math.floor(place) % cells) + hash(k, axis, cells)) * cell + side,
      );
      for (let c = Math.ceil(z - cell); c < z + cell; c++) {
        for (let b = Math.ceil(y - cell); b < y + cell; b++) {
          for (let a = Math.ceil(x - cell); a < x + cell; a++) {
            const at = ((c % side) * side + (b % side)) * side + (a % side);
            squares[at] = Math.min(squares[at], ((a - x) ** 2 + (b - y) ** 2 + (c - z) ** 2) / cell ** 2);
          }
        }
      }
    }
    squares.forEach((square, at) => (sum[at] += amplitude * (0.3 - square)));
  }
  // Six bits are enough, and compress better.
  const data = Uint8ClampedArray.from(sum, (value) => 4 * Math.round(32 + 46 * value));
  return { data: new Uint8Array(data.buffer), width: side, height: side * side, channels: 1 };
}
