/* Convex polygons on the ground. Their corners run anticlockwise, and side k goes from corner k to the next. */

export type Corner = readonly [x: number, y: number];
export type Outline = readonly Corner[];

export const rectangle = (x0: number, y0: number, x1: number, y1: number): Outline => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];

export const circle = (x: number, y: number, radius: number, sides: number, turn = 0.5): Outline =>
  Array.from({ length: sides }, (_, i) => {
    const angle = (2 * Math.PI * (i + turn)) / sides;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });

export const middleOf = (outline: Outline): Corner => [
  outline.reduce((sum, corner) => sum + corner[0], 0) / outline.length,
  outline.reduce((sum, corner) => sum + corner[1], 0) / outline.length,
];

export const distanceBetween = (a: Corner, b: Corner) => Math.sqrt((b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2);

export const lengthOf = (outline: Outline, side: number) =>
  distanceBetween(outline[side], outline[(side + 1) % outline.length]);

/** An outline scaled about its middle. */
export function scaled(outline: Outline, by: number): Outline {
  const [x, y] = middleOf(outline);
  return outline.map((corner) => [x + (corner[0] - x) * by, y + (corner[1] - y) * by]);
}

/** The unit vector along a side. */
export function directionOf(outline: Outline, side: number): Corner {
  const [from, to] = [outline[side], outline[(side + 1) % outline.length]];
  const length = distanceBetween(from, to);
  return [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
}

/** How far a point lies inside the line of a side. */
export function depthWithin(outline: Outline, side: number, x: number, y: number): number {
  const along = directionOf(outline, side);
  return along[0] * (y - outline[side][1]) - along[1] * (x - outline[side][0]);
}

/** Moves each side inwards, by one distance or by its own. */
export function inset(outline: Outline, by: number | readonly number[]): Outline {
  return outline.map((corner, side) => {
    const last = (side || outline.length) - 1;
    const [before, after] = [directionOf(outline, last), directionOf(outline, side)];
    const [first, second] = typeof by === 'number' ? [by, by] : [by[last], by[side]];
    const sine = before[0] * after[1] - before[1] * after[0];
    return [
      corner[0] + (first * after[0] - second * before[0]) / sine,
      corner[1] + (first * after[1] - second * before[1]) / sine,
    ];
  });
}

/** In an outline of four corners: `s` runs from 0 to 1 along its first side, and `t` from there to the side opposite. */
export function pointIn([a, b, c, d]: Outline, s: number, t: number): Corner {
  const along = (axis: 0 | 1) =>
    (a[axis] + (b[axis] - a[axis]) * s) * (1 - t) + (d[axis] + (c[axis] - d[axis]) * s) * t;
  return [along(0), along(1)];
}

export const partOf = (quad: Outline, s0: number, t0: number, s1: number, t1: number): Outline =>
  rectangle(s0, t0, s1, t1).map(([s, t]) => pointIn(quad, s, t));

/** The same outline, begun at another corner. */
export const startingAt = (outline: Outline, corner: number): Outline => [
  ...outline.slice(corner),
  ...outline.slice(0, corner),
];
