import { Vector3 } from 'three';
import { clamp, mix, smoothstep } from '../../common/maths.js';
import { CITY_FRAME, KERB_HEIGHT, TO_CITY, type CityLayout } from '../city/CityLayout.js';
import { EQUATOR_RADIUS, pointAlong, upAt } from '../ellipsoid.js';
import { addNoise, octaveWeight } from '../noise.js';
import { Clearing, type Footprint } from './Clearing.js';
import type { EarthMap } from './EarthMap.js';
import { anyBetween, SamplePoints } from './SamplePoints.js';

const METRES_PER_HEIGHT_LEVEL = 6400 / 255;
const METRES_PER_COAST_LEVEL = 9784 / 16;
/** The finest spacing at which the ground is ever built, so the camera's floor matches what is drawn. */
const FINEST_SPACING = 2.5;
/** Up to this spacing, the height map's 20 km pixels span several knots. */
const SMOOTH_MAP_SPACING = 1500;
/** Within this many metres of the map's coast, noise makes it ragged. */
const RAGGED_WITHIN = 12000;
/** Peaks are pressed down above this height, so that none passes Everest. */
const THIN_AIR = 7400;
const LAST_CLIMB = 1400;
/** The earth under the city lies this far below its streets. */
const UNDER_STREETS = 0.6;
/** The city reshapes the land within this cosine of its origin, about 57 km. Beyond, its coordinates are NOWHERE. */
const NEAR_CITY = 0.99996;
const NOWHERE = 1e6;

const cityUp = new Vector3().setFromMatrixColumn(CITY_FRAME, 2);
const point = new Vector3();

export interface ReliefMaps {
  readonly heights: EarthMap;
  readonly coasts: EarthMap;
  /** For each pixel of `heights`, the range of heights around it. */
  readonly ranges: EarthMap;
}

const TERRAIN_FIELDS = [
  // The place in the maps.
  'u',
  'v',
  // Metres above sea level, and metres inland. Both are negative at sea.
  'height',
  'coast',
  // About −0.5 in a valley and 0.5 on a crest; and the height of the local mountains.
  'ridge',
  'ruggedness',
  // The place in the city's coordinates. The city is a plane, so its streets rise off the ellipsoid with distance.
  'east',
  'north',
  'street',
  // 1 on ground that was made level for a site, falling to 0 around it.
  'cleared',
] as const;

/** What the relief says of each of some points. */
export type Terrain = Record<(typeof TERRAIN_FIELDS)[number], Float64Array>;

/** The shape of the ground: NASA heights and Natural Earth coasts, with procedural relief below their resolution. */
export class Relief {
  clearing: Clearing | null = null;
  /** False while the clearing takes the city's place. */
  hasCity = true;

  constructor(
    private readonly maps: ReliefMaps,
    readonly city: CityLayout,
  ) {}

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
    const terrain = Object.fromEntries(TERRAIN_FIELDS.map((name) => [name, points.field(name)])) as Terrain;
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

    if (anyBetween(terrain.coast, 0, Infinity)) {
      this.readHeightMaps(points);
      findRidges(points, finest);
      riseFromSea(points, terrain);
      if (isNearCity) surroundCity(points, terrain, city);
      points.fractal('crags', { size: 34, finest, gain: 0.45 }, 'xyz');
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
    levelsToMetres(fromSea);
    if (!anyBetween(fromSea, -RAGGED_WITHIN, RAGGED_WITHIN)) return;
    roughen(
      fromSea,
      points.fractal('rags', { size: 11000, finest: Math.max(finest, 12), gain: 0.45 }, 'xyz'),
    );
  }

  /** Fills `base` and `mountains`, the mean height and that of the relief around it, at the knots too. */
  private readHeightMaps(points: SamplePoints): void {
    const { knots } = points;
    if (knots) this.readHeightMaps(knots);
    if (knots && points.spacing <= SMOOTH_MAP_SPACING) return points.interpolate('base', 'mountains');
    const { heights, ranges } = this.maps;
    const [u, v] = [points.field('u'), points.field('v')];
    const base = heights.smooth(u, v, points.field('base'));
    const range = ranges.linear(u, v, points.field('mountains'));
    // Every column of the maps meets at a pole; blending to one of them keeps the ground in one piece.
    const isPolar = anyBetween(v, 0, 0.004) || anyBetween(v, 0.996, 2);
    if (isPolar) blendToPole(v, base, range, heights.smooth(points.field('zero'), v, points.field('atPole')));
    toBaseAndMountains(base, range);
  }
}

/** Fills `u` and `v`, at the knots too. */
function locate(points: SamplePoints): void {
  const { knots, x, y, z } = points;
  if (knots) {
    locate(knots);
    // They are smooth unless the tile is near a pole, or the date line runs through it.
    const u = knots.field('u');
    if (!anyBetween(u, -1, u[0] - 0.02) && !anyBetween(u, u[0] + 0.02, 2))
      return points.interpolate('u', 'v');
  }
  toMapCoordinates(x, y, z, points.field('u'), points.field('v'));
}

function toMapCoordinates(
  x: Float64Array,
  y: Float64Array,
  z: Float64Array,
  u: Float64Array,
  v: Float64Array,
): void {
  for (let at = 0; at < u.length; at++) {
    u[at] = Math.atan2(y[at], x[at]) / (2 * Math.PI) + 0.5;
    v[at] = Math.acos(clamp(z[at] / EQUATOR_RADIUS, -1, 1)) / Math.PI;
  }
}

function levelsToMetres(coast: Float64Array): void {
  for (let at = 0; at < coast.length; at++) coast[at] = (coast[at] - 128) * METRES_PER_COAST_LEVEL;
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

/** Fills `east`, `north` and `street`. Returns whether any point is near the city. */
function placeInCity({ x, y, z }: SamplePoints, { east, north, street }: Terrain): boolean {
  let isAnyNear = false;
  for (let at = 0; at < east.length; at++) {
    east[at] = north[at] = NOWHERE;
    if (x[at] * cityUp.x + y[at] * cityUp.y + z[at] * cityUp.z <= NEAR_CITY * EQUATOR_RADIUS) continue;
    point.set(x[at] / EQUATOR_RADIUS, y[at] / EQUATOR_RADIUS, z[at] / EQUATOR_RADIUS);
    pointAlong(point, 0, point).applyMatrix4(TO_CITY);
    east[at] = point.x;
    north[at] = point.y;
    street[at] = -point.z;
    isAnyNear = true;
  }
  return isAnyNear;
}

/** Gives the city its beach and its river. Fills `coast`, and `fromRiver`. */
function shapeShore(points: SamplePoints, { east, north, coast }: Terrain, city: CityLayout): void {
  const fromSea = points.field('fromSea');
  const fromRiver = points.field('fromRiver');
  for (let at = 0; at < coast.length; at++) {
    const isNatural = smoothstep(300, 14000, city.distanceOutside(east[at], north[at]));
    if (isNatural < 1) fromSea[at] = mix(city.distanceInland(east[at], north[at]), fromSea[at], isNatural);
    fromRiver[at] = east[at] === NOWHERE ? Infinity : city.distanceFromRiver(east[at], north[at]);
    coast[at] = Math.min(fromSea[at], fromRiver[at]);
  }
}

function blendToPole(v: Float64Array, base: Float64Array, range: Float64Array, atPole: Float64Array): void {
  for (let at = 0; at < v.length; at++) {
    const polar = smoothstep(0.496, 0.499, Math.abs(v[at] - 0.5));
    base[at] = mix(base[at], atPole[at], polar);
    range[at] *= 1 - polar;
  }
}

/** From the maps' levels, in place. */
function toBaseAndMountains(base: Float64Array, mountains: Float64Array): void {
  for (let at = 0; at < base.length; at++) {
    base[at] *= METRES_PER_HEIGHT_LEVEL;
    // The map averages 20 km, which flattens the highest ranges most.
    const lofty = smoothstep(2600, 4600, base[at]);
    const range = mountains[at] * METRES_PER_HEIGHT_LEVEL;
    mountains[at] = Math.min(
      90 + 2.3 * range + 3800 * lofty * smoothstep(50, 700, range),
      2900 + 3600 * lofty,
    );
  }
}

/** Fills `ridge` with octaves of ridged noise, each damped where the ones before it made a valley. */
function findRidges(points: SamplePoints, finest: number): void {
  const { knots, broadAbove } = points;
  const start = knots ?? points;
  start.field('ridge').fill(0);
  start.field('damping').fill(1);
  if (knots) addRidges(knots, finest, Infinity, broadAbove);
  points.interpolate('ridge', 'damping');
  addRidges(points, finest, broadAbove, 0);
}

function addRidges(points: SamplePoints, finest: number, below: number, above: number): void {
  let isCalmed = false;
  for (let size = 26000, amplitude = 0.36; size > finest && size > above; size /= 2.15) {
    if (size <= below) {
      addNoise(points.coordinates('xyz'), 1 / size, 1, points.field('octave').fill(0));
      addRidgeOctave(points, amplitude * octaveWeight(size, finest), isCalmed);
    }
    // The two widest octaves are as strong as each other.
    if (size > 15000) continue;
    amplitude *= size > 7000 ? 0.85 : size > 3000 ? 0.55 : 0.42;
    isCalmed = true;
  }
}

/** The highest ranges get their height from the widest octaves, or they would be all spikes. So a finer one `isCalmed` there. */
function addRidgeOctave(points: SamplePoints, amplitude: number, isCalmed: boolean): void {
  const octave = points.field('octave');
  const ridge = points.field('ridge');
  const damping = points.field('damping');
  const mountains = points.field('mountains');
  for (let at = 0; at < ridge.length; at++) {
    const calm = isCalmed ? Math.min(0.25 + 2250 / mountains[at], 1) : 1;
    const crest = 1 - 2 * Math.sqrt(octave[at] * octave[at] + 0.0004);
    ridge[at] += amplitude * calm * damping[at] * (crest - 0.45);
    damping[at] = Math.min(Math.max(0.85 + 1.1 * ridge[at], 0.4), 1) * (0.85 + 0.15 * crest);
  }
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

/** Keeps the ground flat under the city, and raises mountains behind it. */
function surroundCity(points: SamplePoints, { east, north, street, coast }: Terrain, city: CityLayout): void {
  const base = points.field('base');
  const mountains = points.field('mountains');
  const rise = points.field('rise');
  const shelf = points.field('shelf');
  const fromRiver = points.field('fromRiver');
  for (let at = 0; at < rise.length; at++) {
    if (east[at] === NOWHERE) continue;
    const outside = city.distanceOutside(east[at], north[at]);
    const backdrop = smoothstep(26000, 12000, outside);
    base[at] = mix(base[at], 1800, backdrop);
    mountains[at] = mix(mountains[at], 2500, backdrop);
    rise[at] *=
      smoothstep(0, 1, Math.sqrt(Math.max(outside, 0) / 6200)) *
      smoothstep(0, 900, outside) *
      smoothstep(0, 1500, fromRiver[at]);
    const underStreets = (street[at] - UNDER_STREETS) * Math.min(coast[at] / 45, 1);
    shelf[at] = mix(underStreets, shelf[at], smoothstep(0, 3000, outside));
  }
}

function sumHeights(points: SamplePoints, { height, ridge, ruggedness }: Terrain): void {
  const base = points.field('base');
  const mountains = points.field('mountains');
  const rise = points.field('rise');
  const shelf = points.field('shelf');
  const crags = points.field('crags');
  for (let at = 0; at < height.length; at++) {
    if (rise[at] <= 0) ridge[at] = 0;
    const raw = base[at] + mountains[at] * ridge[at];
    // A soft floor, so that valleys flatten out above the sea.
    const floored = 0.5 * (raw + Math.sqrt(raw * raw + 0.02 * mountains[at] * mountains[at]));
    const capped =
      floored < THIN_AIR ? floored : THIN_AIR + LAST_CLIMB * Math.tanh((floored - THIN_AIR) / LAST_CLIMB);
    const cragHeight = 0.8 + Math.min(mountains[at] / 1200, 2);
    height[at] = shelf[at] + rise[at] * (capped + cragHeight * (crags[at] + 1.25));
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
