import type { State } from '../../state/state.js';
import { smoothstep } from '../../common/maths.js';

/** Sets the state at a time, from the state in which its step starts. At time 0 it changes nothing. */
type Motion = (seconds: number, start: Readonly<State>, state: State) => void;

/** From 0 to 1 and back, with a rest at each end. */
const toAndFro = (seconds: number, period: number) =>
  smoothstep(0.1, 0.9, 1 - Math.abs((((2 * seconds) / period) % 2) - 1));

const METRES_PER_DEGREE_EAST = 79500;

/** Walking west and back, and turning to look at the wall on the way. */
const alongTheWall: Motion = (seconds, { camera }, state) => {
  state.camera.longitude = camera.longitude - (30 * toAndFro(seconds, 24)) / METRES_PER_DEGREE_EAST;
  state.camera.heading = camera.heading + 80 * toAndFro(seconds, 8);
};

/** By step. The others need only the drift. */
export const MOTIONS: Record<number, Motion> = {
  2: (seconds, { camera }, state) => (state.camera.altitude = camera.altitude * 60 ** toAndFro(seconds, 20)),
  3: (seconds, { near }, state) =>
    (state.near = Number((Number(near) * (0.02 / Number(near)) ** toAndFro(seconds, 10)).toPrecision(3))),
  4: (seconds, { camera }, state) => (state.camera.altitude = camera.altitude * 0.2 ** toAndFro(seconds, 12)),
  7: alongTheWall,
  8: alongTheWall,
};
