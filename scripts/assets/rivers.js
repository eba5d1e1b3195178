// Natural Earth's rivers as a map that Watercourses.ts reads. The lines say neither which way they flow nor how wide they are.
import { loadSource } from '../loadSource.js';

const { STEPS, codeOf } = await loadSource('app/world/planet/Watercourses.ts');

/** Half the width in metres, from the kilometres of river upstream. It gives the Amazon about 4 km, and the Po 500 m. */
const halfWidthOf = (kilometres) => 50 + 2.8 * kilometres ** 0.68;

/** `heights` and `coast` are maps of the same size. A river ends at its lowest cell, and of those the nearest to the sea. */
export function riverMap(features, { width, height }, heights, coast) {
  const cells = new Set();
  const linesOf = ({ type, coordinates }) => (type === 'LineString' ? [coordinates] : coordinates);
  for (const line of features.flatMap(({ geometry }) => (geometry ? linesOf(geometry) : []))) {
    const points = line.map(([longitude, latitude]) => [
      (0.5 + longitude / 360) * width,
      (0.5 - latitude / 180) * height,
    ]);
    for (let k = 1; k < points.length; k++) {
      const [[x, y], [toX, toY]] = [points[k - 1], points[k]];
      const count = Math.ceil(Math.hypot(toX - x, toY - y)) || 1;
      for (let n = 0; n <= count; n++)
        cells.add(Math.floor(y + ((toY - y) * n) / count) * width + Math.floor(x + ((toX - x) * n) / count));
    }
  }
  const map = new Uint8Array(width * height);
  const below = (at, step) => at + STEPS[step][1] * width + STEPS[step][0];
  const rank = (at) => (coast[at] < 150 ? 0 : 256 * heights[at]) + coast[at];
  for (const mouth of [...cells].sort((a, b) => rank(a) - rank(b))) {
    if (!cells.delete(mouth)) continue;
    const river = [{ at: mouth, kilometres: 0 }];
    for (const cell of river) {
      STEPS.forEach((_, step) => {
        const at = 2 * cell.at - below(cell.at, step);
        if (cells.delete(at)) river.push({ at, step, next: cell, kilometres: 0 });
      });
    }
    for (const cell of river.toReversed()) {
      if (!cell.next) continue;
      cell.next.kilometres += cell.kilometres + 40075 / width;
      // A cell with nothing upstream is mostly the corner of a bend, which would show as a stub.
      if (cell.kilometres > 0) map[cell.at] = codeOf(cell.step, halfWidthOf(cell.kilometres));
    }
  }
  return map;
}
