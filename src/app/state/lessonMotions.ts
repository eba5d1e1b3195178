import { lighthouseFrom } from '../camera/lighthouse.js';
import { smoothstep } from '../../common/maths.js';
import type { State } from './state.js';

/** The move to a time, from the state in which its step starts. At time 0 it changes nothing. */
type Motion = (seconds: number, start: State) => Partial<Pick<State, 'camera' | 'near'>>;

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

/** The value at a time, on a loop through these stops. It moves by equal ratios from each to the next. */
function through(stops: readonly (readonly [seconds: number, value: number])[], seconds: number): number {
  const time = seconds % stops[stops.length - 1][0];
  const next = stops.findIndex(([at]) => at > time);
  const [[start, from], [end, to]] = [stops[next - 1], stops[next]];
  return from * (to / from) ** ((time - start) / (end - start));
}

/** The least near of step 3, in metres, at which its whole shore fights. */
export const CLOSEST_NEAR = 0.02;

/** Slowly out through the lighthouse and back, then in until the shore fights. */
const nearInAndOut: Motion = (seconds, start) => {
  const first = Number(start.near);
  const { near: front, far: back } = lighthouseFrom(start.camera);
  const axis = (front + back) / 2;
  const near = through(
    [
      [0, first],
      [2.5, axis],
      [3.5, back],
      [4.5, back],
      [5.5, axis],
      [9, front],
      [11, CLOSEST_NEAR],
      [13.5, CLOSEST_NEAR],
      [15.5, front],
      [17, first],
    ],
    seconds,
  );
  return { near: Number(near.toPrecision(3)) };
};

/** Up until the lighthouse is gone, and down until it is whole. */
const besideTheLighthouse: Motion = (seconds, { camera }) => {
  const [first, low, high] = [camera.altitude, 20, 45];
  const altitude = through(
    [
      [0, first],
      [3.5, high],
      [4.5, high],
      [10, low],
      [11, low],
      [14, first],
    ],
    seconds,
  );
  return { camera: { ...camera, altitude } };
};

/** The step that walks along the wall. */
export const WALL_STEP = 7;

/** By step. The others need only the drift. */
export const MOTIONS: Record<number, Motion> = {
  2: upAndDown(60, 20),
  3: nearInAndOut,
  4: besideTheLighthouse,
  7: alongTheWall,
  8: alongTheWall,
};

/** By step: the time after which its motion repeats. */
export const MOTION_SECONDS: Record<number, number> = { 2: 20, 3: 17, 4: 14, 7: 24, 8: 24 };
