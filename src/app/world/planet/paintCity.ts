import { smoothstep } from '../../../common/maths.js';
import { BLOCK, OUTSKIRTS, RAILWAY_ROW, type CityLayout } from '../city/CityLayout.js';
import { settlementAt, toTerraceRoad } from '../city/outskirts.js';
import { blend, type GroundPaint } from './GroundPaint.js';
import { coverOf } from './paintWater.js';
import { anyBetween, type SamplePoints } from './SamplePoints.js';
import type { Terrain } from './Terrain.js';

/** In metres from the city's edge. The roads and the railway run so far before they go into tunnels. */
const ROADS_END = 9000;
/** In metres: how far the coast road lies from the sea, and the valley road from the river. */
const COAST_ROAD = 105;
const VALLEY_ROAD = 45;
/** Below this spacing, in metres, the city's own blocks are sure to cover the ground. */
const COVERED_BELOW = 12;

/** The ground under the city, the gardens and terrace roads on its hills, and the roads and the railway that leave it. */
export function paintCity(
  points: SamplePoints,
  paint: GroundPaint,
  terrain: Terrain,
  city: CityLayout,
): void {
  const { east, north, height, coast } = terrain;
  const { urban, forest, rock, slope, fine, tilled, lamps } = paint;
  const { spacing } = points;
  urban.fill(0);
  if (!anyBetween(north, -ROADS_END, city.depth + ROADS_END)) return;
  const [fromSea, fromRiver] = [points.field('fromSea'), points.field('fromRiver')];
  for (let at = 0; at < urban.length; at++) {
    const outside = city.distanceOutside(east[at], north[at]);
    if (outside > ROADS_END || coast[at] < 0) continue;
    if (outside < 0 && spacing > COVERED_BELOW && city.isPaved(east[at], north[at])) {
      urban[at] = 1;
      forest[at] = 0;
      blend(paint, at, 0.42, 0.39, 0.36, 1);
      continue;
    }
    const settled = settlementAt(city, east[at], north[at]) * smoothstep(50, 70, coast[at]);
    const gardens = smoothstep(0.08, 0.5, settled + 0.45 * fine[at] * Math.min(5 * settled, 1));
    blend(paint, at, 0.3 + 0.06 * fine[at], 0.345 + 0.02 * fine[at], 0.175, 0.8 * gardens);
    forest[at] += (0.42 - 0.25 * fine[at] - forest[at]) * gardens;
    const along = (metres: number, half: number) => coverOf(Math.abs(metres) - half, half, spacing);
    const isOutOfTown = Number(outside > -OUTSKIRTS / 4);
    const road = Math.max(
      smoothstep(0.12, 0.25, settled) *
        smoothstep(0.75, 0.55, slope[at]) *
        smoothstep(0.01, 0.04, slope[at]) *
        along(toTerraceRoad(height[at], slope[at]), 2.2),
      isOutOfTown * along(fromSea[at] - COAST_ROAD, 6),
      isOutOfTown * along(fromRiver[at] - VALLEY_ROAD, 5),
    );
    const railway = along(fromSea[at] - BLOCK * (RAILWAY_ROW + 0.5) - 55, 9);
    blend(paint, at, 0.42, 0.41, 0.39, road);
    blend(paint, at, 0.42, 0.38, 0.34, railway);
    const cleared = Math.min(1.6 * Math.max(road, railway), 1);
    forest[at] *= 1 - cleared;
    rock[at] *= (1 - cleared) * (1 - gardens);
    tilled[at] = Math.max(tilled[at], cleared);
    urban[at] = road;
    lamps[at] *= 1 - gardens;
  }
}
