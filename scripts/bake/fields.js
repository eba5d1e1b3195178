// Square fields of numbers that tile, from which the patterns are made.
import { loadSource } from '../loadSource.js';

export const { clamp, hash, mix, Random, smoothstep } = await loadSource('common/maths.ts');

export function fieldOf(side, valueAt) {
  const field = new Float32Array(side * side);
  for (let y = 0, at = 0; y < side; y++) for (let x = 0; x < side; x++, at++) field[at] = valueAt(x, y, at);
  return field;
}

/** Gradient noise from about −1 to 1, with so many cells to a side. */
export function noiseField(side, cells, seed) {
  const angles = Float32Array.from({ length: cells * cells }, (_, i) => 2 * Math.PI * hash(i, cells, seed));
  const [across, up] = [angles.map(Math.cos), angles.map(Math.sin)];
  const corner = (i, j, x, y) => {
    const at = (j % cells) * cells + (i % cells);
    return across[at] * (x - i) + up[at] * (y - j);
  };
  return fieldOf(side, (column, row) => {
    const [x, y] = [((column + 0.37) * cells) / side, ((row + 0.61) * cells) / side];
    const [i, j] = [x | 0, y | 0];
    const u = smoothstep(0, 1, x - i);
    const [below, above] = [
      mix(corner(i, j, x, y), corner(i + 1, j, x, y), u),
      mix(corner(i, j + 1, x, y), corner(i + 1, j + 1, x, y), u),
    ];
    return 2 * mix(below, above, smoothstep(0, 1, y - j));
  });
}

/** A sum of fields, from `cells` to a side up to `finest`, each `gain` times as strong as the last. */
export function fractal(side, { cells, finest, gain }, octaveOf) {
  const sum = new Float32Array(side * side);
  for (let count = cells, amplitude = 1; count <= finest; count = Math.round(1.9 * count), amplitude *= gain)
    octaveOf(count).forEach((value, at) => (sum[at] += amplitude * value));
  return sum;
}

/** Round heaps of many sizes, one to a cell, from 0 between them to 1 on the highest. Also which heap each texel is on. */
export function heaps(side, cells, seed, { radius: [least, most] }) {
  const [heights, owners] = [new Float32Array(side * side), new Float32Array(side * side)];
  const cell = side / cells;
  for (let k = 0; k < cells * cells; k++) {
    const random = new Random(k, cells, seed);
    const [x, y] = [
      ((k % cells) + random.between()) * cell,
      (Math.floor(k / cells) + random.between()) * cell,
    ];
    const [radius, mark] = [cell * random.between(least, most), random.between()];
    for (let j = Math.ceil(y - radius); j < y + radius; j++) {
      for (let i = Math.ceil(x - radius); i < x + radius; i++) {
        const height = Math.sqrt(radius ** 2 - (i - x) ** 2 - (j - y) ** 2) / (cell * most);
        const at = ((j + side) % side) * side + ((i + side) % side);
        if (height > heights[at]) [heights[at], owners[at]] = [height, mark];
      }
    }
  }
  return { heights, owners };
}

/** A Voronoi diagram with so many cells across and up. Each cell is a tilted facet, with a mark of its own and a crack around it. */
export function facets(side, [across, up], seed) {
  const [heights, marks, cracks] = [0, 1, 2].map(() => new Float32Array(side * side));
  const [bendX, bendY] = [1, 2].map((k) => noiseField(side, 2 * up, seed + k));
  for (let at = 0; at < side * side; at++) {
    const x = ((at % side) * across) / side + 0.05 * bendX[at];
    const y = (Math.floor(at / side) * up) / side + 0.07 * bendY[at];
    let [nearest, second] = [Infinity, Infinity];
    for (let k = 0; k < 9; k++) {
      const [i, j] = [Math.floor(x) + (k % 3) - 1, Math.floor(y) + Math.floor(k / 3) - 1];
      const chance = (which) => hash(((j + up) % up) * across + ((i + across) % across), seed, which);
      const [dx, dy] = [x - i - chance(0), y - j - chance(1)];
      // Between the Euclidean distance and the greater of the two, which gives squarish blocks.
      const distance = 0.4 * Math.hypot(dx, dy) + 0.6 * Math.max(Math.abs(dx), Math.abs(dy));
      second = Math.min(second, Math.max(distance, nearest));
      if (distance >= nearest) continue;
      nearest = distance;
      marks[at] = chance(2);
      heights[at] = 0.3 * chance(3) + dx * (chance(4) - 0.5) + dy * (chance(5) - 0.5);
    }
    cracks[at] = smoothstep(0.07, 0, second - nearest) * smoothstep(-0.5, 0.4, bendX[at] + marks[at] - 0.5);
  }
  return { heights, marks, cracks };
}

/** The same order of values, spread evenly from 0 to 1. A threshold on them then cuts off just its own share. */
export function equalised(field) {
  const BINS = 4096;
  const [least, most] = [field.reduce((a, b) => Math.min(a, b)), field.reduce((a, b) => Math.max(a, b))];
  const binOf = (value) => Math.floor(((value - least) / (most - least)) * (BINS - 1));
  const below = new Float32Array(BINS);
  for (const value of field) below[binOf(value)]++;
  for (let bin = 1; bin < BINS; bin++) below[bin] += below[bin - 1];
  return field.map((value) => below[binOf(value)] / field.length);
}

/** The two parts of the normal that lie in the plane, from 0 to 1. `height` is in texels for each unit of the field. */
export function leansOf(side, field, height) {
  const at = (x, y) => field[((y + side) % side) * side + ((x + side) % side)];
  return [0, 1].map((axis) =>
    fieldOf(side, (x, y) => {
      const [across, up] = [
        (height * (at(x - 1, y) - at(x + 1, y))) / 2,
        (height * (at(x, y - 1) - at(x, y + 1))) / 2,
      ];
      return 0.5 + (0.5 * (axis ? up : across)) / Math.sqrt(1 + across * across + up * up);
    }),
  );
}

/** Four fields, from 0 to 1, as an image. */
export function imageOf(side, fields) {
  const data = new Uint8ClampedArray(4 * side * side);
  fields.forEach((field, channel) => field.forEach((value, at) => (data[4 * at + channel] = 255 * value)));
  return { data: new Uint8Array(data.buffer), width: side, height: side, channels: 4 };
}
