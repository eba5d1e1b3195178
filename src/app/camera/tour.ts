import { clamp, mix, smoothstep } from '../../common/maths.js';
import { wrapped, type Pose } from './Pose.js';
import { VIEWS, type ViewName } from './views.js';

interface TourStop {
  readonly view: ViewName;
  readonly camera: Readonly<Pose>;
  readonly fov: number;
  readonly pause: number;
}

export interface TourFrame {
  readonly view: ViewName;
  readonly camera: Readonly<Pose>;
  readonly fov: number;
}

const SECONDS_PER_DECADE = 3;
const METRES_PER_DEGREE = 111e3;
const at = (view: ViewName): TourStop => ({
  view,
  camera: VIEWS[view].camera,
  fov: VIEWS[view].fov,
  pause: 2,
});
const via = (view: ViewName, change: Partial<Pose>, fov: number): TourStop => ({
  view,
  camera: { ...VIEWS[view].camera, ...change },
  fov,
  pause: 0,
});

const OUTWARD = [
  at('street'),
  // Straight up first, clear of the towers; and later, far enough out to see the whole globe before the lens closes in.
  via('street', { altitude: 620, pitch: -14 }, 58),
  at('skyline'),
  at('airliner'),
  at('low-orbit'),
  via('deep-space', { latitude: 33, altitude: 9e6 }, 52),
  at('deep-space'),
];
const STOPS = [...OUTWARD, ...OUTWARD.toReversed().slice(1)];
const LEGS = STOPS.slice(1).map((to, i) => {
  const from = STOPS[i];
  const [a, b] = [from.camera, to.camera];
  const heightsTravelled =
    (METRES_PER_DEGREE * Math.abs(b.latitude - a.latitude)) / Math.max(a.altitude, b.altitude);
  return {
    from,
    to,
    seconds: 2 + SECONDS_PER_DECADE * Math.abs(Math.log10(b.altitude / a.altitude)) + heightsTravelled,
  };
});

const secondsOf = (legs: typeof LEGS) =>
  legs.reduce((sum, { from, seconds }) => sum + from.pause + seconds, 0);

export const TOUR_SECONDS = secondsOf(LEGS);
/** The way out, with the pause at its end. */
export const CLIMB_SECONDS = secondsOf(LEGS.slice(0, OUTWARD.length - 1)) + OUTWARD[OUTWARD.length - 1].pause;

/** The views at which the tour stops on its way out, from the lowest to the highest. */
export const TOUR_VIEWS = OUTWARD.filter(({ pause }) => pause > 0).map(({ view }) => view);

/** The time at which the way out reaches an altitude. It passes the skyline's twice, and the view itself counts. */
export function timeAtAltitude(altitude: number): number {
  const outward = LEGS.slice(0, OUTWARD.length - 1);
  const index = Math.max(
    outward.findLastIndex(
      ({ from, to }) => from.camera.altitude <= altitude && to.camera.altitude > from.camera.altitude,
    ),
    0,
  );
  const { from, to, seconds } = outward[index];
  const [low, high] = [from.camera.altitude, to.camera.altitude];
  const share = clamp(Math.log(altitude / low) / Math.log(high / low), 0, 1);
  // The inverse of smoothstep.
  const eased = 0.5 - Math.sin(Math.asin(1 - 2 * share) / 3);
  return secondsOf(outward.slice(0, index)) + from.pause + eased * seconds;
}

/** The tour, from `street` to `deep-space` and back, at a time. With `cuts` it jumps from view to view. */
export function tourAt(time: number, cuts: boolean): TourFrame {
  let leg = LEGS[0];
  for (let i = 1; i < LEGS.length && time > leg.from.pause + leg.seconds; i++) {
    time -= leg.from.pause + leg.seconds;
    leg = LEGS[i];
  }
  const t = smoothstep(0, leg.seconds, time - leg.from.pause);
  const { view } = t < 0.5 ? leg.from : leg.to;
  const from = cuts ? VIEWS[view] : leg.from;
  const to = cuts ? VIEWS[view] : leg.to;
  const a = from.camera;
  const b = to.camera;
  const altitude = a.altitude * (b.altitude / a.altitude) ** t;
  // Ground is covered in step with height gained, so the view pulls back rather than sweeping sideways.
  const covered = cuts
    ? 0
    : (Math.min(altitude, 3e6) - Math.min(a.altitude, 3e6)) /
      (Math.min(b.altitude, 3e6) - Math.min(a.altitude, 3e6));
  const along = Number.isFinite(covered) ? covered : t;
  const camera = {
    latitude: mix(a.latitude, b.latitude, along),
    longitude: mix(a.longitude, b.longitude, along),
    altitude,
    heading: a.heading + wrapped(b.heading - a.heading) * t,
    pitch: mix(a.pitch, b.pitch, t),
  };
  return { view, camera, fov: from.fov * (to.fov / from.fov) ** t };
}
