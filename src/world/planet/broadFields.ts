import { Vector3 } from 'three';
import type { TileGrid } from './TileGrid.js';

/** Samples between one knot and the next. */
export const STRIDE = 4;
/** Features this many samples across, or more, are smooth enough to be taken from the knots. */
export const BROAD = 3 * STRIDE;

/** Catmull-Rom weights for each place between two knots. */
const WEIGHTS = Float64Array.from({ length: 4 * STRIDE }, (_, i) => {
  const t = (i >> 2) / STRIDE;
  return (
    [t * (t * (2 - t) - 1), 2 + t * t * (3 * t - 5), t * (1 + t * (4 - 3 * t)), t * t * (t - 1)][i & 3] / 2
  );
});

/** Fills `count` places of `to` from the knots of `from`; the first lies one sample before the third knot. */
function spread(
  from: Float64Array,
  start: number,
  step: number,
  to: Float64Array,
  at: number,
  gap: number,
  count: number,
) {
  for (let i = STRIDE - 1; i < count + STRIDE - 1; i++, at += gap) {
    const knot = start + ((i / STRIDE) | 0) * step;
    const w = 4 * (i % STRIDE);
    to[at] =
      WEIGHTS[w] * from[knot] +
      WEIGHTS[w + 1] * from[knot + step] +
      WEIGHTS[w + 2] * from[knot + 2 * step] +
      WEIGHTS[w + 3] * from[knot + 3 * step];
  }
}

/**
 * Smooth functions of place at every sample of a tile, and one beyond each edge, for a sixteenth of the cost:
 * `sample` is asked only at knots. Most octaves of the planet's noise are that smooth in any one tile.
 */
export function broadFields(grid: TileGrid, sample: (normal: Vector3) => number[]): Float64Array[] {
  const side = grid.cells / STRIDE + 5;
  const row = grid.cells + 3;
  const normal = new Vector3();
  const values = Array.from({ length: side * side }, (_, k) =>
    sample(grid.normal(((k % side) - 2) * STRIDE, (Math.floor(k / side) - 2) * STRIDE, normal)),
  );
  const [knots, rows] = [new Float64Array(side * side), new Float64Array(side * row)];
  return values[0].map((_, field) => {
    const result = new Float64Array(row * row);
    for (let k = 0; k < knots.length; k++) knots[k] = values[k][field];
    for (let j = 0; j < side; j++) spread(knots, j * side, 1, rows, j * row, 1, row);
    for (let i = 0; i < row; i++) spread(rows, i, row, result, i, row, row);
    return result;
  });
}
