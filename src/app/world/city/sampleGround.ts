import { Vector3 } from 'three';
import { EQUATOR_RADIUS, POLE_RADIUS } from '../ellipsoid.js';
import type { Relief } from '../planet/Relief.js';
import { SamplePoints } from '../planet/SamplePoints.js';
import type { Terrain } from '../planet/Terrain.js';
import { CITY_FRAME } from './CityLayout.js';
import type { Corner } from './outlines.js';

const point = new Vector3();

/** Times the equator's radius. The city is close enough to the ellipsoid to be taken as on it. */
function normalAt([x, y]: Corner): Vector3 {
  point.set(x, y, 0).applyMatrix4(CITY_FRAME).z *= (EQUATOR_RADIUS / POLE_RADIUS) ** 2;
  return point.setLength(EQUATOR_RADIUS);
}

/** The relief at a square of places in the city, without what is finer than `spacing`. The next call overwrites it. */
export const sampleGround = (
  relief: Relief,
  side: number,
  spacing: number,
  placeAt: (i: number, j: number) => Corner,
): Terrain => relief.sample(SamplePoints.scattered(side, spacing, (i, j) => normalAt(placeAt(i, j))));
