import { Random } from '../../common/maths.js';
import { Detail } from './detail.js';
import { circle, rectangle, type MeshBuilder } from './MeshBuilder.js';
import { BRIGHTS, CARS, Finish, glass, LAMP, LEAVES, paint, shaded, STEEL } from './paints.js';

/* Small things, each built around the origin. `seed` keeps one the same at every level of detail. */

export function addTree(
  mesh: MeshBuilder,
  x: number,
  y: number,
  seed: number,
  detail: number,
  scale = 1,
): void {
  const random = new Random(seed, 21);
  const radius = scale * random.between(1.9, 3);
  const height = radius * random.between(2.6, 3.3);
  const colour = random.pick(LEAVES);
  const blob = (
    cx: number,
    cy: number,
    low: number,
    high: number,
    r: number,
    sides: number,
    rings: number[],
    tint: number,
  ) => {
    const turn = random.between();
    for (let k = 1; k < rings.length; k++) {
      const z = (ring: number) =>
        low + ((high - low) * (1 - Math.cos((Math.PI * ring) / (rings.length - 1)))) / 2;
      const leaves = paint('tree', shaded(colour, tint * (0.86 + (0.24 * k) / rings.length)), Finish.rough);
      mesh.loft(
        circle(cx, cy, r * rings[k - 1], sides, turn),
        z(k - 1),
        circle(cx, cy, r * rings[k], sides, turn),
        z(k),
        leaves,
      );
    }
  };
  if (detail >= Detail.fittings)
    mesh.prism(
      circle(x, y, 0.17 * scale, detail > Detail.fittings ? 6 : 3),
      0,
      0.55 * height,
      paint('tree trunk', 0x54422f, Finish.rough),
      null,
    );
  if (detail < Detail.fittings) {
    mesh.loft(
      circle(x, y, radius * 1.35, 4, random.between()),
      0.25 * height,
      circle(x, y, 0, 4),
      height,
      paint('tree', colour),
    );
  } else if (detail < Detail.everything)
    blob(x, y, 0.3 * height, height, radius * 1.15, 4, [0, 1, 0.9, 0], 1);
  else {
    blob(x, y, 0.48 * height, height, radius * 0.78, 6, [0, 0.8, 1, 0.7, 0], 1.05);
    for (const [cx, cy] of circle(x, y, radius * 0.52, 3, random.between())) {
      const low = height * random.between(0.34, 0.44);
      blob(cx, cy, low, low + 1.15 * radius, radius * 0.66, 5, [0, 0.95, 0.9, 0], random.between(0.85, 1.1));
    }
  }
}

/** A car or bus, heading along +x. */
export function addVehicle(mesh: MeshBuilder, seed: number, detail: number): void {
  const random = new Random(seed, 22);
  const isBus = random.chance(0.07);
  const body = paint(isBus ? 'bus' : 'car', random.pick(isBus ? BRIGHTS : CARS));
  const [length, width, waist, roof] = isBus ? [5.4, 1.25, 1.5, 2.9] : [2.15, 0.88, 0.9, 1.42];
  const sill = rectangle(-length, -width, length, width);
  const shoulder = isBus ? sill : rectangle(-length + 0.08, -width + 0.05, length - 0.2, width - 0.05);
  const cabin = isBus ? rectangle(-5.38, -1.23, 5.38, 1.23) : rectangle(-1.75, -0.8, 1, 0.8);
  const top = isBus ? cabin : rectangle(-1.2, -0.66, 0.3, 0.66);
  const close = detail === Detail.everything;
  if (close) {
    mesh.slab(-length, -width, length, width, 0.04, paint('oil stain', 0x2a2b2e));
    mesh.prism(sill, 0.24, waist - 0.2, body, null);
  }
  mesh.loft(sill, close ? waist - 0.2 : 0.2, shoulder, waist, body);
  mesh.floor(shoulder, waist, body);
  mesh.loft(cabin, waist, top, roof, glass('windscreen', 0x303840));
  mesh.floor(top, roof, body);
  if (!close) return;
  mesh.eachSide(sill, (side, which) => {
    if (which % 2 === 0) {
      for (const x of [0.19 * side, 0.8 * side]) {
        const disc = (radius: number, out: number, name: string, colour: number) =>
          mesh.face(
            circle(x, 0.34, radius, 10).map(([u, v]) => [u, -out, v]),
            paint(name, colour),
          );
        disc(0.34, 0.02, 'tyre', 0x1c1c1e);
        disc(0.19, 0.035, 'hub', 0xb4b8bc);
      }
      return;
    }
    const light = { ...LAMP, name: 'car light', colour: which === 1 ? 0xfff6dc : 0xc02018 };
    for (const x of [0.08, side - 0.46]) mesh.panel(x, 0.54, x + 0.38, 0.68, 0.01, light);
    mesh.panel(0, 0.24, side, 0.42, 0.02, paint('bumper', 0x303236));
    mesh.panel(side / 2 - 0.26, 0.36, side / 2 + 0.26, 0.48, 0.035, paint('number plate', 0xf0f0e8));
  });
}

/** A street lamp whose arm reaches along −y. */
export function addLamp(mesh: MeshBuilder, detail: number): void {
  const close = detail === Detail.everything;
  mesh.prism(circle(0, 0, 0.075, close ? 6 : 3), 0, 7, STEEL, null);
  if (close) {
    mesh.prism(circle(0, 0, 0.14, 6), 0, 0.9, STEEL);
    mesh.block(-0.04, -1.3, 0.04, 0.1, 6.9, 7.02, STEEL);
    mesh.panel(0.12, 4.4, 0.72, 5.9, 0, paint('banner', BRIGHTS[5]));
  }
  mesh.block(-0.18, -2, 0.18, -1.2, 6.82, 6.98, LAMP);
}

/** A bench that faces −y. */
export function addBench(mesh: MeshBuilder): void {
  const wood = paint('bench', 0x96683e, Finish.rough);
  for (const x of [-0.8, 0.74]) mesh.box(x, -0.2, x + 0.06, 0.26, 0, 0.43, STEEL);
  for (const y of [-0.24, -0.08, 0.08]) mesh.block(-0.9, y, 0.9, y + 0.14, 0.44, 0.48, wood);
  for (const z of [0.56, 0.74]) mesh.block(-0.9, 0.25, 0.9, 0.29, z, z + 0.14, wood);
  for (const x of [-0.79, 0.75]) mesh.box(x, 0.3, x + 0.04, 0.33, 0, 0.86, STEEL);
}

/** A boat afloat at z = 0, heading along +x. */
export function addBoat(mesh: MeshBuilder, length: number, colour: number): void {
  const hull = (scale: number) =>
    [
      [-0.5, -0.11],
      [0.25, -0.11],
      [0.5, 0],
      [0.25, 0.11],
      [-0.5, 0.11],
    ].map(([x, y]) => [x * length * scale, y * length * scale] as const);
  const deck = 0.06 * length + 0.4;
  mesh.loft(hull(0.88), -1, hull(1), deck, paint('hull', colour));
  mesh.floor(hull(1), deck, paint('deck', 0xcfc6b4));
  const cabin = paint('cabin', 0xf0f0ec);
  mesh.box(-0.4 * length, -0.08 * length, -0.18 * length, 0.08 * length, deck, deck + 0.1 * length, cabin);
}
