import { Vector3 } from 'three';
import type { AtlasPicture, PlantMesh } from './PlantMesh.js';
import { SPECIES, SUNK, type Plant, type Species } from './species.js';

export const CORNERS = [
  [-1, 0],
  [1, 0],
  [1, 1],
  [-1, 1],
];
export const CARD = [0, 1, 2, 0, 2, 3];
const PYRAMID = [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4];
/** As a share of the plant's height: well inside its crown, so that its straight edges are hidden from the side. */
const APEX = 0.74;

const [offset, normal] = [new Vector3(), new Vector3()];

/** A plant as so many crossed cards, and a pyramid to be seen from above. They are lit as the round crown that they stand for. */
export function addCards(mesh: PlantMesh, plant: Plant, cards: number, hasTop = true): void {
  const { name, width, top }: Species = SPECIES[plant.species];
  const { height, turn } = plant;
  const half = (width * plant.spread * height) / 2;
  function addCorner(picture: AtlasPicture, x: number, y: number, up: number, side: number, v: number): void {
    offset.set(x, y, (up - SUNK) * height);
    normal
      .set(x, y, 0)
      .setLength(0.9)
      .setZ(up - 0.1);
    mesh.addCorner(
      plant,
      offset,
      picture,
      (side + 1) / 2,
      v,
      name === 'grass'
        ? { normal: plant.ground, toEye: 0, openness: 0.55 + 0.6 * up }
        : { normal, toEye: 0.45, openness: 0.1 + 1.2 * up },
    );
  }
  for (let card = 0; card < cards; card++) {
    const angle = turn + (Math.PI * card) / cards;
    const [cos, sin] = [half * Math.cos(angle), half * Math.sin(angle)];
    mesh.addTriangles(name, CARD);
    for (const [side, up] of CORNERS) addCorner(plant.species, side * cos, side * sin, up, side, up);
  }
  if (!top || !hasTop) return;
  mesh.addTriangles(name, PYRAMID);
  const [cos, sin] = [top[2] * half * Math.cos(turn), top[2] * half * Math.sin(turn)];
  for (const [side, up] of CORNERS) {
    const along = 2 * up - 1;
    addCorner(top[0], side * cos - along * sin, side * sin + along * cos, top[1], side, up);
  }
  addCorner(top[0], 0, 0, APEX, 0, 0.5);
}
