import { CITY_HEIGHT } from '../world/city/CityLayout.js';
import { MAX_ALTITUDE, type Pose } from './Pose.js';
import { looking } from './views.js';

/** Metres above the street: two stops to each factor of ten. */
export const SWEEP_ALTITUDES = Array.from({ length: 17 }, (_, i) => (i % 2 ? 3 : 1) * 10 ** (i >> 1));
export const SWEEP_FOV = 55;

/** It starts in the middle of a street downtown, and backs away south as it climbs, looking at the city. */
export function sweepPose(altitude: number): Pose {
  const back = Math.min(1.4 * altitude, 3e5);
  // The city's axes are flat, and the sea falls away below them.
  const pose = looking(
    [500, 1040 - back, altitude - back ** 2 / (2 * 6.37e6)],
    [480, 1250 + Math.min(altitude, 500), 12],
  );
  return { ...pose, altitude: Math.min(altitude + CITY_HEIGHT + 0.3, MAX_ALTITUDE) };
}
