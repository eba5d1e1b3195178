import { Vector3 } from 'three';
import { BLUEPRINT_RADIUS } from '../world/blueprint/radius.js';
import { CITY_FRAME, KERB_HEIGHT, TELESCOPE_TARGET, WALL_EYE } from '../world/city/CityLayout.js';
import { DEGREE } from '../../common/maths.js';
import { MAX_ALTITUDE, poseLookingAt, type Pose } from './Pose.js';

/** The two strategies that show a view's fault and its cure. */
export interface Comparison {
  readonly failing: string;
  readonly cure: string;
  /** A wipe, unless each side has to be seen whole. */
  readonly layout?: 'wipe' | 'grid';
  /** Whether the first is drawn under `origin=earth`, and fails by that. */
  readonly jitters?: boolean;
  /** Whether the fault is best seen in motion. */
  readonly drifts?: boolean;
}

/** Links store only what differs from their view, so changing a view's numbers changes released links. */
export interface View {
  readonly camera: Readonly<Pose>;
  readonly fov: number;
  readonly near: number;
  readonly far: number;
  /** Solar time in the city, in hours. */
  readonly sun: number;
  readonly hasSpacecraft: boolean;
  /** Roughly how far away its subject is, in metres. */
  readonly range: number;
  /** The width over height that its subject needs at this lens; 0 if any shape of picture will do. */
  readonly subjectAspect: number;
  readonly lookFor: string;
  readonly comparison?: Comparison;
}

const inCity = ([x, y, z]: readonly number[]) => new Vector3(x, y, z).applyMatrix4(CITY_FRAME);
export const looking = (eye: readonly number[], target: readonly number[]) =>
  poseLookingAt(inCity(eye), inCity(target));
const above = (latitude: number, longitude: number, altitude: number, heading: number, pitch: number) => ({
  latitude,
  longitude,
  altitude,
  heading,
  pitch,
});

/** From the telescopes' target towards them, in degrees: anticlockwise from south, and up from level. */
export const SIGHT_BEARING = -7;
export const SIGHT_ELEVATION = 55;
const SIGHT_LINE = new Vector3()
  .setFromSphericalCoords(1, (90 - SIGHT_ELEVATION) * DEGREE, 0)
  .applyAxisAngle(new Vector3(1, 0, 0), Math.PI / 2)
  .applyAxisAngle(new Vector3(0, 0, 1), SIGHT_BEARING * DEGREE);

/** The point on the telescopes' line of sight at a distance from their target, in the city's coordinates. */
export const onSightLine = (distance: number) =>
  SIGHT_LINE.clone()
    .multiplyScalar(distance)
    .add(new Vector3(...TELESCOPE_TARGET))
    .toArray();

/** How far along that line a model of this radius floats. */
export const heightOf = (radius: number) => 60 + 1.5 * radius;

const telescopeAt = (distance: number) => looking(onSightLine(distance), TELESCOPE_TARGET);

function farthestTelescope(): Pose {
  let distance = MAX_ALTITUDE;
  for (let i = 0; i < 5; i++) distance += MAX_ALTITUDE - telescopeAt(distance).altitude;
  return { ...telescopeAt(distance), altitude: MAX_ALTITUDE };
}

const usual = { near: 0.1, far: 2e8, sun: 14.6, hasSpacecraft: false, subjectAspect: 0 };

export const VIEWS = {
  street: {
    ...usual,
    camera: looking([507.8, 1040.6, KERB_HEIGHT + 1.7], [462, 1300, 42]),
    fov: 62,
    sun: 13.4,
    range: 20,
    lookFor:
      'Each sheet of a poster is 2 mm thick. At 100 m a step of standard depth is 6 mm, so under it the billboards shimmer.',
    comparison: { failing: 'standard', cure: 'reversed-float', drifts: true },
  },
  wall: {
    ...usual,
    camera: looking(WALL_EYE, [WALL_EYE[0] - 100, WALL_EYE[1] + 9, WALL_EYE[2] - 2]),
    fov: 65,
    range: 5,
    lookFor:
      'The wall and the floor are triangles 157 m long that pass behind you. Under vertex-log they pop as you turn, and things show through.',
    comparison: { failing: 'vertex-log', cure: 'fragment-log' },
  },
  skyline: {
    ...usual,
    camera: looking([-1450, -1550, 400], [60, 800, 270]),
    fov: 32,
    sun: 16.1,
    range: 3000,
    lookFor:
      'At 3 km a step of standard depth is 5 m, so under it the beach, the parks and the roofs crawl as the camera drifts.',
    comparison: { failing: 'standard', cure: 'reversed-float', drifts: true },
  },
  airliner: {
    ...usual,
    camera: { ...looking([-6500, -14500, 0], [0, 1000, 0]), altitude: 10000, pitch: -20 },
    fov: 48,
    sun: 16.3,
    range: 19000,
    lookFor:
      'Standard depth steps by hundreds of metres here, so under it the sea bed surfaces along the coast, and far ridges swap places.',
    comparison: { failing: 'standard', cure: 'reversed-float' },
  },
  telescope: {
    ...usual,
    camera: telescopeAt(205e3),
    fov: 0.01,
    near: 0.0254,
    far: 1e8,
    range: 205e3,
    subjectAspect: 1.77,
    lookFor:
      'Four decks stand 2 cm, 10 cm, 50 cm and 2 m above red plinths, 205 km away. Red showing through a deck is a depth error.',
    comparison: { failing: 'fragment-log', cure: 'fitted', layout: 'grid' },
  },
  'low-orbit': {
    ...usual,
    camera: above(38.9, 10.6, 400e3, -8, -33),
    fov: 50,
    sun: 15.2,
    range: 750e3,
    lookFor:
      'Clouds, land, sea and sea bed lie within 9 km of each other. A logarithm orders them in 16 bits; standard depth cannot in 24.',
    comparison: { failing: 'standard', cure: 'fragment-log:d16' },
  },
  'deep-space': {
    ...usual,
    camera: above(24, 14, MAX_ALTITUDE, 0, -90),
    fov: 8.4,
    range: 1e8,
    lookFor:
      'Under standard depth the whole planet falls within a step or two, so rounding decides between the sea and its bed.',
    comparison: { failing: 'standard', cure: 'reversed-float' },
  },
  'far-telescope': {
    ...usual,
    camera: farthestTelescope(),
    fov: 0.0000225,
    hasSpacecraft: true,
    subjectAspect: 1.6,
    range: 1e8,
    lookFor:
      'The same decks from 100,000 km, past a solar wing 1 m from the lens. A float32 distance is good to 8 m here; only fitted does better.',
    comparison: { failing: 'reversed-float', cure: 'fitted', layout: 'grid' },
  },
  floodlight: {
    ...usual,
    camera: looking([60, -900, 80], [330, 2000, 290]),
    fov: 19,
    sun: 22.5,
    range: 3000,
    lookFor:
      'One lamp in the harbour throws shadows through a shadow map: bars from a railing 1 m away, and towers on the hills. Under standard, distant slopes shade themselves.',
    comparison: { failing: 'standard', cure: 'fragment-log' },
  },
  blueprint: {
    ...usual,
    camera: telescopeAt(heightOf(BLUEPRINT_RADIUS) + 42),
    fov: 28,
    range: 42,
    subjectAspect: 1.2,
    lookFor:
      'Finishes lie in the very planes of their slabs and walls, and edges are drawn on the faces. No strategy can order what has no gap.',
  },
  shimmer: {
    ...usual,
    camera: looking([494, 1062, 3.5], [509, 1052, 2.2]),
    fov: 40,
    sun: 14.2,
    range: 15,
    subjectAspect: 1.1,
    lookFor:
      'Measured from the Earth’s centre, float32 steps by half a metre. Under origin=earth the street crumples and shakes, whatever the depth strategy.',
    comparison: {
      failing: 'reversed-float',
      cure: 'reversed-float',
      jitters: true,
      layout: 'grid',
      drifts: true,
    },
  },
  model: {
    ...usual,
    camera: telescopeAt(150),
    fov: 40,
    range: 1e8,
    lookFor:
      'Drag to turn it. Move it away with the distance control in the panel, and see which strategies keep its layers apart.',
  },
  tiles: {
    ...usual,
    camera: above(24, 14, 1.2e7, 0, -90),
    fov: 50,
    range: 1e8,
    lookFor:
      'Only its own pixels are counted. Move away with the distance control in the panel, and see which strategies keep its layers apart.',
  },
} as const satisfies Record<string, View>;

export type ViewName = keyof typeof VIEWS;
/** A view's own lens, widened if a picture of this width over height is too narrow for its subject. */
export function fittedLens(view: ViewName, aspect: number): number {
  const { fov, subjectAspect } = VIEWS[view];
  if (aspect >= subjectAspect) return fov;
  return (2 * Math.atan((Math.tan((fov * DEGREE) / 2) * subjectAspect) / aspect)) / DEGREE;
}

/** The views that need a user's file, and judge nothing else. */
export const CONTENT_VIEWS = ['model', 'tiles'] as const;
export const isContentView = (view: ViewName): view is (typeof CONTENT_VIEWS)[number] =>
  CONTENT_VIEWS.some((each) => each === view);
/** The views of the world. */
export const VIEW_NAMES = (Object.keys(VIEWS) as ViewName[]).filter((name) => !isContentView(name));
