import { Matrix4, Vector3 } from 'three';
import { DEGREE } from '../../common/maths.js';

/** WGS84, in metres. Positions are Earth-centred and Earth-fixed, with z through the north pole. */
export const EQUATOR_RADIUS = 6378137;
export const POLE_RADIUS = 6356752.314245179;
const E2 = 1 - (POLE_RADIUS / EQUATOR_RADIUS) ** 2;

/** Degrees, and metres above the ellipsoid. */
export interface Geodetic {
  latitude: number;
  longitude: number;
  altitude: number;
}

const east = new Vector3();
const north = new Vector3();
const up = new Vector3();

export function upAt({ latitude, longitude }: Readonly<Geodetic>, result: Vector3): Vector3 {
  const cos = Math.cos(latitude * DEGREE);
  return result.set(
    cos * Math.cos(longitude * DEGREE),
    cos * Math.sin(longitude * DEGREE),
    Math.sin(latitude * DEGREE),
  );
}

/** The point `height` above the place on the ellipsoid whose normal is `normal`. */
export function pointAlong(normal: Readonly<Vector3>, height: number, result: Vector3): Vector3 {
  const { x, y, z } = normal;
  const n = EQUATOR_RADIUS / Math.sqrt(1 - E2 * z * z);
  return result.set((n + height) * x, (n + height) * y, (n * (1 - E2) + height) * z);
}

export function toCartesian(place: Readonly<Geodetic>, result: Vector3): Vector3 {
  return pointAlong(upAt(place, up), place.altitude, result);
}

/** Each pass gains two digits, so eight reach the last bit of a float64, at the poles too. */
export function toGeodetic<T extends Geodetic>({ x, y, z }: Readonly<Vector3>, result: T): T {
  const p = Math.sqrt(x * x + y * y);
  let latitude = Math.atan2(z, p * (1 - E2));
  let sin = Math.sin(latitude);
  for (let i = 0; i < 8; i++) {
    latitude = Math.atan2(z + (E2 * EQUATOR_RADIUS * sin) / Math.sqrt(1 - E2 * sin * sin), p);
    sin = Math.sin(latitude);
  }
  result.latitude = latitude / DEGREE;
  result.longitude = Math.atan2(y, x) / DEGREE;
  result.altitude = p * Math.cos(latitude) + z * sin - EQUATOR_RADIUS * Math.sqrt(1 - E2 * sin * sin);
  return result;
}

export const placeOf = (point: Readonly<Vector3>) =>
  toGeodetic(point, { latitude: 0, longitude: 0, altitude: 0 });

/** East, north and up at a place, as the columns of a matrix that also moves there. */
export function localFrame(place: Readonly<Geodetic>, result: Matrix4): Matrix4 {
  east.set(-Math.sin(place.longitude * DEGREE), Math.cos(place.longitude * DEGREE), 0);
  north.crossVectors(upAt(place, up), east);
  return result.makeBasis(east, north, up).setPosition(pointAlong(up, place.altitude, east));
}

/** How far along a unit direction the ellipsoid, grown by `height`, is first met; Infinity for a miss. */
export function distanceToSurface(
  origin: Readonly<Vector3>,
  direction: Readonly<Vector3>,
  height: number,
): number {
  const radius = EQUATOR_RADIUS + height;
  const stretch = radius / (POLE_RADIUS + height);
  const from = east.set(origin.x, origin.y, origin.z * stretch);
  const along = north.set(direction.x, direction.y, direction.z * stretch);
  const half = from.dot(along);
  const outside = from.lengthSq() - radius * radius;
  const discriminant = half * half - along.lengthSq() * outside;
  return half >= 0 || outside < 0 || discriminant < 0 ? Infinity : outside / (Math.sqrt(discriminant) - half);
}
