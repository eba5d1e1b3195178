import type { MapData } from './EarthMap.js';

/** From a cell to the one that it drains into: east or right, and south or down. */
export const STEPS = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
];
/** A cell's byte has its step in the low three bits, and in the rest its size. So many sizes double the width. */
const SIZES_PER_OCTAVE = 2.8;

export const codeOf = (step: number, halfWidth: number) =>
  8 * Math.round(SIZES_PER_OCTAVE * Math.log2(halfWidth)) + step;

const HALF_WIDTHS = Float64Array.from({ length: 256 }, (_, code) => 2 ** ((code >> 3) / SIZES_PER_OCTAVE));

/** In metres: the distance to the bank that is given where no water is in reach. A far larger one would ring when it is interpolated. */
const FAR_FROM_WATER = 2e4;
/** Samples are searched in squares of this side. */
const BLOCK = 8;
/** A square that spans more cells than this holds a pole or the date line, and gets no water. */
const WIDEST_BLOCK = 80;
/** A bend is drawn as so many straight pieces. */
const PIECES = 3;

/** A square of samples, with each one's place in the map in cells, and what is found for it. */
export interface SampleSquare {
  readonly side: number;
  readonly columns: Float64Array;
  readonly rows: Float64Array;
  /** The metres across a cell, and down it. */
  readonly cell: readonly [number, number];
  /** In metres. Narrower water is left out. */
  readonly leastHalfWidth: number;
  /** In metres: to the nearest bank, which is negative in the water and good for up to a cell; and half that water's width. */
  readonly toBank: Float64Array;
  readonly halfWidth: Float64Array;
}

/** A network of rivers on a grid that repeats, in which each cell drains into one of its eight neighbours. */
export class Watercourses {
  constructor(readonly map: MapData) {}

  /** Returns whether any water is in reach. */
  find(search: SampleSquare): boolean {
    const { side } = search;
    let isAnyNear = false;
    search.toBank.fill(FAR_FROM_WATER);
    search.halfWidth.fill(0);
    for (let top = 0; top < side; top += BLOCK) {
      for (let left = 0; left < side; left += BLOCK) {
        const [across, down] = [Math.min(BLOCK, side - left), Math.min(BLOCK, side - top)];
        if (this.findInBlock(search, top * side + left, across, down)) isAnyNear = true;
      }
    }
    return isAnyNear;
  }

  private codeAt(i: number, j: number): number {
    const { data, width, height } = this.map;
    return data[(j & (height - 1)) * width + (i & (width - 1))];
  }

  private findInBlock(search: SampleSquare, first: number, across: number, down: number): boolean {
    const { columns, rows, side, leastHalfWidth } = search;
    const [b, c, d] = [first + across - 1, first + (down - 1) * side, first + (down - 1) * side + across - 1];
    // A cell's bend lies around the next cell, and is seen from one further still.
    const west = Math.floor(Math.min(columns[first], columns[b], columns[c], columns[d])) - 1;
    const east = Math.floor(Math.max(columns[first], columns[b], columns[c], columns[d])) + 1;
    const north = Math.floor(Math.min(rows[first], rows[b], rows[c], rows[d])) - 1;
    const south = Math.floor(Math.max(rows[first], rows[b], rows[c], rows[d])) + 1;
    if (east - west > WIDEST_BLOCK || south - north > WIDEST_BLOCK) return false;
    let isAnyNear = false;
    for (let j = north - 1; j <= south + 1; j++) {
      for (let i = west - 1; i <= east + 1; i++) {
        const code = this.codeAt(i, j);
        if (code === 0 || HALF_WIDTHS[code] < leastHalfWidth) continue;
        const step = STEPS[code & 7];
        const [x, y] = [i + step[0], j + step[1]];
        if (x < west || x > east || y < north || y > south) continue;
        const next = this.codeAt(x, y);
        loadBend(x + 0.5, y + 0.5, step, next ? STEPS[next & 7] : step);
        measureBend(search, HALF_WIDTHS[code], first, across, down);
        isAnyNear = true;
      }
    }
    return isAnyNear;
  }
}

/** The columns and rows of the ends of one bend's pieces. */
const bend = new Float64Array(2 * (PIECES + 1));

/** A quadratic Bézier curve around the middle of a cell, from halfway along the step into it to halfway along the step out. */
function loadBend(x: number, y: number, stepIn: number[], stepOut: number[]): void {
  for (let k = 0; k <= PIECES; k++) {
    const t = k / PIECES;
    bend[2 * k] = x + 0.5 * (t * t * stepOut[0] - (1 - t) * (1 - t) * stepIn[0]);
    bend[2 * k + 1] = y + 0.5 * (t * t * stepOut[1] - (1 - t) * (1 - t) * stepIn[1]);
  }
}

function measureBend(search: SampleSquare, half: number, first: number, across: number, down: number): void {
  const { columns, rows, side, toBank, halfWidth } = search;
  const [wide, tall] = search.cell;
  for (let start = first; start < first + down * side; start += side) {
    for (let at = start; at < start + across; at++) {
      if (Math.abs(columns[at] - bend[2]) > 1.8 || Math.abs(rows[at] - bend[3]) > 1.8) continue;
      let least = Infinity;
      for (let k = 0; k < 2 * PIECES; k += 2) {
        const x = (columns[at] - bend[k]) * wide;
        const y = (rows[at] - bend[k + 1]) * tall;
        const alongX = (bend[k + 2] - bend[k]) * wide;
        const alongY = (bend[k + 3] - bend[k + 1]) * tall;
        const t = Math.min(Math.max((x * alongX + y * alongY) / (alongX * alongX + alongY * alongY), 0), 1);
        least = Math.min(least, (x - t * alongX) ** 2 + (y - t * alongY) ** 2);
      }
      const distance = Math.sqrt(least) - half;
      if (distance >= toBank[at]) continue;
      toBank[at] = distance;
      halfWidth[at] = half;
    }
  }
}
