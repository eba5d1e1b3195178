/** Keeps a power of ten that lies at an end of the axis from being lost to rounding. */
const SLACK = 1e-9;

/** About `most` powers of ten from `min` to `max`. An axis too short to hold two gets its ends and its middle. */
export function logTicks(min: number, max: number, most: number): number[] {
  const [first, last] = [Math.ceil(Math.log10(min) - SLACK), Math.floor(Math.log10(max) + SLACK)];
  if (last - first < 1) return [min, Math.sqrt(min * max), max];
  const every = Math.ceil((last - first + 1) / most);
  return Array.from({ length: last - first + 1 }, (_, i) => first + i)
    .filter((power) => power % every === 0)
    .map((power) => 10 ** power);
}

/** In powers of ten. A flat curve at a power of ten would otherwise lie on the frame. */
const MARGIN = 0.01;

/** The powers of ten between which to draw steps from `min` to `max`. */
export function stepAxisEnds(min: number, max: number, isRelative: boolean): [number, number] {
  // A step larger than its distance says nothing more, and would flatten the float saw-tooth.
  const top = isRelative && min < 0.1 ? Math.min(max, 0.9) : max;
  return [10 ** Math.floor(Math.log10(min) - MARGIN), 10 ** Math.ceil(Math.log10(top) + MARGIN)];
}
