import { Vector3 } from 'three';
import { mix, smoothstep } from '../../../common/maths.js';
import { KERB_HEIGHT, type CityLayout } from '../city/CityLayout.js';
import { EQUATOR_RADIUS, upAt } from '../ellipsoid.js';
import { cityUp, NOWHERE, placeInCity, raiseHills, shapeShore, surroundCity } from './cityRelief.js';
import { Clearing, type Footprint } from './Clearing.js';
import { EarthMap, fromSparse, FULL_SCALE, metresOf, type MapData } from './EarthMap.js';
import { cutGullies, heapDunes } from './erosion.js';
import { floodHollows } from './glacialLakes.js';
import { locate } from './locate.js';
import { findRivers } from './rivers.js';
import { anyBetween, SamplePoints } from './SamplePoints.js';
import { cutTerraces } from './strata.js';
import { terrainOf, type Terrain } from './Terrain.js';
import { SLOPE, Valleys } from './Valleys.js';
import { Watercourses } from './Watercourses.js';

const METRES_PER_COAST_LEVEL = 9784 / 16;
/** The finest spacing at which the ground is ever built, so the camera's floor matches what is drawn. */
const FINEST_SPACING = 2.5;
/** Up to this spacing, the height map's 10 km pixels span several knots. */
const SMOOTH_MAP_SPACING = 700;
/** And up to this one, so do the valleys' cells. */
const SMOOTH_VALLEY_SPACING = 45;
/** Up to this one, the greatest dunes span several samples. */
const DESERT_SPACING = 1400;
/** Within this many metres of the map's coast, noise makes it ragged. */
const RAGGED_WITHIN = 12000;
const RAGS = { size: 11000, finest: 12, gain: 0.47 };
/** The coast map's value on the shore. The lake map has the same scale, but begins nearer to the shore. */
const SHORE_LEVEL = { coasts: 128, lakes: 32 };
/** Within this many metres of a lake, the relief sinks to its level. */
const LAKE_PLAIN = 5000;
/** In metres. The land is lifted by this, so that no crag's hollow dips into the sea. */
const CRAG_ROOM = 1.5;
/** Peaks are pressed down above this height, so that none passes Everest. */
const THIN_AIR = 7400;
const LAST_CLIMB = 1400;

const point = new Vector3();

/** `ranges` has the range of heights around each place. The `preview` of the land's colour tells where sand lies. */
const EARTH_MAPS = ['heights', 'coasts', 'lakes', 'ranges', 'preview'] as const;
export const RELIEF_MAPS = [...EARTH_MAPS, 'valleys', 'rivers'] as const;
export type ReliefMaps = Record<(typeof RELIEF_MAPS)[number], MapData>;

/** The shape of the ground: NOAA's heights and Natural Earth's coasts, with invented relief below their resolution. */
export class Relief {
  clearing: Clearing | null = null;
  /** False while the clearing takes the city's place. */
  hasCity = true;

  private readonly maps: Record<(typeof EARTH_MAPS)[number], EarthMap>;
  private readonly valleys: Valleys;
  private readonly rivers: Watercourses;

  constructor(
    images: ReliefMaps,
    readonly city: CityLayout,
  ) {
    this.maps = Object.fromEntries(
      EARTH_MAPS.map((name) => [
        name,
        new EarthMap(name === 'lakes' ? fromSparse(images[name]) : images[name]),
      ]),
    ) as Relief['maps'];
    this.valleys = new Valleys(images.valleys);
    this.rivers = new Watercourses(fromSparse(images.rivers));
  }

  /** Levels the ground under a user's content. Null restores it. */
  setClearing(footprint: Footprint | null): void {
    this.clearing = null;
    this.hasCity = true;
    if (!footprint) return;
    const { height, ruggedness } = this.sample(SamplePoints.at(upAt(footprint.place, point), 0));
    const clearing = (this.clearing = new Clearing(footprint, Math.max(height[0], 0), ruggedness[0]));
    const cityRadius = Math.max(this.city.halfWidth, this.city.depth);
    this.hasCity = clearing.distanceOf(cityUp) > clearing.reach + cityRadius;
  }

  /** The height of sea level above the ellipsoid, which is 0 except around a clearing that lies below it. */
  seaLevel(normal: Readonly<Vector3>): number {
    return this.clearing?.seaLevelAt(this.clearing.distanceOf(normal)) ?? 0;
  }

  /** The height of the ground, the sea or the pavement above the ellipsoid, at the place with this normal. */
  surfaceHeightAt(normal: Readonly<Vector3>): number {
    const { height, east, north, street } = this.sample(SamplePoints.at(normal, 0));
    if (this.city.isPaved(east[0], north[0])) return street[0] + KERB_HEIGHT;
    return Math.max(height[0], 0) + this.seaLevel(normal);
  }

  sample(points: SamplePoints): Terrain {
    const terrain = terrainOf(points);
    const finest = Math.max(points.spacing, FINEST_SPACING);
    const { clearing, city } = this;

    locate(points);
    this.findCoast(points, finest);
    if (clearing?.isBuiltUp) raiseIsland(points, clearing, finest);
    const isNearCity = this.hasCity && placeInCity(points, terrain);
    if (isNearCity) shapeShore(points, terrain, city);
    else {
      terrain.coast.set(points.field('fromSea'));
      terrain.east.fill(NOWHERE);
      terrain.north.fill(NOWHERE);
    }

    terrain.shore.set(terrain.coast);
    if (anyBetween(terrain.coast, 0, Infinity)) {
      this.shapeLand(points, finest);
      terrain.duneCrest.fill(0);
      if (anyBetween(terrain.dunes, 0.01, Infinity)) heapDunes(points, finest);
      points.fractal('crags', { size: 34, finest, gain: 0.45 }, 'xyz');
      terrain.cliffs.fill(0);
      if (anyBetween(points.field('bedded'), 0.01, Infinity)) cutTerraces(points, finest);
      riseFromSea(points, terrain);
      this.findLakes(points, terrain, finest);
      floodHollows(points, terrain, finest);
      if (isNearCity) surroundCity(points, terrain, city);
      sumHeights(points, terrain);
    }
    sinkSeaBed(terrain);
    if (clearing) level(points, terrain, clearing);
    else terrain.cleared.fill(0);
    return terrain;
  }

  /** Fills `fromSea`, which is `coast` without the city's river. */
  private findCoast(points: SamplePoints, finest: number): void {
    const fromSea = this.maps.coasts.linear(points.field('u'), points.field('v'), points.field('fromSea'));
    levelsToMetres(fromSea, SHORE_LEVEL.coasts);
    if (!anyBetween(fromSea, -RAGGED_WITHIN, RAGGED_WITHIN)) return;
    roughen(fromSea, points.fractal('rags', { ...RAGS, finest: Math.max(finest, RAGS.finest) }, 'xyz'));
  }

  /** Fills `relief`, in metres above `base`. Whatever is smooth at this spacing is worked out at the knots alone. */
  private shapeLand(points: SamplePoints, finest: number): void {
    const { knots, spacing } = points;
    const forMaps = knots && spacing <= SMOOTH_MAP_SPACING ? knots : points;
    const forValleys = knots && spacing <= SMOOTH_VALLEY_SPACING ? knots : points;
    this.readHeightMaps(forMaps);
    if (forValleys !== forMaps) points.interpolate('base', 'mountains', 'dunes', 'bedded', ...SLOPE);
    findRivers(forValleys, this.rivers);
    this.valleys.carve(forValleys, finest);
    const broadAbove = forValleys === knots ? 2 * points.broadAbove : Infinity;
    if (forValleys === knots) {
      cutGullies(knots, finest, Infinity, broadAbove);
      points.interpolate(
        'base',
        'mountains',
        'dunes',
        'bedded',
        'relief',
        'drainage',
        'aboveFloor',
        'toRiver',
        'riverHalfWidth',
        ...SLOPE,
      );
    }
    cutGullies(points, finest, broadAbove, 0);
  }

  /** Fills `base`, the mean height, with its slope; `mountains`, the height of the relief around it; `dunes`; and `bedded`. */
  private readHeightMaps(points: SamplePoints): void {
    const { heights, ranges, preview } = this.maps;
    const [u, v] = [points.field('u'), points.field('v')];
    heights.smooth(u, v, points.field('base'), points.field('perU'), points.field('perV'));
    ranges.linear(u, v, points.field('mountains'));
    toBaseAndMountains(points);
    if (this.hasCity) raiseHills(points, this.city);
    const dunes = points.field('dunes').fill(0);
    const bedded = points.field('bedded').fill(0);
    if (points.spacing > DESERT_SPACING) return;
    const red = preview.linear(u, v, points.field('red'), 0);
    const blue = preview.linear(u, v, points.field('blue'), 2);
    findSand(dunes, red, blue, points.field('mountains'));
    findDryRock(bedded, red, blue, dunes);
  }

  /** Adds lakes to `shore`, and levels the land around them. */
  private findLakes(points: SamplePoints, { u, v, shore }: Terrain, finest: number): void {
    const { knots } = points;
    const { lakes } = this.maps;
    const inLake = points.field('inLake');
    const isNear = (levels: Float64Array) => anyBetween(levels, 1e-9, Infinity);
    if (
      knots &&
      points.spacing <= SMOOTH_MAP_SPACING &&
      !isNear(lakes.linear(knots.field('u'), knots.field('v'), knots.field('inLake')))
    )
      return;
    if (!isNear(lakes.linear(u, v, inLake))) return;
    levelsToMetres(inLake, SHORE_LEVEL.lakes);
    roughen(inLake, points.fractal('rags', { ...RAGS, finest: Math.max(finest, RAGS.finest) }, 'xyz'));
    const relief = points.field('relief');
    for (let at = 0; at < shore.length; at++) {
      relief[at] *= smoothstep(0, -LAKE_PLAIN, inLake[at]);
      if (inLake[at] > -RAGGED_WITHIN) shore[at] = Math.min(shore[at], -inLake[at]);
    }
  }
}

function levelsToMetres(coast: Float64Array, onShore: number): void {
  for (let at = 0; at < coast.length; at++) coast[at] = (coast[at] - onShore) * METRES_PER_COAST_LEVEL;
}

function roughen(fromSea: Float64Array, rags: Float64Array): void {
  for (let at = 0; at < fromSea.length; at++)
    fromSea[at] += 2600 * smoothstep(RAGGED_WITHIN, RAGGED_WITHIN / 2, Math.abs(fromSea[at])) * rags[at];
}

/** A site at sea gets land under it. */
function raiseIsland(points: SamplePoints, clearing: Clearing, finest: number): void {
  const { edge, slope } = clearing;
  const fromSea = points.field('fromSea');
  const rags = points.fractal('rags', { size: 1.5 * slope, finest, gain: 0.45 }, 'xyz');
  const distances = clearing.distancesOf(points);
  for (let at = 0; at < fromSea.length; at++) {
    const inland = edge + 1.6 * slope - distances[at];
    if (inland + slope > fromSea[at]) fromSea[at] = Math.max(fromSea[at], inland + 0.4 * slope * rags[at]);
  }
}

/** From the maps' levels, in place. Fills the slope too, as a vector in Earth-centred axes. */
function toBaseAndMountains(points: SamplePoints): void {
  const { x, y, z } = points;
  const [base, mountains, perU, perV] = ['base', 'mountains', 'perU', 'perV'].map((name) =>
    points.field(name),
  );
  const [slopeX, slopeY, slopeZ] = ['slopeX', 'slopeY', 'slopeZ'].map((name) => points.field(name));
  for (let at = 0; at < base.length; at++) {
    const perLevel = (2 * FULL_SCALE * base[at]) / 255 ** 2;
    const fromAxis = Math.sqrt(x[at] * x[at] + y[at] * y[at]) + 1;
    // Every column of the maps meets at a pole, so their differences must not count there.
    const offPole = smoothstep(2e4, 2e5, fromAxis);
    const east = (offPole * perLevel * perU[at]) / (2 * Math.PI * fromAxis * fromAxis);
    const south = (offPole * perLevel * perV[at]) / (Math.PI * EQUATOR_RADIUS * EQUATOR_RADIUS);
    slopeX[at] = -east * y[at] + (south * z[at] * x[at]) / fromAxis;
    slopeY[at] = east * x[at] + (south * z[at] * y[at]) / fromAxis;
    slopeZ[at] = -south * fromAxis;
    base[at] = metresOf(base[at]);
    // A plain at the foot of a range is within its reach, but has none of its relief.
    const range = offPole * Math.min(metresOf(mountains[at]), 1.7 * base[at]);
    mountains[at] = 170 + (4300 * range) / Math.sqrt(range * range + 3600 * 3600);
  }
}

/** Seas of sand are bright, yellow and level. */
function findSand(dunes: Float64Array, red: Float64Array, blue: Float64Array, mountains: Float64Array): void {
  for (let at = 0; at < dunes.length; at++) {
    const isYellow = smoothstep(0.74, 0.66, blue[at] / (red[at] + 1));
    // Red sand is darker than yellow.
    dunes[at] =
      smoothstep(165, 200, red[at] + 150 * Math.max(0.58 - blue[at] / (red[at] + 1), 0)) *
      isYellow *
      smoothstep(620, 330, mountains[at]);
  }
}

/** Land that is brown in the image, and neither white with snow nor under sand, has no soil to hide its strata. */
function findDryRock(bedded: Float64Array, red: Float64Array, blue: Float64Array, dunes: Float64Array): void {
  for (let at = 0; at < bedded.length; at++)
    bedded[at] =
      smoothstep(88, 125, red[at]) * smoothstep(0.9, 0.78, blue[at] / (red[at] + 1)) * (1 - dunes[at]);
}

/** Fills `rise`, the share of their height that hills have this far inland, and `shelf`, the low land under them. */
function riseFromSea(points: SamplePoints, { coast }: Terrain): void {
  const fromSea = points.field('fromSea');
  const rise = points.field('rise');
  const shelf = points.field('shelf');
  for (let at = 0; at < rise.length; at++) {
    rise[at] = 1 - Math.exp(-Math.max(fromSea[at], 0) / 2600);
    shelf[at] = Math.min(0.06 * coast[at], 3);
  }
}

function sumHeights(points: SamplePoints, { height, ridge, ruggedness, dunes, shore }: Terrain): void {
  const base = points.field('base');
  const mountains = points.field('mountains');
  const rise = points.field('rise');
  const shelf = points.field('shelf');
  const crags = points.field('crags');
  const { slopeX, slopeY, slopeZ } = points.named(SLOPE);
  const relief = points.field('relief');
  for (let at = 0; at < height.length; at++) {
    ridge[at] = rise[at] > 0 ? relief[at] / mountains[at] - 0.6 : 0;
    const raw = base[at] + relief[at];
    // A soft floor, so that valleys flatten out above the sea.
    const floored = 0.5 * (raw + Math.sqrt(raw * raw + 0.01 * mountains[at] * mountains[at]));
    const capped =
      floored < THIN_AIR ? floored : THIN_AIR + LAST_CLIMB * Math.tanh((floored - THIN_AIR) / LAST_CLIMB);
    const steepness = slopeX[at] ** 2 + slopeY[at] ** 2 + slopeZ[at] ** 2;
    const cragHeight =
      (0.2 + Math.min(mountains[at] / 2000, 1) + 3.5 * smoothstep(0.3, 1.2, steepness)) *
      (1 - 0.8 * dunes[at]) *
      smoothstep(0, 60, shore[at]);
    height[at] = shelf[at] + rise[at] * (capped + cragHeight * crags[at] + CRAG_ROOM);
    ruggedness[at] = mountains[at] * rise[at];
  }
}

function sinkSeaBed({ coast, height, ridge, ruggedness }: Terrain): void {
  for (let at = 0; at < coast.length; at++) {
    if (coast[at] >= 0) continue;
    height[at] = Math.max(0.06 * coast[at], -3500);
    ridge[at] = ruggedness[at] = 0;
  }
}

function level(
  points: SamplePoints,
  { height, ridge, ruggedness, cleared }: Terrain,
  clearing: Clearing,
): void {
  const { isBuiltUp, edge } = clearing;
  const distances = clearing.distancesOf(points);
  for (let at = 0; at < height.length; at++) {
    const share = clearing.shareAt(distances[at]);
    cleared[at] = isBuiltUp ? smoothstep(1.3 * edge, 0.8 * edge, distances[at]) : 0;
    ridge[at] *= 1 - share;
    ruggedness[at] *= 1 - share;
    height[at] = mix(height[at], isBuiltUp ? clearing.level : Math.min(height[at], clearing.level), share);
  }
}
