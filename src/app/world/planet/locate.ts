import { clamp } from '../../../common/maths.js';
import { EQUATOR_RADIUS } from '../ellipsoid.js';
import { anyBetween, type SamplePoints } from './SamplePoints.js';

/** Fills `u` and `v`, the place in the maps, at the knots too. */
export function locate(points: SamplePoints): void {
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
