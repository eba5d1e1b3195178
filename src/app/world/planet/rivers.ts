import { smoothstep } from '../../../common/maths.js';
import { EQUATOR_RADIUS } from '../ellipsoid.js';
import type { SamplePoints } from './SamplePoints.js';
import { cellAt, chart, VALLEYS } from './Valleys.js';
import type { Watercourses } from './Watercourses.js';

/* Two networks: the Earth's real rivers, and the streams of the invented valleys. */

/** Water that is narrower than this share of a texel is left out. */
const MIN_SHARE = 1 / 90;
/** Above this spacing, in metres, no stream is that wide. */
const STREAMS_BELOW = 1300;
/** In cells of the map, from a river's bank. Hills sink to its plain over this distance. It must be within a search's reach. */
const RIVER_PLAIN = 0.5;

const middleOf = ({ z }: SamplePoints) => z[z.length >> 1];

/** Adds noise to the samples' columns and rows, which makes the water meander by about `by` cells. */
function bendChart(points: SamplePoints, size: number, by: number): void {
  const fractal = { size, finest: Math.max(points.spacing, size / 6), gain: 0.55 };
  for (const [name, axes] of [
    ['columns', 'xzy'],
    ['rows', 'yzx'],
  ] as const) {
    const [places, bends] = [points.field(name), points.fractal('bends', fractal, axes)];
    for (let at = 0; at < places.length; at++) places[at] += by * bends[at];
  }
}

function scaleChart(points: SamplePoints, u: Float64Array, v: Float64Array, width: number, height: number) {
  const places = points.named(['columns', 'rows']);
  for (let at = 0; at < u.length; at++) {
    places.columns[at] = width * u[at];
    places.rows[at] = height * v[at];
  }
  return places;
}

/** Fills `toRiver` and `riverHalfWidth`, and `openness`, which is 1 on a river's plain and 0 far from any. */
export function findRivers(points: SamplePoints, rivers: Watercourses): void {
  const { toRiver, riverHalfWidth, openness } = points.named(['toRiver', 'riverHalfWidth', 'openness']);
  const { width, height } = rivers.map;
  const tall = (Math.PI * EQUATOR_RADIUS) / height;
  const search = {
    side: points.side,
    ...scaleChart(points, points.field('u'), points.field('v'), width, height),
    cell: [tall * Math.sqrt(1 - Math.min((middleOf(points) / EQUATOR_RADIUS) ** 2, 0.99)), tall] as const,
    leastHalfWidth: MIN_SHARE * points.spacing,
    toBank: toRiver,
    halfWidth: riverHalfWidth,
  };
  openness.fill(0);
  if (!rivers.find(search)) return;
  bendChart(points, 7000, 0.2);
  rivers.find(search);
  for (let at = 0; at < openness.length; at++)
    openness[at] = smoothstep(RIVER_PLAIN * search.cell[0], 0, toRiver[at]);
}

/** Fills `toStream` and `streamHalfWidth`. Returns whether there are any. */
export function findStreams(points: SamplePoints, streams: Watercourses): boolean {
  if (points.spacing > STREAMS_BELOW) return false;
  chart(points);
  const cell = cellAt(middleOf(points));
  const places = scaleChart(
    points,
    points.field('chartU'),
    points.field('chartV'),
    VALLEYS.side,
    VALLEYS.side,
  );
  if (points.spacing < VALLEYS.cell / 2) bendChart(points, 260, 0.16);
  return streams.find({
    side: points.side,
    ...places,
    cell: [cell, cell],
    leastHalfWidth: MIN_SHARE * points.spacing,
    toBank: points.field('toStream'),
    halfWidth: points.field('streamHalfWidth'),
  });
}
