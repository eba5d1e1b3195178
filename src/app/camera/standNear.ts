import { Vector3 } from 'three';
import { DEGREE } from '../../common/maths.js';
import { depthWithin, directionOf } from '../world/city/outlines.js';
import { BLOCK, CITY_FRAME, TO_CITY, type CityLayout } from '../world/city/CityLayout.js';
import { placeOf, toCartesian, type Geodetic } from '../world/ellipsoid.js';
import type { Flight } from './Flight.js';
import { wrapped, type Pose } from './Pose.js';

const EYE_HEIGHT = 1.7;
/** The city is flat, so a place far above or below its plane is on another part of the globe. */
const CITY_THICKNESS = 1000;

/** Of the streets around the block at a place: the middle of the nearest that runs within 45° of a heading. Null outside the city. */
function streetNear(city: CityLayout, place: Geodetic, heading: number): Pose | null {
  const { x, y, z } = toCartesian(place, new Vector3()).applyMatrix4(TO_CITY);
  const block = Math.abs(z) < CITY_THICKNESS && city.blockAt(x, y);
  if (!block) return null;
  const outline = city.outline(...block);
  const choices = outline.map((_, side) => {
    const [[east, north], away] = [directionOf(outline, side), depthWithin(outline, side, x, y)];
    const bearing = Math.atan2(east, north) / DEGREE;
    const turn = wrapped(2 * (bearing - heading)) / 2;
    // Each block holds half of the streets around it.
    const middle = new Vector3(x + away * north, y - away * east, 0);
    const cost =
      away + BLOCK * (Number(Math.abs(turn) > 45) + 2 * Number(!city.isPavedAround(middle.x, middle.y, 1)));
    return {
      cost,
      pose: { ...placeOf(middle.applyMatrix4(CITY_FRAME)), heading: wrapped(heading + turn), pitch: 0 },
    };
  });
  return choices.reduce((best, choice) => (choice.cost < best.cost ? choice : best)).pose;
}

/** Where someone who comes down at a place should stand, looking level: in the city on a street, and elsewhere just there. */
export function standNear(place: Geodetic, heading: number, flight: Flight, city: CityLayout | null): Pose {
  const pose = (city && streetNear(city, place, heading)) ?? { ...place, heading, pitch: 0 };
  return { ...pose, altitude: pose.altitude - flight.clearance(pose) + EYE_HEIGHT };
}
