import { Vector3 } from 'three';
import type { Random } from '../../../common/maths.js';
import type { PlantMesh, Planting } from './PlantMesh.js';

/** The heights of a stone's rings, as shares of its radius. The first is under the ground, and the last is its top. */
const RINGS = { coarse: [-0.5, 0.55, 1], fine: [-0.5, 0.05, 0.5, 0.82, 1] };

const Z = new Vector3(0, 0, 1);
const [offset, normal] = [new Vector3(), new Vector3()];

/** A lump with rounded shoulders, half sunk in the ground. It is in the plants' mesh, so that it shares their light and shade. */
export function addStone(
  mesh: PlantMesh,
  stone: Planting,
  radius: number,
  isFine: boolean,
  random: Random,
): void {
  const [long, tall] = [random.between(1, 1.6), random.between(0.5, 0.9)];
  const [lean, turn] = [random.between(-0.3, 0.3), random.between(0, 2 * Math.PI)];
  const [rings, sides] = isFine ? [RINGS.fine, 9] : [RINGS.coarse, 5];
  for (let at = 0; at < (rings.length - 1) * sides; at++) {
    const next = at - (at % sides) + ((at + 1) % sides);
    mesh.addTriangles('stone', [at, next, next + sides, at, next + sides, at + sides]);
  }
  const reaches = Array.from({ length: sides }, () => random.between(0.7, 1.2));
  for (const z of rings) {
    reaches.forEach((reach, side) => {
      const angle = (2 * Math.PI * side) / sides;
      const out = Math.sqrt(1 - Math.max(z, 0) ** 2) * reach * random.between(0.7, 1.15);
      const [x, y] = [out * Math.cos(angle), out * Math.sin(angle)];
      offset
        .set(long * x + lean * z, y, tall * z * (1 + 0.25 * out * random.between(-1, 1)))
        .multiplyScalar(radius)
        .applyAxisAngle(Z, turn);
      normal
        .set(x, y, z / tall + random.between(-0.6, 0.6) * out)
        .normalize()
        .applyAxisAngle(Z, turn);
      // The picture is draped over it from the top.
      const draped = 0.22 * Math.acos(z);
      mesh.addCorner(stone, offset, 'stone', 0.5 + draped * Math.cos(angle), 0.5 + draped * Math.sin(angle), {
        normal,
        toEye: 0,
        openness: Math.min(0.65 + 0.7 * z, 1),
      });
    });
  }
}
