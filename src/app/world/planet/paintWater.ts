import { clamp, mix, smoothstep } from '../../../common/maths.js';
import { EQUATOR_RADIUS } from '../ellipsoid.js';
import { metresOf, type EarthMap } from './EarthMap.js';
import { blend, type GroundPaint } from './GroundPaint.js';
import type { Terrain } from './Terrain.js';
import { anyBetween, type SamplePoints } from './SamplePoints.js';
import { findStreams } from './rivers.js';
import type { Watercourses } from './Watercourses.js';
import { wave } from './waveNoise.js';

/** In the map of valleys: the metres up to which a basin fills, and the slope of its floor. */
const BASIN_LEVEL = 45;
const BASIN_SLOPE = 0.02;
const MAX_BASIN_SPACING = 1300;
/** The share of snow in the image, above which lakes are frozen. */
const FROZEN_ABOVE = 0.6;
/** Sines of latitudes. In April the pack ice reaches about 73° N, and 66° S. */
const ICE_EDGE = { north: 0.955, south: 0.915 };

/** The share of a texel that a band covers, when the texel's middle is `outside` its edge. All are in metres. */
export const coverOf = (outside: number, halfWidth: number, spacing: number) =>
  clamp(0.5 - outside / spacing, 0, Math.min((2 * halfWidth) / spacing, 1));

/** Rivers and streams, with trees along their banks. In dry country a stream is a broad bed of pale gravel. */
export function paintRivers(
  points: SamplePoints,
  paint: GroundPaint,
  terrain: Terrain,
  streams: Watercourses,
): void {
  const { spacing } = points;
  const { r, g, b, fine, fertile, icy, forest, rock, snow, dry, slope, aboveSnowLine } = paint;
  const { dunes, east, north } = terrain;
  const bars = points.field('crags');
  const kinds = findStreams(points, streams) ? (['Stream', 'River'] as const) : (['River'] as const);
  for (const kind of kinds) {
    const [toBank, halfWidths] = [points.field(`to${kind}`), points.field(`${kind.toLowerCase()}HalfWidth`)];
    const isRiver = kind === 'River';
    for (let at = 0; at < dry.length; at++) {
      const halfWidth = halfWidths[at];
      const reach = Math.min(30 + 3 * halfWidth, isRiver ? 2500 : 220);
      if (halfWidth <= 0 || toBank[at] > 1.5 * reach + spacing) continue;
      // The city has its own river.
      const shown =
        smoothstep(4000, 6000, Math.abs(east[at]) + Math.abs(north[at])) *
        // No gravel lies on a cliff.
        smoothstep(0.9, 0.5, slope[at]) *
        (isRiver ? 1 : (1 - dunes[at]) * smoothstep(0.95, 0.7, icy[at]));
      const isWet = isRiver ? 1 : smoothstep(0.15, 0.55, Math.max(fertile[at], icy[at]) + 0.002 * halfWidth);
      const outside =
        toBank[at] + Math.min(0.35 * halfWidth, 60) * fine[at] + Math.min(0.35 * halfWidth, 4) * bars[at];
      const banks = shown * coverOf(outside - reach * (0.6 + 0.5 * fine[at]), reach, spacing + 0.4 * reach);
      const isMild = smoothstep(-600, -1100, aboveSnowLine[at]);
      blend(paint, at, 0.24, 0.31, 0.15, 0.6 * banks * isWet * isMild);
      forest[at] = Math.max(
        forest[at],
        banks * isMild * (0.38 + 0.5 * isWet) * smoothstep(-0.7, 0.1, fine[at]),
      );
      const beside = mix(6 + 2.2 * halfWidth, Math.min(0.5 * halfWidth, 60) * Math.max(fine[at], 0), isWet);
      const bed = shown * coverOf(outside - beside * (1 + 1.3 * bars[at]), halfWidth + beside, spacing);
      blend(
        paint,
        at,
        0.3 + 0.62 * r[at],
        0.28 + 0.6 * g[at],
        0.23 + 0.6 * b[at],
        bed *
          (0.7 +
            0.15 * fine[at] +
            0.25 * wave(outside / (5 + spacing) + 2 * bars[at]) * smoothstep(6, 2, spacing)),
      );
      const water = shown * coverOf(outside + (1 - isWet) * halfWidth, isWet * halfWidth, spacing);
      // The great rivers of warm lands are brown with silt.
      const silt = smoothstep(100, 1200, halfWidth) * smoothstep(-3000, -4500, aboveSnowLine[at]);
      blend(paint, at, mix(0.11, 0.38, silt), mix(0.18, 0.34, silt), mix(0.18, 0.2, silt), water);
      forest[at] *= 1 - bed;
      rock[at] *= 1 - bed;
      paint.tilled[at] = Math.max(paint.tilled[at], 0.85 * bed);
      snow[at] *= 1 - water;
      dry[at] = Math.min(dry[at], 1 - water);
    }
  }
}

/** Where the streams end, in level country, lies a lake or a salt pan. */
export function paintBasins({ spacing }: SamplePoints, paint: GroundPaint, terrain: Terrain): void {
  const { aboveFloor, ruggedness, dunes } = terrain;
  const { broad, fine, fertile, icy, forest, snow, dry } = paint;
  if (spacing > MAX_BASIN_SPACING || !anyBetween(aboveFloor, 0, 2 * BASIN_LEVEL)) return;
  for (let at = 0; at < dry.length; at++) {
    const level =
      BASIN_LEVEL *
      (1 + 0.35 * broad[at] + 0.06 * fine[at]) *
      smoothstep(900, 500, ruggedness[at]) *
      (1 - dunes[at]);
    const outside = (aboveFloor[at] - level + 4) / BASIN_SLOPE;
    // From orbit a basin is a speck, and they would litter the land evenly.
    const share =
      coverOf(outside, Infinity, spacing) *
      smoothstep(MAX_BASIN_SPACING, 200, spacing) *
      smoothstep(0.95, 0.7, icy[at]);
    const water = share * smoothstep(0.3, 0.36, Math.max(fertile[at], icy[at]));
    // Old shorelines ring a pan, whose brown mud whitens towards the middle.
    const salt =
      mix(0.5, 0.72, smoothstep(0, -1100, outside)) +
      0.05 * fine[at] +
      0.025 * wave(outside / 330) * smoothstep(150, 50, spacing);
    blend(paint, at, salt, 0.94 * salt, 0.83 * salt, 0.85 * share);
    blend(paint, at, 0.08, 0.17, 0.21, water);
    forest[at] *= 1 - share;
    snow[at] *= 1 - water;
    dry[at] = Math.min(dry[at], 1 - water);
  }
}

/** The colour of seas and lakes by their depth, with surf along the shore, and pack ice around the poles. */
export function paintWater(
  points: SamplePoints,
  paint: GroundPaint,
  terrain: Terrain,
  depths: EarthMap,
): void {
  const { spacing, z } = points;
  const { shore } = terrain;
  const fromSea = points.field('fromSea');
  const { r, g, b, lamps, snow, rock, forest, icy, fine, dry } = paint;
  const levels = depths.linear(terrain.u, terrain.v, points.field('depth'));
  const isNearShore = anyBetween(shore, -5000, 0) && spacing < 600;
  const bars = isNearShore
    ? points.fractal('bars', { size: 420, finest: Math.max(spacing, 3), gain: 0.6 }, 'xzy')
    : points.field('bars').fill(0);
  const surf = smoothstep(25, 4, spacing);
  for (let at = 0; at < shore.length; at++) {
    if (shore[at] >= 0) continue;
    const isSea = fromSea[at] < 0;
    // The map is too coarse for the last kilometres, where the bed rises to the shore.
    const depth = Math.min(
      metresOf(levels[at]) + 22,
      -0.035 * shore[at] * (1 + 0.55 * bars[at]) + 0.02 * spacing,
    );
    const tropical = isSea ? smoothstep(0.85, 0.4, Math.abs(z[at]) / EQUATOR_RADIUS) : 0.15;
    r[at] = 0.03;
    g[at] = 0.115;
    b[at] = 0.19;
    blend(paint, at, 0.055, 0.17, 0.24, 1 / (1 + depth / 130));
    blend(
      paint,
      at,
      mix(0.13, 0.09, tropical),
      mix(0.25, 0.36, tropical),
      mix(0.25, 0.38, tropical),
      1 / (1 + (depth / 13) ** 2),
    );
    lamps[at] = snow[at] = rock[at] = forest[at] = 0;
    // In snowy country a lake is frozen, and the wind bares its ice in patches.
    if (!isSea && icy[at] + 0.1 * fine[at] > FROZEN_ABOVE) {
      blend(paint, at, 0.62, 0.68, 0.72, 1);
      snow[at] = smoothstep(-0.9, 0.2, fine[at]);
      dry[at] = 1;
      continue;
    }
    if (depth > 12) continue;
    blend(paint, at, 0.36, 0.47, 0.41, 0.8 / (1 + (depth / 0.9) ** 2));
    // Breakers in rows, each broken along its length, and the wash at the very edge.
    const breakers =
      smoothstep(0.55, 0.95, wave(shore[at] / 21 + 1.3 * bars[at])) *
      smoothstep(1.6, 0.5, depth) *
      smoothstep(-0.35, 0.2, wave(4 * bars[at]));
    if (isSea)
      blend(
        paint,
        at,
        0.82,
        0.85,
        0.86,
        surf * Math.max(0.85 * breakers, 0.8 * smoothstep(-5, -1.5, shore[at])),
      );
  }
  if (anyBetween(z, 0.88 * EQUATOR_RADIUS, Infinity) || anyBetween(z, -Infinity, -0.88 * EQUATOR_RADIUS))
    paintSeaIce(points, paint, terrain);
}

function paintSeaIce(points: SamplePoints, paint: GroundPaint, { shore }: Terrain): void {
  const { x, y, z, spacing } = points;
  const drift = points.fractal('drift', { size: 5e5, finest: Math.max(spacing, 300), gain: 0.66 }, 'xyz');
  const floes = points.fractal('floes', { size: 6e4, finest: Math.max(spacing, 20), gain: 0.62 }, 'zxy');
  for (let at = 0; at < shore.length; at++) {
    if (shore[at] >= 0) continue;
    // The Gulf Stream keeps the sea off Norway open, and Canada's bays freeze far to the south.
    const atlantic = z[at] > 0 ? (0.025 * x[at] + 0.035 * Math.min(y[at], 0)) / 2e6 : 0;
    const edge = z[at] > 0 ? ICE_EDGE.north : ICE_EDGE.south;
    const inside = Math.abs(z[at]) / EQUATOR_RADIUS - edge - atlantic + 0.008 * drift[at];
    // Leads of open water run between the floes, and widen towards the edge.
    const lead = smoothstep(0.012 + spacing / 1e5, 0, Math.abs(floes[at])) * smoothstep(3e4, 2e3, spacing);
    const ice = smoothstep(0, 0.0012, inside + 0.003 * floes[at]) * (1 - 0.75 * lead);
    blend(paint, at, 0.76 + 0.02 * floes[at], 0.79 + 0.015 * floes[at], 0.83, ice);
  }
}
