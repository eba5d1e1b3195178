// Pictures of plants, made leaf by leaf, for src/app/world/planet/PlantMesh.ts.
// Red is the light that reaches a leaf, green is 1 on bark, blue is each clump's own tint and 1 on a petal, and alpha cuts the card out.
import { loadSource } from '../loadSource.js';
import { clamp, facets, mix, noiseField, Random } from './fields.js';

const { ATLAS } = await loadSource('app/world/planet/PlantMesh.ts');
const { SPECIES } = await loadSource('app/world/planet/species.ts');
const SIDE = 384;

/** One picture, with x from −0.5 to 0.5 across it, z from 0 to 1 up it, and y towards the eye. */
class Picture {
  texels = new Float32Array(4 * SIDE * SIDE);
  depths = new Float32Array(SIDE * SIDE).fill(-Infinity);

  constructor(seed, isFromAbove = false) {
    Object.assign(this, { random: new Random(seed), isFromAbove });
  }

  dot([x, y, z], radius, light, bark, tint) {
    const [up, depth] = this.isFromAbove ? [y + 0.5, z] : [z, y];
    const [column, row, reach] = [(x + 0.5) * SIDE, up * SIDE, Math.max(radius * SIDE, 0.72)];
    // The outermost texels stay clear, so that no picture bleeds into the next.
    for (let j = Math.max(Math.ceil(row - reach), 2); j <= Math.min(row + reach, SIDE - 3); j++) {
      for (let i = Math.max(Math.ceil(column - reach), 2); i <= Math.min(column + reach, SIDE - 3); i++) {
        const at = j * SIDE + i;
        if (Math.hypot(i - column, j - row) > reach || depth < this.depths[at]) continue;
        this.depths[at] = depth;
        this.texels.set(
          [bark ? light * (1 + (0.4 * (i - column)) / reach) : light, bark, 0.7 * tint, 1],
          4 * at,
        );
      }
    }
  }

  /** Bends upwards on its way, and thins. */
  limb(from, to, [thick, thin]) {
    for (let t = 0; t <= 1; t += 1 / SIDE) {
      const point = from.map((start, axis) => mix(start, to[axis], axis === 2 ? t : t ** 1.5));
      this.dot(
        point,
        mix(thick, thin, t),
        mix(0.55, 0.22, point[2]) * this.random.between(0.75, 1.15),
        1,
        0.5,
      );
    }
  }

  /** A leaf, a needle or a blade, which is widest near its middle and bends by `curl`. */
  leaf([x, y, z], angle, length, width, light, tint, curl = 0) {
    for (let t = 0; t <= 1; t += 0.5 / (length * SIDE)) {
      const way = angle + curl * t;
      const radius = width * Math.sin(Math.PI * t ** 0.8) ** 0.8;
      this.dot(
        [x + t * length * Math.cos(way), y, z + t * length * Math.sin(way)],
        radius,
        light * (0.85 + 0.25 * t),
        0,
        tint,
      );
    }
  }

  /** A point in the unit ball, most often near its surface. */
  inBall() {
    const [z, turn, radius] = [
      this.random.between(-1, 1),
      this.random.between(0, 2 * Math.PI),
      this.random.between() ** 0.3,
    ];
    return [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z].map(
      (each) => each * radius,
    );
  }

  /** Leaves on top of a clump get more of the sky than those under it. */
  clump(middle, radii, { leaves, size, light }) {
    const tint = this.random.between();
    for (let leaf = 0; leaf < leaves; leaf++) {
      const offset = this.inBall();
      const point = middle.map((each, axis) => each + offset[axis] * radii[axis]);
      const lit = light * (0.62 + 0.38 * offset[2]) * this.random.between(0.7, 1.25);
      this.dot(point, size * this.random.between(0.6, 1.3), lit, 0, mix(tint, this.random.between(), 0.35));
    }
  }
}

function broadleaf(
  picture,
  { crown: { fork, middle, radii } },
  { clumps, clumpSize = 0.085, trunk = 0.019 },
) {
  picture.limb([0, 0, 0], [0.01, 0, middle], [trunk, 0.4 * trunk]);
  for (let k = 0; k < clumps; k++) {
    const offset = picture.inBall();
    const place = offset.map((each, axis) => (axis === 2 ? each * radii[1] + middle : each * radii[0]));
    const size = clumpSize * picture.random.between(0.65, 1.2);
    if (k % 3 === 0)
      picture.limb([0, 0, picture.random.between(fork, mix(fork, middle, 0.6))], place, [0.4 * trunk, 0.002]);
    const light = clamp(0.5 + 0.3 * offset[2] + 0.3 * Math.hypot(...offset), 0.2, 1);
    picture.clump(place, [size, size, 0.62 * size], { leaves: 420, size: 0.0036, light });
  }
}

function conifer(picture, { lowest }) {
  picture.limb([0, 0, 0], [0, 0, 0.97], [0.024, 0.002]);
  for (let bough = 0; bough < 190; bough++) {
    const z = mix(lowest, 0.97, picture.random.between() ** 1.15);
    const [turn, length] = [
      picture.random.between(0, 2 * Math.PI),
      (0.02 + (0.44 * (0.97 - z)) / (1 - lowest)) * picture.random.between(0.65, 1),
    ];
    for (let t = 0.15; t <= 1; t += 0.12) {
      const point = [
        t * length * Math.cos(turn),
        t * length * Math.sin(turn),
        z - 0.2 * length * Math.sin(2.4 * t),
      ];
      const size = 0.012 + 0.11 * length * (1.1 - t);
      picture.clump(point, [size, size, 0.42 * size], {
        leaves: 32,
        size: 0.0028,
        light: (0.3 + 0.6 * t) * (0.75 + 0.3 * z),
      });
    }
  }
}

/** A tuft: its blades fan out from a narrow foot, so that its blurred outline is no rectangle. */
function grass(picture) {
  const { random } = picture;
  for (let blade = 0; blade < 70; blade++) {
    const [lean, y] = [random.between(-1, 1), random.between()];
    const length = random.between(0.3, 1) * (1 - 0.5 * Math.abs(lean));
    const light = mix(0.42, 0.85, y) * random.between(0.85, 1.15);
    picture.leaf(
      [0.1 * lean + random.between(-0.06, 0.06), y, -0.03],
      Math.PI / 2 - 0.5 * lean,
      length,
      random.between(0.0025, 0.0055),
      light,
      random.between(0.45, 0.75),
      -0.3 * lean + random.between(-0.2, 0.2),
    );
  }
}

/** Twigs that spread from the middle, each with its leaves. The nearer ones get more light. */
function spray(picture) {
  const { random } = picture;
  for (let twig = 0; twig < 120; twig++) {
    const [angle, from, depth, tint] = [
      random.between(0, 2 * Math.PI),
      0.33 * Math.sqrt(random.between()),
      random.between(),
      random.between(),
    ];
    const [way, length] = [angle + random.between(-0.7, 0.7), random.between(0.05, 0.12)];
    for (let t = 0; t < 1; t += 0.06) {
      const point = [
        from * Math.cos(angle) + t * length * Math.cos(way),
        depth + 0.1 * random.between(),
        0.5 + from * Math.sin(angle) + t * length * Math.sin(way),
      ];
      const light = mix(0.32, 0.78, depth) * random.between(0.78, 1.25);
      picture.leaf(
        point,
        way + random.between(-1.5, 1.5),
        random.between(0.018, 0.03),
        random.between(0.005, 0.008),
        light,
        mix(tint, random.between(), 0.5),
      );
    }
  }
}

/** A spruce's bough from above, with its root at the bottom. */
function frond(picture) {
  const { random } = picture;
  picture.limb([0, -1, 0], [0, -1, 0.9], [0.012, 0.003]);
  for (let twig = 0; twig < 76; twig++) {
    const z = 0.06 + (0.8 * twig) / 76;
    const length = (0.08 + 0.45 * Math.sin(Math.PI * z ** 0.85)) * random.between(0.55, 1);
    const [way, depth] = [
      Math.PI / 2 + (twig % 2 ? 1 : -1) * random.between(0.7, 1.15) * (1.05 - 0.6 * z * z),
      random.between(),
    ];
    for (let t = 0; t < 1; t += 0.006 / length) {
      const light = (0.26 + 0.26 * t + 0.22 * depth) * random.between(0.8, 1.2);
      picture.leaf(
        [t * length * Math.cos(way), depth, z + t * length * Math.sin(way)],
        way + random.between(-1, 1),
        random.between(0.02, 0.05),
        0.0035,
        light,
        0.2 + 0.6 * t * t,
      );
    }
  }
}

function bark(picture) {
  const [furrows, patches] = [noiseField(SIDE, 16, 40), noiseField(SIDE, 48, 41)];
  for (let at = 0; at < SIDE * SIDE; at++) {
    const furrow = Math.abs(furrows[Math.floor(at / SIDE) * SIDE + (at % SIDE)]);
    picture.texels.set([0.42 + 0.55 * Math.min(furrow, 0.5) + 0.1 * patches[at], 1, 0.35, 1], 4 * at);
  }
}

function stone(picture) {
  const [large, small] = [7, 23].map((cells) => facets(SIDE, [cells, cells], cells));
  const specks = noiseField(SIDE, 120, 42);
  for (let at = 0; at < SIDE * SIDE; at++) {
    const tone = 0.3 * large.marks[at] + 0.22 * small.marks[at] + 0.08 * specks[at];
    picture.texels.set([0.38 + tone - 0.3 * large.cracks[at] - 0.2 * small.cracks[at], 0, 0.35, 1], 4 * at);
  }
}

function flowers(picture) {
  const { random } = picture;
  grass(picture);
  for (let head = 0; head < 16; head++) {
    const [x, z] = [random.between(-0.4, 0.4), random.between(0.45, 0.92)];
    picture.leaf([0.8 * x, 1, 0], Math.atan2(z, 0.2 * x), z, 0.003, 0.6, 0.5);
    for (let petal = 0; petal < 7; petal++)
      picture.dot(
        [x + random.between(-0.022, 0.022), 2, z + random.between(-0.012, 0.012)],
        0.011,
        random.between(0.75, 1),
        0,
        1 / 0.7,
      );
  }
}

const PLANTS = {
  oak: (picture) => broadleaf(picture, SPECIES.oak, { clumps: 85 }),
  beech: (picture) => broadleaf(picture, SPECIES.beech, { clumps: 75 }),
  acacia: (picture) => broadleaf(picture, SPECIES.acacia, { clumps: 55, clumpSize: 0.075 }),
  spruce: (picture) => conifer(picture, { lowest: 0.14 }),
  bush: (picture) => broadleaf(picture, SPECIES.bush, { clumps: 60, trunk: 0.01 }),
  grass,
  crown: (picture) => PLANTS.oak(picture),
  spruceCrown: (picture) => PLANTS.spruce(picture),
  spray,
  frond,
  bark,
  flowers,
  stone,
};

export function foliageAtlas() {
  const [width, height] = [SIDE * ATLAS.columns, SIDE * ATLAS.rows];
  const data = new Uint8ClampedArray(4 * width * height);
  ATLAS.pictures.forEach((name, cell) => {
    const picture = new Picture(cell, /crown/i.test(name));
    PLANTS[name](picture);
    const corner = Math.floor(cell / ATLAS.columns) * SIDE * width + (cell % ATLAS.columns) * SIDE;
    for (let at = 0; at < SIDE * SIDE; at++) {
      // A clear texel has the mean colour of the leaves, since mipmaps mix it in.
      const texel = picture.texels[4 * at + 3]
        ? picture.texels.subarray(4 * at, 4 * at + 4)
        : [0.5, 0, 0.35, 0];
      // Five bits are enough for a leaf, and compress far better.
      data.set(
        [...texel].map((value) => (255 * Math.round(31 * value)) / 31),
        4 * (corner + Math.floor(at / SIDE) * width + (at % SIDE)),
      );
    }
  });
  return { data: new Uint8Array(data.buffer), width, height, channels: 4 };
}
