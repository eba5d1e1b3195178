import { Random } from '../../../common/maths.js';
import type { CityBuilder } from './CityBuilder.js';
import { Detail } from './detail.js';
import type { Point } from './MeshBuilder.js';
import { circle, rectangle } from './outlines.js';
import { BRIGHTS, CARS, Finish, glass, LAMP, paint, type Paint } from './paints.js';
import { addPoster } from './posters.js';

/** A cut across a car, in metres: its place along it, its half width, and the heights of its floor, waist and top. */
type Section = readonly [x: number, half: number, floor: number, waist: number, top: number];

/** From tail to nose. Those marked are enough from further off. */
const SECTIONS: readonly (readonly [Section, isMain: boolean])[] = [
  [[-2.08, 0.02, 0.42, 0.68, 0.7], false],
  [[-2.06, 0.76, 0.34, 0.8, 0.86], true],
  [[-1.86, 0.84, 0.24, 0.94, 1.0], true],
  [[-1.25, 0.88, 0.2, 0.95, 1.42], true],
  [[-0.42, 0.89, 0.2, 0.93, 1.48], false],
  [[-0.32, 0.89, 0.2, 0.93, 1.48], false],
  [[0.3, 0.89, 0.2, 0.92, 1.43], true],
  [[1.08, 0.88, 0.2, 0.9, 0.97], true],
  [[1.82, 0.86, 0.22, 0.77, 0.84], false],
  [[2.07, 0.74, 0.27, 0.64, 0.7], true],
  [[2.1, 0.02, 0.36, 0.54, 0.56], false],
];
const WINDSCREEN = glass('windscreen', 0x283038);
const RUBBER = paint('tyre', 0x222224, Finish.stucco);

/** Over the top, from the right sill to the left. */
function ringOf([x, half, floor, waist, top]: Section, tall: number): Point[] {
  const roof = waist + (top - waist) * tall;
  const side: [number, number][] = [
    [0.92 * half, floor],
    [half, 0.55 * waist + 0.3 * floor],
    [0.96 * half, waist],
    [half * (0.9 - 0.3 * (top - waist)), roof - 0.12 * (roof - waist)],
    [half * (0.74 - 0.3 * (top - waist)), roof],
  ];
  return [...side.map(([y, z]): Point => [x, -y, z]), ...side.toReversed().map(([y, z]): Point => [x, y, z])];
}

function addWheel(mesh: CityBuilder, x: number, half: number, radius: number): void {
  const sides = mesh.detail === Detail.ornament ? 14 : 7;
  for (const turn of [0, 1]) {
    mesh.at(x, 0, 0, turn * Math.PI, () => {
      const ring = (size: number, y: number) =>
        circle(0, radius, size, sides).map(([a, b]): Point => [a, -y, b]);
      const closed = (points: Point[]) => [...points, points[0]];
      mesh.face(ring(radius, half), RUBBER);
      mesh.face(ring(0.62 * radius, half + 0.012), paint('hub', 0xa4a8ac, Finish.gloss));
      if (mesh.detail < Detail.ornament) return;
      mesh.skin([closed(ring(radius, half - 0.22)), closed(ring(radius, half))], () => RUBBER);
      mesh.face(ring(0.2 * radius, half + 0.02), RUBBER);
    });
  }
}

function addCar(mesh: CityBuilder, body: Paint, tall: number): void {
  if (mesh.detail < Detail.everything) {
    mesh.box(-2.05, -0.86, 2.05, 0.86, 0.2, 0.9, body);
    const roof = rectangle(-1.25, -0.66, 0.3, 0.66);
    mesh.loft(rectangle(-1.85, -0.8, 1.05, 0.8), 0.9, roof, 1.45, WINDSCREEN);
    return mesh.floor(roof, 1.45, body);
  }
  const isFine = mesh.detail === Detail.ornament;
  const sections = SECTIONS.filter(
    ([, isMain], k) => isFine || isMain || k % (SECTIONS.length - 1) === 0,
  ).map(([section]) => section);
  const rings = sections.map((section) =>
    ringOf(section, tall).filter(
      (_, point) => isFine || (point !== 1 && point !== 8 && point !== 4 && point !== 5),
    ),
  );
  const [window, top] = isFine ? [[2, 6], 4] : [[1, 3], 2];
  mesh.skin(rings.toReversed(), (ring, point) => {
    const [[from], [to]] = [sections[sections.length - 2 - ring], sections[sections.length - 1 - ring]];
    const isScreen = point === top && (from === -1.86 || from === 0.3);
    return isScreen || (window.includes(point) && from >= -1.25 && to <= 1.08 && to - from > 0.2)
      ? WINDSCREEN
      : body;
  });
  // At `low` nothing else darkens the road under it.
  if (!isFine) mesh.slab(-1.95, -0.8, 1.95, 0.8, 0.03, paint('oil stain', 0x242426));
  for (const x of [-1.28, 1.33]) addWheel(mesh, x, 0.905, 0.32);
  for (const end of [-1, 1]) {
    mesh.at(0, 0, 0, (end * Math.PI) / 2, () => {
      const light = { ...LAMP, name: 'car light', colour: end > 0 ? 0xd8d4c4 : 0x8c1814 };
      const z = end > 0 ? 0.54 : 0.68;
      for (const x of [-0.64, 0.32])
        mesh.ledge(x, z, x + 0.32, z + 0.11, 2.1, 1.95, light, isFine ? 'lrt' : '');
      mesh.ledge(
        -0.55,
        0.3,
        0.55,
        0.47,
        2.13,
        1.95,
        paint('bumper', 0x28282c, Finish.slatted),
        isFine ? 'lrt' : '',
      );
      mesh.panel(-0.26, 0.34, 0.26, 0.45, 2.133, paint('number plate', 0xf0f0e8));
      if (isFine && end > 0)
        for (const x of [-1, 0.83]) mesh.block(x, -0.9, x + 0.17, -0.82, 0.9, 1.02, body);
    });
  }
}

/** A bus, or a railway carriage: a long box with a band of windows. */
export function addCoach(mesh: CityBuilder, half: number, body: Paint): void {
  const outline = rectangle(-half, -1.25, half, 1.25);
  const roof = rectangle(0.25 - half, -1, half - 0.25, 1);
  mesh.box(1 - half, -1.05, half - 1, 1.05, -0.1, 0.35, paint('underframe', 0x28282a), null);
  mesh.prism(outline, 0.3, 1.5, body, null);
  mesh.eachSide(outline, (length) =>
    mesh.panel(0, 1.5, length, 2.75, 0, { ...body, glazing: [0.9, 0.85] }, [
      0,
      0,
      Math.ceil(length / 2.6),
      1,
    ]),
  );
  mesh.loft(outline, 2.75, roof, 3.05, body);
  mesh.floor(roof, 3.05, paint(body.name, 0xd0d0cc));
}

/** A car or a bus, heading along +x. `seed` keeps it the same at every level of detail. */
export function addVehicle(mesh: CityBuilder, seed: number, mayBeBus = false): void {
  const random = new Random(seed, 22);
  if (!random.chance(mayBeBus ? 0.1 : 0))
    return addCar(mesh, paint('car', random.pick(CARS), Finish.gloss), random.between(0.9, 1.3));
  addCoach(mesh, 5.4, paint('bus', random.pick(BRIGHTS), Finish.gloss));
  if (mesh.detail < Detail.everything) return;
  for (const x of [-3.2, 3.4]) addWheel(mesh, x, 1.27, 0.48);
  mesh.at(0, 0, 0, -Math.PI / 2, () => addPoster(mesh, [-1.05, 0.55, 1.05, 1.42], 5.4, random));
}
