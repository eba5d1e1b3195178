import { Vector3 } from 'three';
import { mix, smoothstep } from '../../../common/maths.js';
import { CITY_FRAME, TO_CITY, type CityLayout } from '../city/CityLayout.js';
import { EQUATOR_RADIUS, pointAlong } from '../ellipsoid.js';
import type { Terrain } from './Terrain.js';
import type { SamplePoints } from './SamplePoints.js';

/* The passes of Relief.ts that reshape the land around the city. */

/** The earth under the city lies this far below its streets. */
const UNDER_STREETS = 0.6;
/** The city reshapes the land within this cosine of its origin, about 57 km. Beyond, its coordinates are NOWHERE. */
const NEAR_CITY = 0.99996;
/** In metres from the city's edge. Within this, the real coast gives way to the city's own. */
const RESHAPED_SHORE = 14000;
export const NOWHERE = 1e6;

export const cityUp = new Vector3().setFromMatrixColumn(CITY_FRAME, 2);
const point = new Vector3();

/** Fills `east`, `north` and `street`. Returns whether any point is near the city. */
export function placeInCity({ x, y, z }: SamplePoints, { east, north, street }: Terrain): boolean {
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
export function shapeShore(points: SamplePoints, { east, north, coast }: Terrain, city: CityLayout): void {
  const fromSea = points.field('fromSea');
  const fromRiver = points.field('fromRiver');
  for (let at = 0; at < coast.length; at++) {
    const outside = city.distanceOutside(east[at], north[at]);
    fromRiver[at] = Infinity;
    if (outside < RESHAPED_SHORE) {
      const [u, v] = [city.uAt(east[at], north[at]), city.vAt(east[at], north[at])];
      fromSea[at] = mix(city.distanceInland(u, v), fromSea[at], smoothstep(300, RESHAPED_SHORE, outside));
      fromRiver[at] = city.distanceFromRiver(u, v);
    }
    coast[at] = Math.min(fromSea[at], fromRiver[at]);
  }
}

/** The real hills behind the city are too low for a skyline. */
export function raiseHills(points: SamplePoints, city: CityLayout): void {
  const { x, y, z } = points;
  const [base, mountains, slopeX, slopeY, slopeZ] = ['base', 'mountains', 'slopeX', 'slopeY', 'slopeZ'].map(
    (name) => points.field(name),
  );
  for (let at = 0; at < base.length; at++) {
    if (x[at] * cityUp.x + y[at] * cityUp.y + z[at] * cityUp.z <= NEAR_CITY * EQUATOR_RADIUS) continue;
    const fromCity = point.set(x[at], y[at], z[at]).addScaledVector(cityUp, -EQUATOR_RADIUS).length();
    const share = smoothstep(30000, 12000, fromCity - city.depth);
    base[at] = mix(base[at], 1350, share);
    mountains[at] = mix(mountains[at], 2100, share);
    // The land will be sunk around the city, and its gullies must run down into that hollow.
    const rising = (0.35 * smoothstep(11000, 4000, fromCity - city.depth)) / (fromCity + 1);
    slopeX[at] += rising * point.x;
    slopeY[at] += rising * point.y;
    slopeZ[at] += rising * point.z;
  }
}

/** Keeps the ground flat under the city. The hills come down to it in spurs. */
export function surroundCity(
  points: SamplePoints,
  { east, north, street, coast }: Terrain,
  city: CityLayout,
): void {
  const rise = points.field('rise');
  const shelf = points.field('shelf');
  const fromRiver = points.field('fromRiver');
  const spurs = points.fractal(
    'spurs',
    { size: 1500, finest: Math.max(points.spacing, 300), gain: 0.45 },
    'zxy',
  );
  for (let at = 0; at < rise.length; at++) {
    if (east[at] === NOWHERE) continue;
    const outside = city.distanceOutside(east[at], north[at]);
    rise[at] *=
      smoothstep(
        0,
        1,
        ((Math.max(outside, 0) * (1 + 0.5 * spurs[at] * smoothstep(5000, 1500, outside))) / 6400) ** 0.62,
      ) *
      smoothstep(0, 900, outside) *
      smoothstep(0, 1500, fromRiver[at]);
    const underStreets = (street[at] - UNDER_STREETS) * Math.min(coast[at] / 45, 1);
    shelf[at] = mix(underStreets, shelf[at], smoothstep(0, 3000, outside));
  }
}
