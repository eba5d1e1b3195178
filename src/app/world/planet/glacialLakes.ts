import { mix, smoothstep } from '../../../common/maths.js';
import { EQUATOR_RADIUS } from '../ellipsoid.js';
import { anyBetween, type SamplePoints } from './SamplePoints.js';
import type { Terrain } from './Terrain.js';

const GLACIAL_LAKES = { size: 9000, finest: 30, gain: 0.56 };
/** The sine of the latitude that the ice sheets reached, 46° N. */
const ICE_REACHED = 0.72;
/** In metres. Level country that is higher than this, so far north, is still under its ice. */
const ICE_SHEET_ABOVE = 800;

/** The level country that lay under the ice sheets is strewn with lakes. */
export function floodHollows(points: SamplePoints, { shore }: Terrain, finest: number): void {
  const { z, spacing } = points;
  if (spacing > GLACIAL_LAKES.size / 2 || !anyBetween(z, ICE_REACHED * EQUATOR_RADIUS, Infinity)) return;
  const hollows = points.fractal(
    'hollows',
    { ...GLACIAL_LAKES, finest: Math.max(finest, GLACIAL_LAKES.finest) },
    'yzx',
  );
  const { relief, base, mountains, v, u } = points.named(['relief', 'base', 'mountains', 'u', 'v']);
  for (let at = 0; at < shore.length; at++) {
    // The ice came further south in America, and hardly covered Siberia. The lakes end short of the pole and the date line.
    const scoured =
      smoothstep(0, 0.08, z[at] / EQUATOR_RADIUS - ICE_REACHED - 0.09 * smoothstep(0.4, 0.47, u[at])) *
      (1 - 0.35 * smoothstep(0.59, 0.64, u[at])) *
      smoothstep(750, 400, mountains[at]) *
      smoothstep(ICE_SHEET_ABOVE, 0.6 * ICE_SHEET_ABOVE, base[at]) *
      smoothstep(0.1, 0.11, v[at]) *
      smoothstep(0, 0.01, Math.min(u[at], 1 - u[at]));
    const inLake = (GLACIAL_LAKES.size / 4) * (hollows[at] - mix(2.4, 0.42, Math.sqrt(scoured)));
    relief[at] *= smoothstep(0, -GLACIAL_LAKES.size / 4, inLake);
    shore[at] = Math.min(shore[at], -inLake);
  }
}
