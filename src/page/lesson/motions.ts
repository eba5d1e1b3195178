import type { State } from '../../state/state.js';
import { smoothstep } from '../../common/maths.js';
import type { Move } from '../Store.js';

/** The move to a time, from the state in which its step starts. At time 0 it changes nothing. */
type Motion = (seconds: number, start: State) => Move;

/** From 0 to 1 and back, with a rest at each end. */
const toAndFro = (seconds: number, period: number) =>
  smoothstep(0.1, 0.9, 1 - Math.abs((((2 * seconds) / period) % 2) - 1));

const METRES_PER_DEGREE_EAST = 79500;

/** Walking west and back, and turning to look at the wall on the way. */
const alongTheWall: Motion = (seconds, { camera }) => ({
  camera: {
    ...camera,
    longitude: camera.longitude - (30 * toAndFro(seconds, 24)) / METRES_PER_DEGREE_EAST,
    heading: camera.heading + 80 * toAndFro(seconds, 8),
  },
});

/** To a multiple of the first altitude and back, in `period` seconds. */
const upAndDown =
  (factor: number, period: number): Motion =>
  (seconds, { camera }) => ({
    camera: { ...camera, altitude: camera.altitude * factor ** toAndFro(seconds, period) },
  });

/** In to the 2 cm that the step's words name, and out again. */
const nearInAndOut: Motion = (seconds, start) => {
  const near = Number(start.near);
  return { near: Number((near * (0.02 / near) ** toAndFro(seconds, 10)).toPrecision(3)) };
};

/** By step. The others need only the drift. */
export const MOTIONS: Record<number, Motion> = {
  2: upAndDown(60, 20),
  3: nearInAndOut,
  4: upAndDown(0.2, 12),
  7: alongTheWall,
  8: alongTheWall,
};
