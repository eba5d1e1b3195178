import type { Random } from '../../../common/maths.js';
import type { CityBuilder } from './CityBuilder.js';
import { Detail } from './detail.js';
import {
  circle,
  inset,
  lengthOf,
  middleOf,
  partOf,
  pointIn,
  scaled,
  startingAt,
  type Outline,
} from './outlines.js';
import { CONCRETE, Finish, glass, paint, shaded, STEEL } from './paints.js';

/** The rise of a tiled roof over its run. */
const PITCH = 0.4;
/** In metres. */
const EAVES = 0.55;

export function addHippedRoof(
  mesh: CityBuilder,
  walls: Outline,
  z: number,
  colour: number,
  random: Random,
): void {
  const isClose = mesh.detail >= Detail.everything;
  const outline = startingAt(
    isClose ? inset(walls, -EAVES) : walls,
    lengthOf(walls, 0) > lengthOf(walls, 1) ? 0 : 1,
  );
  const run = Math.min(lengthOf(outline, 1), lengthOf(outline, 3), lengthOf(outline, 0)) / 2;
  const hip = Math.min(run / lengthOf(outline, 0), 0.48);
  mesh.loft(
    outline,
    z,
    partOf(outline, hip, 0.5, 1 - hip, 0.5),
    z + PITCH * run,
    paint('tiled roof', colour, Finish.tiled),
  );
  if (isClose) mesh.floor(outline.toReversed(), z, paint('eaves', 0xa89880));
  if (mesh.detail < Detail.fittings) return;
  for (let k = 0; k < (isClose ? 3 : 1); k++) {
    const t = random.between(0.25, 0.75);
    const [x, y] = pointIn(outline, 0.3 + 0.2 * k, t);
    const top = z + PITCH * run * (1 - 2 * Math.abs(t - 0.5)) + random.between(0.8, 1.4);
    mesh.prism(
      circle(x, y, 0.45, 4, random.between()),
      z + 0.05,
      top,
      paint('chimney', 0xb8a48c, Finish.stucco),
      paint('chimney', 0x6c5448),
    );
    if (mesh.detail < Detail.ornament || k !== 1) continue;
    mesh.at(x + 0.8, y, top, random.between(0, 3), () => {
      const aerial = { ...STEEL, name: 'aerial' };
      mesh.prism(circle(0, 0, 0.025, 3), -1.5, 1.9, aerial, null);
      for (const height of [1.3, 1.55, 1.8])
        mesh.block(-0.55, -0.015, 0.55, 0.015, height, height + 0.03, aerial);
    });
  }
}

/** A parapet, and the plant that stands within it. */
export function addFlatRoof(mesh: CityBuilder, outline: Outline, z: number, random: Random): void {
  const inner = inset(outline, 0.4);
  mesh.loft(outline, z, outline, z + 0.7, CONCRETE);
  mesh.loft(outline, z + 0.7, inner, z + 0.7, CONCRETE);
  mesh.loft(inner, z + 0.7, inner, z, CONCRETE);
  if (outline.length > 4) return;
  const t = random.between(0.15, 0.5);
  mesh.prism(partOf(inner, 0.12, t, 0.38, t + 0.3), z, z + 2.6, paint('lift house', 0xb6b2aa, Finish.stucco));
  const hasPanels = random.chance(0.45);
  const rows = Math.min(Math.floor(lengthOf(inner, 1) / 4), 7);
  for (let row = 0; row < rows; row++) {
    const [from, to] = [0.1 + (0.8 * row) / rows, 0.1 + (0.8 * (row + 0.6)) / rows];
    const s = random.between(0.48, 0.8);
    if (hasPanels) mesh.floor(partOf(inner, 0.5, from, 0.9, to), z + 0.25, glass('roof panel', 0x24345c));
    else if (row % 3 === 1)
      mesh.prism(circle(...pointIn(inner, s, from), 0.9, 8), z, z + 1.8, paint('water tank', 0x8c949c));
    else
      mesh.prism(
        partOf(inner, s, from, s + 0.08, to),
        z,
        z + 1.1,
        paint('air conditioner', 0xc6cacc, Finish.slatted),
        STEEL,
      );
  }
}

/** A drum, a dome and a lantern, over the middle of a roof. */
export function addDome(mesh: CityBuilder, outline: Outline, z: number, colour: number): void {
  const size = 0.36 * Math.min(lengthOf(outline, 0), lengthOf(outline, 1));
  const profile = [
    [1, 0],
    [1, 1.3],
    [1.06, 1.35],
    [0.93, 1.85],
    [0.62, 2.25],
    [0.2, 2.45],
    [0.17, 2.9],
    [0.01, 3.3],
  ];
  const [wall, slate] = [paint('drum', colour, Finish.stucco), paint('dome', 0x647c74, Finish.rough)];
  mesh.lathe(
    ...middleOf(outline),
    profile.map(([radius, up]) => [radius * size, z + up * size]),
    mesh.detail >= Detail.fittings ? 16 : 7,
    (ring) => (ring < 2 || ring === 5 ? wall : slate),
  );
}

export function addCrown(
  mesh: CityBuilder,
  outline: Outline,
  z: number,
  colour: number,
  random: Random,
): void {
  const [top, tip] = [z + random.between(6, 22), scaled(outline, 0.08)];
  mesh.loft(scaled(outline, 0.9), z, tip, top, paint('crown', shaded(colour, 1.1), Finish.gloss));
  mesh.loft(tip, top, scaled(outline, 0), top + random.between(15, 45), paint('spire', 0xd8dadc));
}
