import type { CityBuilder } from './CityBuilder.js';
import { Detail } from './detail.js';
import { circle } from './outlines.js';
import { Finish, LAMP, paint, STEEL } from './paints.js';

/* Small things, each built around the origin. */

/** In metres: how far a lamp's arm reaches, and the distance between two lamps. city.frag.glsl has the second too. */
export const LAMP_REACH = 1.6;
export const LAMP_SPACING = 30;

/** A street lamp whose arm reaches along −y. */
export function addLamp(mesh: CityBuilder): void {
  const post = { ...STEEL, name: 'lamp post', finish: Finish.gloss };
  if (mesh.detail < Detail.everything) mesh.prism(circle(0, 0, 0.08, 3), 0, 7, post, null);
  else {
    const profile = [
      [0.15, 0],
      [0.13, 0.9],
      [0.08, 1.05],
      [0.05, 7.1],
    ] as const;
    mesh.lathe(0, 0, profile, mesh.detail === Detail.ornament ? 10 : 4, () => post);
    mesh.block(-0.035, 0.3 - LAMP_REACH, 0.035, 0.1, 6.95, 7.02, post);
    mesh.block(-0.2, -LAMP_REACH - 0.42, 0.2, 0.42 - LAMP_REACH, 6.91, 7.05, post);
  }
  mesh.block(-0.16, -LAMP_REACH - 0.36, 0.16, 0.36 - LAMP_REACH, 6.82, 6.93, LAMP);
}

/** A bench that faces −y. */
export function addBench(mesh: CityBuilder): void {
  const wood = paint('bench', 0x8c643e, Finish.rough);
  for (const x of [-0.8, 0.74]) mesh.box(x, -0.2, x + 0.06, 0.26, 0, 0.43, STEEL);
  for (const y of [-0.24, -0.08, 0.08]) mesh.block(-0.9, y, 0.9, y + 0.14, 0.44, 0.48, wood);
  for (const z of [0.56, 0.74]) mesh.block(-0.9, 0.25, 0.9, 0.29, z, z + 0.14, wood);
  for (const x of [-0.79, 0.75]) mesh.box(x, 0.3, x + 0.04, 0.33, 0, 0.86, STEEL);
}

/** It faces −y. */
export function addTrafficLight(mesh: CityBuilder): void {
  mesh.prism(circle(0, 0, 0.06, 6), 0, 2.6, STEEL, null);
  mesh.block(-0.17, -0.12, 0.17, 0.12, 2.5, 3.5, { ...STEEL, name: 'traffic light' });
  [0x30d080, 0x604818, 0x601818].forEach((colour, k) =>
    mesh.face(
      circle(0, 2.68 + 0.31 * k, 0.11, 8).map(([x, z]) => [x, -0.13, z]),
      paint('signal', colour, Finish.lamp),
    ),
  );
}
