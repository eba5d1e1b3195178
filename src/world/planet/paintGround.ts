import { clamp, hash, mix, smoothstep } from '../../common/maths.js';
import type { CityLayout } from '../city/CityLayout.js';
import { EQUATOR_RADIUS } from '../ellipsoid.js';
import type { EarthMap } from './EarthMap.js';
import type { Terrain } from './Relief.js';
import { anyBetween, type SamplePoints } from './SamplePoints.js';

export interface Imagery {
  readonly land: EarthMap;
  readonly shallows: EarthMap;
  readonly lights: EarthMap;
}

const PAINT_FIELDS = [
  // The square root of the albedo, which is how textures store it; the lamps at night; and the share of bare rock.
  'r',
  'g',
  'b',
  'lamps',
  'bareRock',
  // How likely each of these is there.
  'trees',
  'stones',
  'grass',
  // What one pass leaves for the next. First, noise of three sizes: kilometres, fields, and a few strides.
  'broad',
  'fine',
  'patches',
  'slope',
  'icy',
  'fertile',
  'wooded',
  'aboveSnowLine',
  'mountain',
  'alpine',
  'rock',
  'snow',
  'sand',
  'urban',
] as const;

export type Paint = Record<(typeof PAINT_FIELDS)[number], Float64Array>;

/** Above this spacing, in metres, the image is as fine as the tile, and nothing is invented. */
const INVENTED_BELOW = 9000;

/** Colours a tile from NASA imagery, inventing woods, fields, rock and snow below its resolution. */
export function paintGround(
  points: SamplePoints,
  terrain: Terrain,
  imagery: Imagery,
  city: CityLayout,
): Paint {
  const paint = Object.fromEntries(PAINT_FIELDS.map((name) => [name, points.field(name)])) as Paint;
  const { spacing } = points;
  if (anyBetween(terrain.coast, 0, Infinity)) {
    const invented = smoothstep(INVENTED_BELOW, 1500, spacing);
    points.fractal('broad', { size: 16000, finest: Math.max(spacing, 700), gain: 0.75 }, 'zxy');
    points.fractal('fine', { size: 520, finest: Math.max(spacing, 1), gain: 0.66, ratio: 2.6 }, 'yzx');
    points.fractal('patches', { size: 17, finest: Math.max(spacing, 0.8), gain: 0.8 }, 'xzy');
    findSlopes(paint, terrain, points.side, spacing);
    readImagery(points, paint, terrain, imagery);
    classifyImage(paint, invented);
    paintMeadows(paint);
    if (spacing < 260) paintFields(points, paint, smoothstep(260, 90, spacing));
    paintWoods(paint);
    if (invented > 0) paintPlains(paint, terrain, spacing, invented);
    paintHighlands(points, paint, terrain, invented);
    // From afar a texel holds both rock and turf; close by it is one or the other.
    const blur = mix(0.03, 0.14, smoothstep(1, 17, spacing));
    paintRock(paint, terrain, blur);
    paintSnow(paint, blur, Math.min(0.12 * spacing, 300));
    paintSand(paint, terrain, smoothstep(150, 40, spacing));
    findCover(paint);
    // Close by, the city's own blocks cover the ground.
    if (spacing > 12 && anyBetween(terrain.north, 0, city.depth)) paintCity(paint, terrain, city);
    else paint.urban.fill(0);
    if (anyBetween(terrain.cleared, Number.MIN_VALUE, Infinity)) paintClearing(paint, terrain);
    scatterLamps(paint, invented, smoothstep(15, 200, spacing));
  }
  if (anyBetween(terrain.coast, -Infinity, 0)) {
    const shallows = imagery.shallows.linear(terrain.u, terrain.v, points.field('shallows'));
    paintWater(paint, terrain, shallows, smoothstep(200, 20, spacing), smoothstep(12, 3, spacing));
  }
  return paint;
}

function blend(
  { r, g, b }: Paint,
  at: number,
  red: number,
  green: number,
  blue: number,
  share: number,
): void {
  r[at] += (red - r[at]) * share;
  g[at] += (green - g[at]) * share;
  b[at] += (blue - b[at]) * share;
}

/** The outermost samples have no neighbour on one side, and are not shown. */
function findSlopes({ slope }: Paint, { height }: Terrain, side: number, spacing: number): void {
  for (let at = side; at < slope.length - side; at++) {
    const across = Math.max(height[at + 1], 0) - Math.max(height[at - 1], 0);
    const up = Math.max(height[at + side], 0) - Math.max(height[at - side], 0);
    slope[at] = Math.sqrt(across * across + up * up) / (2 * spacing);
  }
}

/** Fills the colour and the lamps with the images' bytes. */
function readImagery(points: SamplePoints, paint: Paint, terrain: Terrain, { land, lights }: Imagery): void {
  const [u, v] = [points.field('raggedU'), points.field('raggedV')];
  offsetLookups(u, v, paint, terrain);
  [paint.r, paint.g, paint.b].forEach((channel, i) => land.linear(u, v, channel, i));
  lights.linear(u, v, paint.lamps);
}

/** Reading the image a little to one side gives its 10 km pixels ragged edges. */
function offsetLookups(
  raggedU: Float64Array,
  raggedV: Float64Array,
  { broad, fine }: Paint,
  { u, v, ridge }: Terrain,
): void {
  for (let at = 0; at < u.length; at++) {
    raggedU[at] = u[at] + (broad[at] + 0.3 * fine[at]) * 1.3e-4;
    raggedV[at] = v[at] + (ridge[at] + 0.3 * fine[at]) * 3e-4;
  }
}

function classifyImage({ r, g, b, icy, fertile, wooded, broad, fine, slope }: Paint, invented: number): void {
  for (let at = 0; at < r.length; at++) {
    const red = r[at] / 255;
    const green = g[at] / 255;
    const blue = b[at] / 255;
    icy[at] = smoothstep(0.2, 0.75, blue) * smoothstep(0.7, 0.92, blue / (red + 0.01));
    const lush = smoothstep(0.8, 1.1, green / (red + 0.01)) * (1 - icy[at]);
    wooded[at] = smoothstep(
      -0.14,
      0.14,
      0.6 * broad[at] + 0.55 * fine[at] + 1.1 * slope[at] - 0.3 + 0.25 * lush,
    );
    fertile[at] = Math.max(lush, 0.7 * smoothstep(0.55, 0.3, red)) * invented * (1 - icy[at]);
    r[at] = 0.09 + 0.71 * red;
    g[at] = 0.11 + 0.71 * green;
    b[at] = 0.075 + 0.74 * blue;
  }
}

function paintMeadows(paint: Paint): void {
  const { fertile, wooded } = paint;
  for (let at = 0; at < fertile.length; at++)
    blend(paint, at, 0.33, 0.38, 0.18, 0.6 * fertile[at] * (1 - wooded[at]));
}

/** A patchwork, from a skewed lattice of boxes that the ground cuts through. */
function paintFields({ x, y, z }: SamplePoints, paint: Paint, strength: number): void {
  const { fertile, wooded, slope } = paint;
  for (let at = 0; at < fertile.length; at++) {
    const share = strength * fertile[at] * (1 - wooded[at]) * smoothstep(0.16, 0.05, slope[at]);
    if (share <= 0) continue;
    const row = Math.floor((0.8 * y[at] + 0.6 * z[at]) / 330);
    const column = Math.floor((0.6 * x[at] - 0.7 * z[at] + 0.4 * y[at]) / 420 + 7.3 * hash(row));
    const crop = hash(row, column, Math.floor(x[at] / 900));
    if (crop < 0.3) blend(paint, at, 0.52, 0.47, 0.28, 0.75 * share);
    else if (crop < 0.45) blend(paint, at, 0.39, 0.31, 0.22, 0.7 * share);
    else blend(paint, at, 0.22 + 0.1 * crop, 0.3 + 0.12 * crop, 0.15, 0.8 * share);
  }
}

function paintWoods(paint: Paint): void {
  const { fertile, wooded } = paint;
  for (let at = 0; at < fertile.length; at++)
    blend(paint, at, 0.13, 0.22, 0.11, 0.7 * fertile[at] * wooded[at]);
}

/** Plains would otherwise be blank: ground of two tones, crossed by dry river beds, or on ice by cracks. */
function paintPlains(paint: Paint, { ridge, ruggedness }: Terrain, spacing: number, invented: number): void {
  const { broad, fine, patches, fertile, icy } = paint;
  const bedStrength = smoothstep(1500, 100, spacing);
  const bedWidth = 0.02 + spacing / 4000;
  for (let at = 0; at < ridge.length; at++) {
    const plain = invented * (1 - 0.7 * fertile[at]) * smoothstep(1500, 300, ruggedness[at]);
    const tone =
      0.07 * smoothstep(-0.04, 0.04, broad[at] + 0.3 * fine[at]) +
      0.05 * smoothstep(0.1, 0.2, fine[at] + 0.3 * patches[at]);
    const bed =
      bedStrength * smoothstep(bedWidth, 0, Math.abs(ridge[at] + 0.3 * broad[at] + 0.06 * fine[at] - 0.1));
    blend(paint, at, 0.2, 0.2 + 0.12 * icy[at], 0.13 + 0.35 * icy[at], plain * (1.6 * tone + 0.4 * bed));
  }
}

/** High pasture, and the rock under the image's snow, which `paintSnow` lays again. */
function paintHighlands(
  { z }: SamplePoints,
  paint: Paint,
  { height, ruggedness }: Terrain,
  invented: number,
): void {
  const { broad, fine, fertile, icy, aboveSnowLine, mountain, alpine } = paint;
  for (let at = 0; at < height.length; at++) {
    const sinLatitude = z[at] / EQUATOR_RADIUS;
    const polar = sinLatitude * sinLatitude;
    // The dry subtropics keep their snow highest.
    const subtropical = smoothstep(0.45, 0.25, polar) * smoothstep(0, 0.15, polar);
    const above = height[at] - (6200 - 6400 * polar + 900 * subtropical + 260 * broad[at] + 170 * fine[at]);
    aboveSnowLine[at] = above;
    mountain[at] = smoothstep(300, 900, ruggedness[at]) * invented;
    alpine[at] = smoothstep(-1100, -200, above) * mountain[at];
    blend(paint, at, 0.36, 0.37, 0.24, 0.75 * mountain[at] * fertile[at] * smoothstep(-1400, -800, above));
    blend(paint, at, 0.4, 0.38, 0.36, icy[at] * mountain[at] * smoothstep(0.9, 0.75, Math.abs(sinLatitude)));
  }
}

function paintRock(paint: Paint, { ridge }: Terrain, blur: number): void {
  const { r, g, b, broad, fine, patches, slope, alpine, fertile, icy, mountain, rock } = paint;
  for (let at = 0; at < rock.length; at++) {
    rock[at] = smoothstep(
      0.74 - blur,
      0.74 + blur,
      0.85 * slope[at] + 0.2 * fine[at] + 0.2 * patches[at] + 0.5 * alpine[at],
    );
    const dryness = 0.5 * fertile[at] * (1 - rock[at]) * smoothstep(0, 0.7, patches[at]);
    blend(paint, at, 0.46, 0.44, 0.25, dryness);
    blend(paint, at, mix(0.35, r[at], 0.25), 0.335, 0.32, rock[at]);
    const mottle = (0.11 * fine[at] + 0.07 * patches[at]) * (1 - 0.7 * icy[at]);
    const shade = 1 + 0.07 * broad[at] + mottle + 0.45 * ridge[at] * mountain[at];
    r[at] *= shade;
    g[at] *= shade;
    b[at] *= shade;
  }
}

/** Coarse samples miss the peaks, so snow starts `lower` metres further down. */
function paintSnow(paint: Paint, blur: number, lower: number): void {
  const { fine, patches, slope, icy, aboveSnowLine, mountain, snow } = paint;
  for (let at = 0; at < snow.length; at++) {
    // The higher above the snow line, the steeper the slopes that hold snow.
    const above = aboveSnowLine[at] + 650 * icy[at] + lower + 40 * patches[at];
    const steepest = 0.55 + 0.85 * smoothstep(0, 1500, above);
    const holds = smoothstep(blur, -blur, slope[at] + 0.15 * fine[at] + 0.4 * patches[at] - steepest);
    snow[at] = mountain[at] * smoothstep(0, 850 * blur, above) * holds;
    blend(paint, at, 0.66, 0.69, 0.75, snow[at]);
  }
}

function paintSand(paint: Paint, { coast }: Terrain, strength: number): void {
  const { fine, icy, sand } = paint;
  for (let at = 0; at < sand.length; at++) {
    sand[at] = strength * smoothstep(46, 34, coast[at] + 12 * fine[at]) * (1 - icy[at]);
    blend(paint, at, 0.7, 0.63, 0.48, sand[at]);
  }
}

function findCover(paint: Paint): void {
  const {
    icy,
    fertile,
    wooded,
    aboveSnowLine,
    mountain,
    alpine,
    rock,
    snow,
    sand,
    bareRock,
    trees,
    grass,
    stones,
  } = paint;
  for (let at = 0; at < rock.length; at++) {
    const iceSheet = icy[at] * (1 - mountain[at]);
    const soil = (1 - Math.max(snow[at], iceSheet)) * (1 - sand[at]) * (1 - rock[at]);
    const belowTreeLine = smoothstep(-700, -1200, aboveSnowLine[at]);
    const stony = Math.min(0.08 + 0.35 * (1 - fertile[at]) + rock[at] + 0.5 * alpine[at], 1);
    bareRock[at] = Math.max(rock[at], icy[at] * mountain[at]) * (1 - snow[at]) * (1 - sand[at]);
    trees[at] = soil * belowTreeLine * (fertile[at] * (wooded[at] + 0.025) + 0.004);
    grass[at] = soil * (0.06 + fertile[at]);
    stones[at] = (1 - 0.6 * snow[at]) * (1 - 0.97 * iceSheet) * (1 - 0.9 * sand[at]) * stony;
  }
}

function paintCity(paint: Paint, { east, north }: Terrain, city: CityLayout): void {
  const { urban } = paint;
  for (let at = 0; at < urban.length; at++) {
    urban[at] = city.isPaved(east[at], north[at]) ? 1 : 0;
    blend(paint, at, 0.42, 0.39, 0.36, urban[at]);
  }
}

/** Plain ground, so that nothing on it can be taken for the user's. */
function paintClearing(paint: Paint, { cleared }: Terrain): void {
  const { fine, patches, trees, stones, grass, bareRock } = paint;
  for (let at = 0; at < cleared.length; at++) {
    if (cleared[at] === 0) continue;
    const grey = 0.47 + 0.025 * fine[at] + 0.015 * patches[at];
    const plain = smoothstep(0.35, 0.65, cleared[at] + 0.2 * (fine[at] + patches[at]));
    blend(paint, at, grey, 0.97 * grey, 0.88 * grey, 0.92 * plain);
    trees[at] *= 1 - plain;
    stones[at] *= 1 - plain;
    grass[at] *= 1 - plain;
    bareRock[at] *= 1 - plain;
  }
}

/** Breaks the image's glow into towns, which keep off the slopes. Close by, `strength` falls to none. */
function scatterLamps({ lamps, broad, fine, slope, urban }: Paint, invented: number, strength: number): void {
  for (let at = 0; at < lamps.length; at++) {
    const speckle = strength * clamp(0.5 + 1.4 * broad[at] + 1.6 * fine[at] - 4 * slope[at], 0, 2);
    lamps[at] = clamp((lamps[at] / 255) * mix(1, speckle * 0.7, invented) + 0.8 * urban[at], 0, 1);
  }
}

/** `sandBar` and `surf` are how much of those two narrow bands the tile is fine enough to show. */
function paintWater(
  paint: Paint,
  { coast }: Terrain,
  shallows: Float64Array,
  sandBar: number,
  surf: number,
): void {
  const { r, g, b, lamps, bareRock } = paint;
  for (let at = 0; at < coast.length; at++) {
    if (coast[at] >= 0) continue;
    const shelf = smoothstep(20, 150, shallows[at]);
    r[at] = mix(0.045, 0.06, shelf);
    g[at] = mix(0.125, 0.21, shelf);
    b[at] = mix(0.25, 0.31, shelf);
    lamps[at] = bareRock[at] = 0;
    // Further out, the shore changes the colour by less than a byte holds.
    if (coast[at] < -5000) continue;
    blend(paint, at, 0.1, 0.33, 0.38, 0.8 * Math.exp(coast[at] / 500));
    blend(paint, at, 0.32, 0.5, 0.47, 0.8 * sandBar * Math.exp(coast[at] / 28));
    blend(paint, at, 0.9, 0.92, 0.92, 0.7 * surf * smoothstep(-5, -1, coast[at]));
  }
}
