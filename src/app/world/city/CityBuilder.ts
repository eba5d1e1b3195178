import { Random } from '../../../common/maths.js';
import { addBoughs } from '../planet/addBoughs.js';
import { addCards } from '../planet/addCards.js';
import { PlantMesh } from '../planet/PlantMesh.js';
import type { Plant } from '../planet/species.js';
import type { Quality } from '../Quality.js';
import { Detail } from './detail.js';
import { MeshBuilder } from './MeshBuilder.js';
import type { Corner } from './outlines.js';

/** Kinds of tree: the species that each is drawn as, its least and greatest height in metres, and its leaves' colour. */
const TREES = {
  plane: { species: 'beech', heights: [8, 12], spread: 1, colour: [76, 96, 44] },
  oak: { species: 'oak', heights: [9, 15], spread: 1, colour: [66, 86, 42] },
  stonePine: { species: 'acacia', heights: [9, 13], spread: 0.8, colour: [58, 80, 44] },
  cypress: { species: 'beech', heights: [9, 14], spread: 0.3, colour: [48, 66, 42] },
  shrub: { species: 'bush', heights: [1.2, 2.4], spread: 1.1, colour: [66, 88, 44] },
} as const;
export type Tree = keyof typeof TREES;

const LEVEL = { x: 0, y: 0, z: 1 };

/** A piece of the city as it is being built: its solid faces, and its plants. */
export class CityBuilder extends MeshBuilder {
  readonly plants = new PlantMesh();

  constructor(
    origin: Corner,
    public detail: number,
    /** At `low`, far buildings are merged a level sooner, and far trees are thinned. */
    readonly quality: Quality,
  ) {
    super(origin);
  }

  /** Runs `build` at no more than this detail. */
  atMost(detail: number, build: () => void): void {
    const own = this.detail;
    this.detail = Math.min(own, detail);
    build();
    this.detail = own;
  }

  /** `seed` keeps it the same at every level of detail. */
  tree(kind: Tree, x: number, y: number, seed: number): void {
    if (this.quality === 'low' && this.detail <= Detail.buildings && seed % 3 !== 0) return;
    const { species, heights, spread, colour } = TREES[kind];
    const random = new Random(seed, 21);
    const [east, north, z] = this.placed(x, y, 0.3);
    const shade = random.between(0.88, 1.12);
    const plant: Plant = {
      species,
      foot: { x: east - this.origin[0], y: north - this.origin[1], z },
      height: random.between(heights[0], heights[1]),
      spread: spread * random.between(0.85, 1.1),
      turn: random.between(0, 2 * Math.PI),
      colour: [shade * colour[0] * random.between(0.94, 1.12), shade * colour[1], shade * colour[2]],
      ground: LEVEL,
      horizons: [0, 0],
    };
    if (this.detail === Detail.ornament) addBoughs(this.plants, plant);
    else addCards(this.plants, plant, this.detail >= Detail.fittings ? 3 : 1);
  }
}
