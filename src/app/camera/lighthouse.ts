import { Vector3 } from 'three';
import type { Pose } from './Pose.js';
import { DEGREE } from '../../common/maths.js';
import type { Range } from '../../library/lean.js';
import { CITY_HEIGHT, FLOODLIGHT, TO_CITY } from '../world/city/CityLayout.js';
import { toCartesian } from '../world/ellipsoid.js';

/** In metres, as `landmarks.ts` builds it: its axis is behind the floodlight, and its roof above it. */
const [AXIS_BEHIND_LAMP, ROOF_ABOVE_LAMP] = [2, 5.4];
/** It tapers from 5 m to 2.5 m. This is its radius about where both steps first cut it. */
const RADIUS = 3.8;

/** The lighthouse along the view axis of a camera that looks level. */
export function lighthouseFrom(camera: Readonly<Pose>): Range & { readonly height: number } {
  const eye = toCartesian(camera, new Vector3()).applyMatrix4(TO_CITY);
  const [x, y, z] = FLOODLIGHT;
  const heading = camera.heading * DEGREE;
  const axis = (x - eye.x) * Math.sin(heading) + (y - AXIS_BEHIND_LAMP - eye.y) * Math.cos(heading);
  return { near: axis - RADIUS, far: axis + RADIUS, height: CITY_HEIGHT + z + ROOF_ABOVE_LAMP };
}
