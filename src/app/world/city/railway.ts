import { hash } from '../../../common/maths.js';
import type { CityBuilder } from './CityBuilder.js';
import { Detail } from './detail.js';
import { directionOf, lengthOf, partOf, pointIn, type Outline } from './outlines.js';
import { Finish, glass, paint } from './paints.js';
import { LAWN_HEIGHT } from './parks.js';
import { addCoach } from './vehicles.js';

/** As shares of the way across a block. */
const TRACKS = [0.425, 0.475, 0.525, 0.575];
/** The columns of the plan that the station's roof covers. */
const STATION = [5, 6, 7];
const BALLAST = paint('ballast', 0x6e645a, Finish.rough);

/** Tracks across a block, or across the river. */
export function addTracks(mesh: CityBuilder, outline: Outline): void {
  const strip = (middle: number, metres: number) => {
    const half = metres / (2 * lengthOf(outline, 1));
    return partOf(outline, 0, middle - half, 1, middle + half);
  };
  mesh.floor(partOf(outline, 0, 0.38, 1, 0.62), LAWN_HEIGHT + 0.2, BALLAST);
  for (const track of mesh.detail >= Detail.streets ? TRACKS : []) {
    mesh.floor(strip(track, 2.6), LAWN_HEIGHT + 0.26, paint('sleepers', 0x54483e, Finish.setts));
    for (const side of mesh.detail >= Detail.fittings ? [-1, 1] : [])
      mesh.floor(
        strip(track + (0.72 * side) / lengthOf(outline, 1), 0.08),
        LAWN_HEIGHT + 0.42,
        paint('rail', 0xa8a8ac, Finish.gloss),
      );
  }
}

export function addRailway(mesh: CityBuilder, outline: Outline, column: number): void {
  addTracks(mesh, outline);
  if (STATION.includes(column)) {
    const ARCH = 8;
    const rings = [0, 1].map((s) =>
      Array.from({ length: ARCH + 1 }, (_, k) => {
        const angle = (Math.PI * k) / ARCH;
        return [...pointIn(outline, s, 0.5 + 0.26 * Math.cos(angle)), 19 * Math.sin(angle) ** 0.8] as const;
      }),
    );
    mesh.skin(rings, (_, k) =>
      k % 3 === 2 ? glass('station roof', 0x90a8b0) : paint('station roof', 0x98a0a0, Finish.slatted),
    );
  } else if (mesh.detail >= Detail.buildings) {
    for (let k = 0; k < 14; k++)
      mesh.tree(
        k % 4 ? 'oak' : 'stonePine',
        ...pointIn(outline, hash(column, k, 1), (k % 2 ? 0.14 : 0.68) + 0.18 * hash(column, k, 2)),
        99 * column + k,
      );
    if (hash(column, 9) > 0.3) return;
    const track = partOf(outline, 0, TRACKS[column & 3], 1, 1);
    const [dx, dy] = directionOf(track, 0);
    for (let x = 13; x < lengthOf(track, 0) - 12; x += 24.5)
      mesh.at(track[0][0] + x * dx, track[0][1] + x * dy, 0.7, Math.atan2(dy, dx), () =>
        addCoach(mesh, 12, paint('train', column % 2 ? 0xb83028 : 0xd8dcd8, Finish.gloss)),
      );
  }
}
