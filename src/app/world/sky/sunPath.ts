import type { Vector3 } from 'three';
import { clamp, DEGREE } from '../../../common/maths.js';

/** In degrees. Late April, to suit the snow in the imagery. */
export const SUN_DECLINATION = 14;

/** The sine of the sun's height at which the shadows of hills matter most: about 13°. */
const LOW_SUN = 0.22;

/** The level direction of the low sun at a place, in Earth-centred axes. `side` is 1 in the morning and −1 in the evening. */
export function towardsLowSun(up: Readonly<Vector3>, side: number, result: Vector3): Vector3 {
  const cosLatitude = Math.max(Math.hypot(up.x, up.y), 1e-9);
  // In the polar winter the sun stays lower, and the limits keep the morning's direction apart from the evening's.
  const north = clamp((Math.sin(SUN_DECLINATION * DEGREE) - up.z * LOW_SUN) / cosLatitude, -0.9, 0.9);
  const east = side * Math.sqrt(1 - north * north);
  return result
    .set(-east * up.y - north * up.z * up.x, east * up.x - north * up.z * up.y, north * cosLatitude ** 2)
    .divideScalar(cosLatitude);
}
