import { Vector3 } from 'three';
import { BLOCK, CITY_FRAME, TO_CITY, type CityLayout } from '../world/city/CityLayout.js';
import { placeOf, toCartesian, type Geodetic } from '../world/ellipsoid.js';
import type { Flight } from './Flight.js';
import { wrapped, type Pose } from './Pose.js';

const EYE_HEIGHT = 1.7;
/** The city is flat, so a place far above or below its plane is on another part of the globe. */
const CITY_THICKNESS = 1000;

/** The middle of the nearest street that runs within 45° of a heading, or else of one across it. Null outside the city. */
function streetNear(city: CityLayout, place: Geodetic, heading: number): Pose | null {
  const { x, y, z } = toCartesian(place, new Vector3()).applyMatrix4(TO_CITY);
  if (Math.abs(z) > CITY_THICKNESS) return null;
  const nearestLine = (at: number) => BLOCK * Math.round(at / BLOCK);
  const quarter = Math.round(heading / 90);
  for (const turns of [quarter, quarter + 1]) {
    const runsNorth = turns % 2 === 0;
    const middle = runsNorth ? new Vector3(nearestLine(x), y, 0) : new Vector3(x, nearestLine(y), 0);
    // Each block holds half of the streets around it.
    if (city.isPavedAround(middle.x, middle.y, 1))
      return { ...placeOf(middle.applyMatrix4(CITY_FRAME)), heading: wrapped(90 * turns), pitch: 0 };
  }
  return null;
}

/** Where someone who comes down at a place should stand, looking level: in the city on a street, and elsewhere just there. */
export function standNear(place: Geodetic, heading: number, flight: Flight, city: CityLayout | null): Pose {
  const pose = (city && streetNear(city, place, heading)) ?? { ...place, heading, pitch: 0 };
  return { ...pose, altitude: pose.altitude - flight.clearance(pose) + EYE_HEIGHT };
}
