import type { Relief } from '../planet/Relief.js';
import { addBuilding, addRoofOnly } from './buildings.js';
import type { CityBuilder } from './CityBuilder.js';
import { Detail } from './detail.js';
import { Finish, paint } from './paints.js';
import { planHillside } from './planHillside.js';

/** In metres. It reaches the ground on the steepest slope, however coarsely that is drawn. */
const FOUNDATION = 9;
const TREES = ['cypress', 'stonePine', 'oak'] as const;

/** The houses on the hills in cell (i, j) of the plan, each with a tree. At `low`, half of the far ones are left out. */
export function addHillside(mesh: CityBuilder, relief: Relief, i: number, j: number): void {
  const { detail, quality } = mesh;
  for (const { house, place } of planHillside(relief, i, j)) {
    const { footprint, seed } = house;
    if (quality === 'low' && detail <= Detail.buildings && seed % 2) continue;
    mesh.at(...place, () => {
      if (quality === 'low' && detail === Detail.masses) return addRoofOnly(mesh, house);
      if (quality === 'high' || detail >= Detail.streets)
        mesh.prism(footprint, -FOUNDATION, 0, paint('foundation', 0x988c78, Finish.ashlar), null);
      addBuilding(mesh, house);
      if (detail >= Detail.streets)
        mesh.at(footprint[1][0] + 4, 0, -2, 0, () => mesh.tree(TREES[seed % TREES.length], 0, 0, seed));
    });
  }
}
