import { Vector3 } from 'three';
import { BLOCK, CITY_FRAME, OUTSKIRTS, TO_CITY } from '../world/city/CityLayout.js';
import { depthWithin, directionOf, inset, type Outline } from '../world/city/outlines.js';
import { planBlock, volumesOf } from '../world/city/planBlock.js';
import { isHillside, planHillside } from '../world/city/planHillside.js';
import { toCartesian, toGeodetic, type Geodetic } from '../world/ellipsoid.js';
import type { Relief } from '../world/planet/Relief.js';
import type { Pose } from './Pose.js';

/** In metres: the room that the camera keeps from a wall, which clears the balconies, and from the eaves' level, which clears a roof. */
const CLEARANCE = { wall: 1.1, roof: 5 };
/** In metres. No tower, nor any house on the hills, reaches higher. */
const SKYLINE = 1000;
/** In metres. Rounding may leave a stopped camera just inside, so up to this depth it still counts as outside. */
const SKIN = 0.01;
/** In metres. A slide ends this far off the wall, or rounding would stop it at once. */
const LIFT = 1e-4;
/** A move may slide along a wall, and then along a second one. */
const SLIDES = 3;

interface Wall {
  readonly outline: Outline;
  readonly top: number;
}

function obstaclesAlong(relief: Relief, from: Vector3, to: Vector3): Wall[] {
  const { city } = relief;
  const span = (axis: 'uAt' | 'vAt') => {
    const ends = [from, to].map(({ x, y }) => Math.floor(city[axis](x, y) / BLOCK));
    return [Math.min(...ends) - 1, Math.max(...ends) + 1];
  };
  const [[west, east], [south, north]] = [span('uAt'), span('vAt')];
  const obstacles: Wall[] = [];
  const add = (outline: Outline, eaves: number) =>
    obstacles.push({ outline: inset(outline, -CLEARANCE.wall), top: eaves + CLEARANCE.roof });
  for (let j = south; j <= north; j++) {
    for (let i = west; i <= east; i++) {
      for (const building of planBlock(city, i, j)?.buildings ?? [])
        for (const { outline, to: storeys } of volumesOf(building))
          add(outline, storeys * building.storeyHeight);
      for (const {
        house,
        place: [x, y, z, turn],
      } of isHillside(city, i, j) ? planHillside(relief, i, j) : []) {
        const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
        add(
          house.footprint.map(([a, b]) => [x + a * cos - b * sin, y + a * sin + b * cos]),
          z + house.storeys * house.storeyHeight,
        );
      }
    }
  }
  return obstacles;
}

/** Where a move first enters an obstacle, as a share of it (Cyrus and Beck, 1978). Null if it does not, or begins inside. */
function entryInto(
  { outline, top }: Wall,
  from: Vector3,
  to: Vector3,
): { share: number; normal: Vector3 } | null {
  let [share, leaves, entered] = [-1, 1, -1];
  for (let face = 0; face <= outline.length; face++) {
    const [before, after] = [from, to].map(({ x, y, z }) =>
      face < outline.length ? depthWithin(outline, face, x, y) : top - z,
    );
    if (before <= SKIN && after <= Math.max(before, 0)) return null;
    const crossing = Math.max(before / (before - after), 0);
    if (before <= SKIN && crossing > share) [share, entered] = [crossing, face];
    if (after <= 0) leaves = Math.min(leaves, crossing);
  }
  if (entered < 0 || share > leaves) return null;
  if (entered === outline.length) return { share, normal: new Vector3(0, 0, 1) };
  const [x, y] = directionOf(outline, entered);
  return { share, normal: new Vector3(y, -x, 0) };
}

const inCity = (place: Readonly<Geodetic>) => toCartesian(place, new Vector3()).applyMatrix4(TO_CITY);

const isAmongBuildings = ({ city }: Relief, { x, y, z }: Vector3) =>
  Math.abs(z) < SKYLINE && city.distanceOutside(x, y) < OUTSKIRTS;

/** The altitude that clears every building under a straight flight. −Infinity if there are none. */
export function roofsBetween(relief: Relief, start: Readonly<Geodetic>, end: Readonly<Geodetic>): number {
  const [from, to] = [start, end].map((place) => inCity({ ...place, altitude: 0 }));
  if (!isAmongBuildings(relief, from) && !isAmongBuildings(relief, to)) return -Infinity;
  const isUnderStart = ({ outline }: Wall) =>
    outline.every((_, side) => depthWithin(outline, side, from.x, from.y) > 0);
  const tops = obstaclesAlong(relief, from, to)
    .filter((obstacle) => isUnderStart(obstacle) || entryInto(obstacle, from, to))
    .map(({ top }) => top);
  // The city is a plane, so sea level lies further under it with distance from its middle.
  return Math.max(...tops) - Math.min(from.z, to.z) + 1;
}

/** Changes `next` so that the move to it slides along any building in its way. A camera that is inside one may leave it. */
export function stopAtWalls(relief: Relief, last: Readonly<Pose>, next: Pose): void {
  const [from, to] = [last, next].map(inCity);
  if (!isAmongBuildings(relief, to) || from.equals(to)) return;
  const obstacles = obstaclesAlong(relief, isAmongBuildings(relief, from) ? from : to, to);
  for (let slide = 0; slide < SLIDES; slide++) {
    const [first] = obstacles
      .flatMap((obstacle) => entryInto(obstacle, from, to) ?? [])
      .sort((a, b) => a.share - b.share);
    if (!first && slide === 0) return;
    if (!first) break;
    from.lerp(to, first.share);
    if (slide === SLIDES - 1) to.copy(from);
    else to.addScaledVector(first.normal, from.clone().sub(to).dot(first.normal) + LIFT);
  }
  toGeodetic(to.applyMatrix4(CITY_FRAME), next);
}
