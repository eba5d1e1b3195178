import { Vector3 } from 'three';
import { BLOCK, CITY_FRAME, OUTSKIRTS, type CityLayout } from '../city/CityLayout.js';
import { BLOCKS_PER_ROOT, LANDMARK_COUNT } from '../city/detail.js';
import { FACE_SIZE } from '../planet/TileGrid.js';
import type { Quality } from '../Quality.js';
import { LodNode } from './LodNode.js';
import { LodTree } from './LodTree.js';
import type { WorldLayer } from './parts.js';

/** Pixels across at which a chunk of the city refines, for each level. */
const CITY_SPLITS = { low: [260, 540, 620, 840], high: [130, 260, 380, 560] };

/** Pixels across under which a chunk of the city is not drawn. */
const CITY_HIDDEN_BELOW = 10;

/** How much larger on the screen a tile of the planet may grow before it refines. */
const COARSENESS = { low: 1.4, high: 1 };

const eye = new Vector3();

export type Trees = Record<'ground' | 'city' | 'clouds', LodTree>;

/** The three quadtrees, each with its rule for when to refine. */
export function createTrees(city: CityLayout, shown: { readonly quality: Quality }): Trees {
  const cube = (layer: WorldLayer) =>
    [0, 1, 2, 3, 4, 5].map((face) => new LodNode({ layer, face, level: 0, x: 0, y: 0 }, FACE_SIZE));
  const side = BLOCKS_PER_ROOT * BLOCK;
  const chunks: LodNode[] = [];
  const addChunk = (face: number, x: number, y: number) =>
    chunks.push(new LodNode({ layer: 'city', face, level: 0, x, y }, side));
  for (let y = 0; y * side < city.depth + OUTSKIRTS; y++) {
    for (let x = Math.floor(-(city.halfWidth + OUTSKIRTS) / side); x * side < city.halfWidth + OUTSKIRTS; x++)
      addChunk(0, x, y);
  }
  for (let landmark = 1; landmark <= LANDMARK_COUNT; landmark++) addChunk(landmark, 0, 0);
  return {
    ground: new LodTree(cube('ground'), {
      capacity: [100, 2400],
      hideBelow: 0,
      splitAbove: (node) => COARSENESS[shown.quality] * (node.size > 1000 ? 230 : 330),
    }),
    city: new LodTree(chunks, {
      capacity: [32, 600],
      hideBelow: CITY_HIDDEN_BELOW,
      mayShow: (root, view) => {
        const distance = view.eyeIn(CITY_FRAME, eye).length() - 2 * city.depth;
        const pixelAngle = Math.min(view.pixelAngle, view.shadowView?.pixelAngle ?? Infinity);
        return root.size >= CITY_HIDDEN_BELOW * distance * pixelAngle;
      },
      splitAbove: (node) => CITY_SPLITS[shown.quality][node.address.level],
    }),
    clouds: new LodTree(cube('cloud'), {
      capacity: [48, 1000],
      hideBelow: 0,
      isBlended: true,
      // A polar root has no one range of longitudes, so roots are never shown.
      splitAbove: (node) => (node.address.level === 0 ? 0 : COARSENESS[shown.quality] ** 2 * 300),
    }),
  };
}
