import { Vector3 } from 'three';
import { clamp, mix, Random } from '../../../common/maths.js';
import { addCards, CARD, CORNERS } from './addCards.js';
import type { PlantMesh } from './PlantMesh.js';
import { SPECIES, SUNK, type Crown, type Plant, type Species } from './species.js';

/* A plant that is seen from close by: a trunk, limbs, and a card for each spray of leaves. */

const UP = new Vector3(0, 0, 1);
/** The angle between one bough and the next, as in real plants. */
const GOLDEN_ANGLE = 2.39996;
/** Two cards that hang from one spine. */
const TENT = [0, 1, 4, 0, 4, 3, 1, 2, 5, 1, 5, 4];

const [corner, normal, across, along] = Array.from({ length: 4 }, () => new Vector3());

const anyWay = (random: Random) =>
  new Vector3().setFromSphericalCoords(1, Math.acos(random.between(-1, 1)), random.between(0, 2 * Math.PI));

/** A tapering tube of bark through some points. */
function addLimb(mesh: PlantMesh, plant: Plant, path: Vector3[], radii: number[], sides: number): void {
  along.subVectors(path[path.length - 1], path[0]).normalize();
  across.set(0.6, 0.8, 0.01).cross(along).normalize();
  const ring = sides + 1;
  for (let at = 0; at < (path.length - 1) * ring; at++)
    if (at % ring < sides)
      mesh.addTriangles(SPECIES[plant.species].name, [
        at,
        at + 1,
        at + ring + 1,
        at,
        at + ring + 1,
        at + ring,
      ]);
  path.forEach((point, joint) => {
    for (let side = 0; side <= sides; side++) {
      normal.copy(across).applyAxisAngle(along, (2 * Math.PI * side) / sides);
      corner.copy(point).addScaledVector(normal, radii[joint]);
      // The picture goes up and down the limb by turns, and stays clear of its neighbours in the atlas.
      mesh.addCorner(plant, corner, 'bark', 0.1 + (0.8 * side) / sides, joint % 2 ? 0.9 : 0.1, {
        normal,
        toEye: 0,
        openness: 0.42,
      });
    }
  });
}

function addBroadleaf(
  mesh: PlantMesh,
  plant: Plant,
  { fork, middle, radii }: Crown,
  random: Random,
  fineness: number,
): void {
  const { name, width } = SPECIES[plant.species];
  const { height } = plant;
  const isTree = name === 'tree';
  const [lobes, sprays] = isTree ? [12, 8 * fineness] : [6, 3 * fineness];
  const size = new Vector3(radii[0], radii[0], 0)
    .multiplyScalar(width * plant.spread * height)
    .setZ(radii[1] * height);
  const heart = anyWay(random)
    .multiplyScalar(0.03 * height)
    .setZ((middle - SUNK) * height);
  const [trunk, foot] = [0.02 * height, new Vector3(0, 0, -SUNK * height)];
  if (isTree) {
    const shares = [0, 0.09, 0.3, 0.6, 1];
    const path = shares.map((share) =>
      foot
        .clone()
        .lerp(heart, share * share)
        .setZ(mix(foot.z, heart.z, share)),
    );
    addLimb(
      mesh,
      plant,
      path,
      [1.6, 1.05, 0.9, 0.7, 0.3].map((share) => share * trunk),
      7,
    );
  }
  const half = ((isTree ? 0.36 : 0.62) * size.x) / Math.sqrt(fineness);
  for (let lobe = 0; lobe < lobes; lobe++) {
    const rise = mix(-0.62, 1, (lobe + random.between()) / lobes);
    const [angle, out] = [plant.turn + GOLDEN_ANGLE * lobe, Math.sqrt(1 - rise * rise)];
    const outward = new Vector3(out * Math.cos(angle), out * Math.sin(angle), rise);
    const tip = outward.clone().multiply(size).multiplyScalar(random.between(0.55, 0.85)).add(heart);
    if (isTree && lobe < lobes - 2) {
      const start = new Vector3(0, 0, mix(fork * height, heart.z, 0.15 + (0.6 * lobe) / lobes));
      const elbow = start
        .clone()
        .lerp(tip, 0.45)
        .addScaledVector(anyWay(random), 0.03 * height);
      addLimb(mesh, plant, [start, elbow, tip], [0.45 * trunk, 0.28 * trunk, 0.08 * trunk], 4);
    }
    for (let spray = 0; spray < sprays; spray++) {
      const way = anyWay(random).addScaledVector(outward, 0.5).normalize();
      const middleOfSpray = way
        .clone()
        .multiply(size)
        .multiplyScalar(0.27 + 0.03 * fineness * random.between(-1, 1))
        .add(tip);
      // Sprays face outwards and upwards on the whole, so few are seen edge on at the crown's outline.
      const face = anyWay(random)
        .addScaledVector(way, 0.9)
        .addScaledVector(UP, size.z < 0.5 * size.x ? 1.2 : 0.2)
        .normalize();
      across.crossVectors(face, anyWay(random)).setLength(half * random.between(0.8, 1.2));
      along.crossVectors(face, across);
      mesh.addTriangles(name, CARD);
      for (const [side, up] of CORNERS) {
        corner
          .copy(middleOfSpray)
          .addScaledVector(across, side)
          .addScaledVector(along, 2 * up - 1);
        normal.subVectors(corner, heart).divide(size);
        const openness = clamp(0.12 + 0.42 * normal.length() + 0.3 * normal.z + 0.2 * way.z, 0.1, 1);
        normal.normalize().addScaledVector(way, 0.7).normalize();
        mesh.addCorner(plant, corner, 'spray', (side + 1) / 2, up, { normal, toEye: 0.1, openness });
      }
    }
  }
}

function addSpruce(mesh: PlantMesh, plant: Plant, random: Random, fineness: number): void {
  const boughs = 96 * Math.sqrt(fineness);
  const { height } = plant;
  const shares = [-SUNK, 0.12, 0.3, 0.55, 0.95];
  addLimb(
    mesh,
    plant,
    shares.map((share) => new Vector3(0, 0, share * height)),
    shares.map((share) => 0.013 * height * (1 - share)),
    6,
  );
  for (let bough = 0; bough < boughs; bough++) {
    const level = ((bough + random.between()) / boughs) ** 0.85;
    const length = height * plant.spread * mix(0.25, 0.025, level) * random.between(0.75, 1.15);
    const angle = plant.turn + GOLDEN_ANGLE * bough;
    // The low boughs droop, and the high ones reach up.
    along
      .set(Math.cos(angle), Math.sin(angle), mix(-0.4, 0.55, level ** 2) + random.between(-0.1, 0.1))
      .setLength(length);
    across.crossVectors(along, UP).setLength((0.38 * length) / fineness ** 0.25);
    mesh.addTriangles('tree', TENT);
    for (let k = 0; k < 6; k++) {
      const [side, out] = [(k % 3) - 1, Math.floor(k / 3)];
      corner
        .set(0, 0, mix(0.22, 0.95, level) * height - 0.36 * length * Math.abs(side))
        .addScaledVector(along, out)
        .addScaledVector(across, side);
      normal.set(Math.cos(angle), Math.sin(angle), 0.7 - 0.5 * Math.abs(side)).normalize();
      const openness = mix(0.05 + 0.6 * level * level, 0.65 + 0.4 * level, out) * (1 - 0.25 * Math.abs(side));
      mesh.addCorner(plant, corner, 'frond', (side + 1) / 2, out, { normal, toEye: 0.1, openness });
    }
  }
}

/** At a `fineness` of 4, a crown has four times as many sprays, each of half the size. */
export function addBoughs(mesh: PlantMesh, plant: Plant, fineness = 1): void {
  const { crown }: Species = SPECIES[plant.species];
  const random = new Random(Math.floor(1e6 * plant.turn));
  if (crown) addBroadleaf(mesh, plant, crown, random, fineness);
  else if (plant.species === 'spruce') addSpruce(mesh, plant, random, fineness);
  else addCards(mesh, plant, 3);
}
