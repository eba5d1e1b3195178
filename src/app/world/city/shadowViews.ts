import { Vector3, Vector4 } from 'three';
import type { Corner } from './outlines.js';

/** A shadow map holds the height of the highest thing on each ray of light, in so many steps to a metre. */
export const HEIGHT_STEPS = 64;
/** The sine of the lowest that the light is taken to be. */
const LOWEST_LIGHT = 0.05;

/** The round piece of the city that a shadow map covers. Its radius and height are in metres. */
export interface ShadowArea {
  readonly middle: Corner;
  readonly radius: number;
  readonly height: number;
}

export const WHOLE_CITY: ShadowArea = { middle: [0, 1200], radius: 3400, height: 400 };
/** The near map covers this many blocks to a side, around the one that the camera looks at. */
export const NEAR_BLOCKS = 3;
export const nearArea = (middle: Corner): ShadowArea => ({ middle, radius: 165, height: 70 });

/** Two planes, whose values at a place in the city are its coordinates in the map, from 0 to 1. `light` points at the sun or the moon. */
export function shadowAxes({ middle, radius, height }: ShadowArea, light: readonly number[]): Vector4[] {
  const sine = Math.max(light[2], LOWEST_LIGHT);
  const cosine = Math.sqrt(1 - sine * sine);
  const toward = new Vector3(light[0] + 1e-9, light[1], 0).normalize();
  const across = new Vector3(-toward.y, toward.x, 0).divideScalar(2 * radius);
  const up = toward
    .multiplyScalar(-sine)
    .setZ(cosine)
    .divideScalar(2 * radius * sine + height * cosine);
  const centre = new Vector3(...middle, height / 2);
  return [across, up].map((axis) => new Vector4(...axis, 0.5 - axis.dot(centre)));
}
