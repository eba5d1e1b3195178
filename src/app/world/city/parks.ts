import { hash, mix, Random } from '../../../common/maths.js';
import type { CityBuilder, Tree } from './CityBuilder.js';
import { Detail } from './detail.js';
import { circle, distanceBetween, partOf, pointIn, scaled, type Corner, type Outline } from './outlines.js';
import { BRIGHTS, Finish, glass, paint, shaded, WHITE_LINE } from './paints.js';
import { addBillboard } from './posters.js';

/** In metres above the street. What lies on a lawn is a step higher again. */
export const LAWN_HEIGHT = 0.2;
const STEP = 0.02;
const GRAVEL = paint('path', 0xb0a080, Finish.rough);
const PATH_PIECES = 10;

/** A path that curves from the middle of one side to that of another. Returns points along it. */
function addPath(mesh: CityBuilder, lawn: Outline, side: number, random: Random): Corner[] {
  const gates = [
    [0.5, 0],
    [1, 0.5],
    [0.5, 1],
    [0, 0.5],
  ];
  const [from, to] = [gates[side], gates[side + 2]];
  const bends = [random.between(-0.22, 0.22), random.between(-0.12, 0.12)];
  const at = (k: number, aside: number) => {
    const t = k / PATH_PIECES;
    const across =
      aside +
      bends[0] * Math.sin(Math.PI * t) ** 2 +
      bends[1] * Math.sin(2 * Math.PI * t) * Math.sin(Math.PI * t);
    return pointIn(
      lawn,
      mix(from[0], to[0], t) + (side ? 0 : across),
      mix(from[1], to[1], t) + (side ? across : 0),
    );
  };
  for (let k = 0; k < PATH_PIECES; k++)
    mesh.floor(
      [at(k, -0.018), at(k, 0.018), at(k + 1, 0.018), at(k + 1, -0.018)],
      LAWN_HEIGHT + STEP * (1 + side),
      GRAVEL,
    );
  return Array.from({ length: 2 * PATH_PIECES + 1 }, (_, k) => at(k / 2, 0));
}

function addPond(mesh: CityBuilder, [x, y]: Corner, radius: number, random: Random): void {
  const [first, second] = [random.between(0, 6), random.between(0, 6)];
  const shore = circle(0, 0, radius, 20).map(([a, b], k): Corner => {
    const reach =
      0.78 + 0.14 * Math.sin(0.2 * Math.PI * k + first) + 0.08 * Math.sin(0.3 * Math.PI * k + second);
    return [x + a * reach, y + b * reach];
  });
  mesh.fan(scaled(shore, 1.1), LAWN_HEIGHT + 3 * STEP, GRAVEL);
  mesh.fan(shore, LAWN_HEIGHT + 4 * STEP, glass('pond', 0x306058));
}

function addFlowerBeds(mesh: CityBuilder, [x, y]: Corner, radius: number, random: Random): void {
  mesh.floor(circle(x, y, radius, 16), LAWN_HEIGHT + 3 * STEP, GRAVEL);
  for (const [a, b] of circle(x, y, 0.6 * radius, random.pick([4, 5, 6])))
    mesh.prism(
      circle(a, b, 0.24 * radius, 8),
      LAWN_HEIGHT,
      0.5,
      paint('flower bed', shaded(random.pick(BRIGHTS), 0.7), Finish.lawn),
    );
  mesh.prism(
    circle(x, y, 0.2 * radius, 12),
    LAWN_HEIGHT,
    0.7,
    paint('fountain', 0xd0c8b8, Finish.ashlar),
    glass('fountain water', 0x48a0b8),
  );
}

function addPitch(mesh: CityBuilder, lawn: Outline): void {
  mesh.floor(partOf(lawn, 0.2, 0.1, 0.8, 0.9), LAWN_HEIGHT + STEP, WHITE_LINE);
  for (const t of [0.104, 0.502])
    mesh.floor(
      partOf(lawn, 0.204, t, 0.796, t + 0.394),
      LAWN_HEIGHT + 2 * STEP,
      paint('pitch', 0x4c7838, Finish.lawn),
    );
}

/** Each park has its own paths, its own kinds of tree, and a pond, flower beds, a pitch or a wood. */
export function addPark(mesh: CityBuilder, lawn: Outline, isDowntown: boolean, seed: number): void {
  const random = new Random(seed, 31);
  const kind = random.pick(
    isDowntown ? ['pond', 'beds', 'meadow'] : ['pond', 'beds', 'pitch', 'wood', 'wood'],
  );
  const [middle, radius] = [
    pointIn(lawn, random.between(0.3, 0.7), random.between(0.3, 0.7)),
    random.between(11, 21),
  ];
  const paths = kind === 'pitch' ? [] : [0, 1].flatMap((side) => addPath(mesh, lawn, side, random));
  if (kind === 'pond') addPond(mesh, middle, radius, random);
  if (kind === 'beds') addFlowerBeds(mesh, middle, radius, random);
  if (kind === 'pitch') addPitch(mesh, lawn);
  const kinds = [0, 1].map(() => random.pick<Tree>(['oak', 'plane', 'stonePine', 'oak', 'cypress']));
  const count = kind === 'wood' ? 64 : isDowntown ? 16 : random.between(22, 44);
  for (let k = 0; k < count; k++) {
    const [s, t] = [mix(0.05, 0.95, hash(seed, k, 1)), mix(0.05, 0.95, hash(seed, k, 2))];
    const place = pointIn(lawn, s, t);
    const isInTheWay =
      (isDowntown && s > 0.66) || kind === 'pitch'
        ? isDowntown || Math.abs(s - 0.5) < 0.35
        : (kind !== 'wood' && distanceBetween(place, middle) < radius + 3) ||
          paths.some((point) => distanceBetween(place, point) < 4);
    if (!isInTheWay) mesh.tree(kinds[Number(k % 3 === 0)], ...place, seed + k);
    if (!isInTheWay && mesh.detail >= Detail.everything && k % 2)
      mesh.tree('shrub', place[0] + 3, place[1] + 2, seed - k);
  }
  if (!isDowntown || mesh.detail < Detail.fittings) return;
  // Beside the avenues, where the traffic sees them.
  for (const [s, t] of [
    [0.81, 0.06],
    [0.02, 0.3],
    [0.74, 0.84],
  ])
    mesh.at(...pointIn(lawn, s, t), 0, 0, () => addBillboard(mesh, 15, random));
}
