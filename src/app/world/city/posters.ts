import { mix, type Random } from '../../../common/maths.js';
import type { CityBuilder } from './CityBuilder.js';
import { Detail } from './detail.js';
import { writeOnWall } from './lettering.js';
import type { Point } from './MeshBuilder.js';
import { circle } from './outlines.js';
import { paint, SHEET, STEEL } from './paints.js';

/** Paper, then the two colours that are laid on it. */
const SCHEMES = [
  [0xf0c838, 0xc8382e, 0x1e3c5c],
  [0x58a8d8, 0xf8e8b0, 0x184878],
  [0xe8e0cc, 0xe06a2a, 0x22685a],
  [0xd84838, 0xf4e4c4, 0x40242c],
  [0xf0a888, 0xf8f0dc, 0x7a3f76],
];
const WORDS = ['RIVIERA', 'OPERA', 'REGATA', 'MARE', 'FESTA', 'LUNA', 'PESTO', 'TEATRO'];
/** In metres. On a narrower poster, letters are left out at `low`. */
const LARGE = 2;
/** In metres, from a far poster to what it hangs on. */
const STAND_OFF = 0.1;

/** A sheet pasted on a wall that stands `out` in front of y = 0. A sun, the sea and a word are pasted on that. */
export function addPoster(
  mesh: CityBuilder,
  [x0, z0, x1, z1]: readonly number[],
  out: number,
  random: Random,
  word = random.pick(WORDS),
): void {
  const [paper, light, dark] = random.pick(SCHEMES);
  const [width, height] = [x1 - x0, z1 - z0];
  const radius = 0.22 * Math.min(height, 1.4 * width);
  const [x, z] = [mix(x0 + 1.2 * radius, x1 - 1.2 * radius, random.between()), z0 + 0.7 * height];
  const horizon = z0 + 0.42 * height;
  if (mesh.detail < Detail.everything) {
    // Where a pixel is a metre wide, no rasteriser could keep the sheets apart. Two colours lie side by side instead.
    mesh.panel(x0, horizon, x1, z1, out + STAND_OFF, paint('poster', paper));
    return mesh.panel(x0, z0, x1, horizon, out + STAND_OFF, paint('poster art', dark));
  }
  mesh.panel(x0, z0, x1, z1, out + SHEET, paint('poster', paper));
  const isFine = mesh.detail === Detail.ornament;
  mesh.face(
    circle(x, z, radius, isFine ? 24 : 10).map(([a, b]): Point => [a, -out - 2 * SHEET, b]),
    paint('poster art', light),
  );
  mesh.panel(
    x0 + 0.04 * radius,
    z0 + 0.04 * radius,
    x1 - 0.04 * radius,
    horizon,
    out + 2 * SHEET,
    paint('poster art', dark),
  );
  if (width < LARGE && !isFine) return;
  const size = Math.min(0.26 * height, (1.05 * width) / word.length);
  writeOnWall(
    mesh,
    word,
    (x0 + x1) / 2,
    (z0 + horizon - size) / 2,
    size,
    out + 3 * SHEET,
    paint('lettering', 0xfaf6ea),
  );
}

/** A billboard on posts, with a poster on each face. It runs along x from the origin. */
export function addBillboard(mesh: CityBuilder, width: number, random: Random): void {
  const [bottom, top] = [3, 3 + 0.42 * width];
  const board = { ...STEEL, name: 'billboard' };
  for (const x of [0.2 * width, 0.8 * width]) mesh.prism(circle(x, 0, 0.14, 6), 0, bottom + 0.1, board, null);
  mesh.block(0, -0.18, width, 0.18, bottom, top, board);
  for (const turn of [0, 1])
    mesh.at(turn * width, 0, 0, turn * Math.PI, () =>
      addPoster(mesh, [0.15, bottom + 0.15, width - 0.15, top - 0.15], 0.18, random),
    );
}
