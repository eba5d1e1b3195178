import { clamp, mix, smoothstep } from '../../../common/maths.js';
import type { CityLayout } from '../city/CityLayout.js';
import { EQUATOR_RADIUS } from '../ellipsoid.js';
import type { EarthMap } from './EarthMap.js';
import { blend, inventedAt, paintOf, type GroundPaint } from './GroundPaint.js';
import { findForest, findRockAndSnow, paintLeaves } from './groundCover.js';
import { paintCity } from './paintCity.js';
import { paintBasins, paintRivers, paintWater } from './paintWater.js';
import type { Terrain } from './Terrain.js';
import { anyBetween, type SamplePoints } from './SamplePoints.js';
import type { Watercourses } from './Watercourses.js';
import { wave } from './waveNoise.js';

export interface Imagery {
  readonly land: EarthMap;
  readonly depths: EarthMap;
  readonly lights: EarthMap;
  readonly streams: Watercourses;
}

/** Colours a tile from NASA imagery. Below its resolution, the climate that it shows decides what is invented. */
export function paintGround(
  points: SamplePoints,
  terrain: Terrain,
  imagery: Imagery,
  city: CityLayout,
  paintFields?: (points: SamplePoints, paint: GroundPaint) => void,
): GroundPaint {
  const paint = paintOf(points);
  const { spacing } = points;
  for (let at = 0; at < paint.dry.length; at++) paint.dry[at] = 0.5 + (0.5 * terrain.shore[at]) / spacing;
  if (anyBetween(terrain.coast, 0, Infinity)) {
    const invented = inventedAt(spacing);
    points.fractal('broad', { size: 16000, finest: Math.max(spacing, 700), gain: 0.75 }, 'zxy');
    points.fractal('fine', { size: 520, finest: Math.max(1.5 * spacing, 2), gain: 0.6, ratio: 2.8 }, 'yzx');
    findSlopes(paint, terrain, points.side, spacing);
    readImagery(points, paint, terrain, imagery);
    findClimate(paint, invented);
    findSnowLine(points, paint, terrain, invented);
    findAspect(points, paint);
    paintGrass(paint, terrain, points.field('crags'), invented);
    paintEarth(paint, terrain, invented, spacing);
    findForest(paint, terrain, spacing);
    paint.tilled.fill(0);
    paintFields?.(points, paint);
    findRockAndSnow(points, paint, terrain, invented);
    paintLeaves(paint, terrain);
    paintRivers(points, paint, terrain, imagery.streams);
    paintBasins(points, paint, terrain);
    if (anyBetween(terrain.coast, 0, 100))
      paintBeach(paint, points.field('fromSea'), smoothstep(150, 40, spacing));
    paintCity(points, paint, terrain, city);
    if (anyBetween(terrain.cleared, Number.MIN_VALUE, Infinity)) paintClearing(paint, terrain);
    scatterLamps(paint, invented, smoothstep(15, 200, spacing));
  }
  if (anyBetween(terrain.shore, -Infinity, 0)) paintWater(points, paint, terrain, imagery.depths);
  return paint;
}

/** Fills `slope`, as a fine tile would find it, and `hollow`. The outermost samples are not shown, and get neither. */
function findSlopes(
  { slope, hollow }: GroundPaint,
  { height }: Terrain,
  side: number,
  spacing: number,
): void {
  const steepening = 1 + 0.25 * Math.sqrt(spacing / 150) + spacing / 1200;
  for (let at = side; at < slope.length - side; at++) {
    const [west, east] = [Math.max(height[at - 1], 0), Math.max(height[at + 1], 0)];
    const [south, north] = [Math.max(height[at - side], 0), Math.max(height[at + side], 0)];
    slope[at] = (steepening * Math.sqrt((east - west) ** 2 + (north - south) ** 2)) / (2 * spacing);
    hollow[at] = clamp((west + east + south + north - 4 * Math.max(height[at], 0)) / spacing, -0.6, 0.6);
  }
}

/** Fills the colour and the lamps with the images' bytes. */
function readImagery(
  points: SamplePoints,
  paint: GroundPaint,
  terrain: Terrain,
  { land, lights }: Imagery,
): void {
  const [u, v] = [points.field('raggedU'), points.field('raggedV')];
  const { broad, fine } = paint;
  // Reading the image a little to one side gives its 10 km pixels ragged edges.
  for (let at = 0; at < u.length; at++) {
    u[at] = terrain.u[at] + (broad[at] + 0.25 * fine[at]) * 1e-4;
    v[at] = terrain.v[at] + (terrain.ridge[at] + 0.2 * fine[at]) * 1.5e-4;
  }
  land.colours(u, v, paint.r, paint.g, paint.b);
  if (points.spacing > 15) lights.linear(u, v, paint.lamps);
}

function findClimate({ r, g, b, icy, fertile, wild }: GroundPaint, invented: number): void {
  for (let at = 0; at < r.length; at++) {
    const red = r[at] / 255;
    const green = g[at] / 255;
    const blue = b[at] / 255;
    icy[at] = smoothstep(0.2, 0.75, blue) * smoothstep(0.7, 0.92, blue / (red + 0.01));
    const lush = smoothstep(0.78, 1.1, green / (red + 0.01));
    fertile[at] = Math.max(lush, 0.7 * smoothstep(0.5, 0.26, red)) * invented * (1 - icy[at]);
    // The darkest green is unbroken forest, and snow that is short of pure white has trees in it.
    wild[at] = Math.max(smoothstep(0.24, 0.09, red), icy[at] * smoothstep(0.97, 0.88, blue));
    r[at] = 0.085 + 0.66 * red;
    // Under the blue of the air, the image's red deserts would turn pink.
    g[at] = 0.11 + 0.67 * green + 0.3 * Math.max(red - 1.35 * green, 0);
    b[at] = 0.07 + 0.71 * blue;
  }
}

function findSnowLine(
  { z }: SamplePoints,
  paint: GroundPaint,
  { height, ruggedness }: Terrain,
  invented: number,
): void {
  const { broad, fine, aboveSnowLine, mountain, fertile, icy, r } = paint;
  for (let at = 0; at < height.length; at++) {
    const polar = (z[at] / EQUATOR_RADIUS) ** 2;
    // The subtropics keep their snow highest, and most of all where the image shows dry ground.
    const subtropical =
      smoothstep(0.48, 0.3, polar) *
      smoothstep(0, 0.15, polar) *
      (0.8 + 0.8 * smoothstep(0.25, 0.45, r[at]) * (1 - icy[at]));
    aboveSnowLine[at] =
      height[at] - (5600 - 5700 * polar + 1100 * subtropical + 160 * broad[at] + 70 * fine[at]);
    mountain[at] = smoothstep(350, 1000, ruggedness[at]) * invented;
    // The image's snow spreads over valleys that are too narrow for it to show.
    const valley = mountain[at] * smoothstep(0.03, 0.25, icy[at]) * smoothstep(-100, -700, aboveSnowLine[at]);
    fertile[at] = Math.max(fertile[at], 0.85 * valley);
    icy[at] *= 1 - valley;
  }
}

/** A slope that faces the pole stays moist and cold. */
function findAspect(points: SamplePoints, { shady }: GroundPaint): void {
  const { z } = points;
  const slopeZ = points.field('slopeZ');
  for (let at = 0; at < shady.length; at++)
    shady[at] = clamp(-3 * clamp(z[at] / 2e6, -1, 1) * slopeZ[at], -1, 1);
}

/** Meadow where the image is green: lush in the hollows, and straw on the swells. Over it lie pasture, scree and tundra. */
function paintGrass(paint: GroundPaint, { drainage }: Terrain, tufts: Float64Array, invented: number): void {
  const { broad, fine, fertile, wild, icy, mountain, aboveSnowLine, shady } = paint;
  for (let at = 0; at < broad.length; at++) {
    const parched = smoothstep(
      -0.8,
      0.9,
      0.8 * fine[at] +
        0.6 * tufts[at] +
        0.4 * broad[at] -
        0.7 * drainage[at] -
        0.4 * shady[at] +
        0.15 +
        1.3 * (0.75 - fertile[at]),
    );
    const shade = 1 - 0.2 * wild[at] * (1 + broad[at] - drainage[at]);
    blend(
      paint,
      at,
      shade * mix(0.29, 0.51, parched),
      shade * mix(0.38, 0.475, parched),
      shade * mix(0.17, 0.29, parched),
      0.72 * fertile[at],
    );
    // Rushes and heath grow in clumps.
    const heath = smoothstep(0.3, 0.42, tufts[at] - 0.7 * fine[at] + 0.15 * shady[at]);
    blend(paint, at, 0.29, 0.31, 0.18, 0.6 * heath * fertile[at]);
    const high = mountain[at] * smoothstep(-1150, -600, aboveSnowLine[at]);
    blend(paint, at, 0.37, 0.36, 0.22, 0.7 * high * fertile[at]);
    // What lies under the image's snow, which the shader lays again.
    blend(
      paint,
      at,
      0.39,
      0.375,
      0.35,
      Math.max(icy[at] * high, mountain[at] * smoothstep(-500, -100, aboveSnowLine[at])),
    );
    blend(
      paint,
      at,
      0.33 + 0.05 * fine[at],
      0.3 + 0.025 * fine[at],
      0.22,
      invented * (1 - high) * smoothstep(0.02, 0.25, icy[at]),
    );
  }
}

/** Bare ground has dark, varnished rock on its ridges, and pale sediment along its valleys. */
function paintEarth(paint: GroundPaint, terrain: Terrain, invented: number, spacing: number): void {
  const { height, ridge, dunes, drainage, duneCrest, ruggedness } = terrain;
  const { r, g, b, broad, fine, slope, hollow, fertile, icy, rock } = paint;
  const blur = mix(0.09, 0.3, smoothstep(100, 3000, spacing));
  const afar = smoothstep(60, 900, spacing);
  for (let at = 0; at < r.length; at++) {
    // From orbit the image's own markings lead, and valleys show only in the real uplands.
    const contrast = mix(1, mix(0.12, 0.8, smoothstep(450, 1500, ruggedness[at] + 250 * broad[at])), afar);
    const bare = invented * contrast * (1 - fertile[at]) * (1 - icy[at]) * (1 - dunes[at]);
    // Beds of rock show as bands along the contours.
    const beds =
      wave(height[at] / 130 + 0.4 * broad[at]) * wave(height[at] / 37) * Math.min(5 * slope[at], 1);
    const exposure =
      0.9 * ridge[at] +
      0.2 * broad[at] +
      0.13 * fine[at] -
      0.62 * drainage[at] -
      hollow[at] +
      0.5 * Math.min(slope[at], 0.5);
    const outcrop = smoothstep(-blur, blur, exposure - 0.18) - 0.35;
    rock[at] = 0.62 * bare * (1 - fertile[at]) ** 2 * smoothstep(-0.1, 0.75, exposure);
    const sediment = smoothstep(blur, -blur, exposure + 0.5);
    // Sand is brightest on a dune's crest. The floors between dunes are grey.
    const floor = smoothstep(-0.25, -0.7, duneCrest[at] + 0.15 * fine[at]);
    // The image's soft markings get the sharp, ragged outlines that one kind of rock has against another.
    const marking = wave(13 * r[at] + 0.3 * broad[at] + 0.16 * fine[at] - 0.07 * drainage[at]);
    const formation =
      (1 - fertile[at]) * (1 - icy[at]) * invented * clamp(mix(7, 2.5, afar) * marking, -1, 1);
    const tone =
      1 +
      0.045 * formation +
      bare * (0.09 * beds - 0.15 * outcrop + 0.09 * sediment + 0.04 * fine[at] - 0.05 * exposure) +
      0.05 * duneCrest[at] -
      0.12 * floor +
      0.025 * broad[at] * (1 - icy[at]);
    r[at] *= tone + 0.035 * bare * broad[at] + 0.05 * dunes[at] * (1 - floor);
    g[at] *= tone - 0.025 * bare;
    b[at] *= tone + bare * (0.03 * outcrop + 0.07 * sediment) + 0.05 * floor;
  }
}

function paintBeach(paint: GroundPaint, shore: Float64Array, strength: number): void {
  const { fine, icy, forest, slope } = paint;
  for (let at = 0; at < forest.length; at++) {
    const sand =
      strength *
      smoothstep(46, 34, shore[at] + 12 * fine[at]) *
      (1 - icy[at]) *
      smoothstep(0.45, 0.2, slope[at]);
    const wet = 1 - 0.25 * smoothstep(7, 3, shore[at]);
    blend(paint, at, 0.66 * wet, 0.6 * wet, 0.47 * wet, sand);
    forest[at] *= smoothstep(30, 75, shore[at]);
  }
}

/** Plain ground, so that nothing on it can be taken for the user's. */
function paintClearing(paint: GroundPaint, { cleared }: Terrain): void {
  const { fine, forest, rock, snow, dry } = paint;
  for (let at = 0; at < cleared.length; at++) {
    if (cleared[at] === 0) continue;
    const grey = 0.47 + 0.025 * fine[at];
    const plain = smoothstep(0.35, 0.65, cleared[at] + 0.2 * fine[at]);
    blend(paint, at, grey, 0.97 * grey, 0.88 * grey, 0.92 * plain);
    forest[at] *= 1 - plain;
    rock[at] *= 1 - plain;
    snow[at] *= 1 - plain;
    dry[at] = Math.max(dry[at], plain);
  }
}

/** Breaks the image's glow into towns, which keep off the slopes. Close by, `strength` falls to none. */
function scatterLamps(
  { lamps, broad, fine, slope, urban }: GroundPaint,
  invented: number,
  strength: number,
): void {
  for (let at = 0; at < lamps.length; at++) {
    const speckle = strength * clamp(0.5 + 1.4 * broad[at] + 1.6 * fine[at] - 3 * slope[at], 0, 2);
    lamps[at] = clamp((lamps[at] / 255) * mix(1, speckle * 0.7, invented) + 0.8 * urban[at], 0, 1);
  }
}
