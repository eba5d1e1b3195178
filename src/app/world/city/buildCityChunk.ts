import { Box3, Matrix4, Vector3 } from 'three';
import type { Relief } from '../planet/Relief.js';
import type { BuiltNode, Fineness, NodeAddress, BuiltPart } from '../streaming/parts.js';
import { addBlock } from './addBlock.js';
import { CityBuilder } from './CityBuilder.js';
import { BLOCK, CITY_FRAME, type CityLayout } from './CityLayout.js';
import { BLOCKS_PER_ROOT, Detail, finestAt } from './detail.js';
import { addHillside } from './addHillside.js';
import { LANDMARKS } from './landmarks.js';
import { NO_LAMPS } from './MeshBuilder.js';
import type { Corner } from './outlines.js';
import { planBlock } from './planBlock.js';
import { isHillside } from './planHillside.js';

/** In metres: the top of any building outside downtown, the tallest spire over a tower's roof, and how far trees and eaves overhang. */
const ROOM = { lowRise: 55, spire: 70, around: 12 };
/** No hill near the city rises more steeply from its edge. */
const STEEPEST_HILL = 1.1;

const corner = new Vector3();

/** The cells of a chunk that may hold anything. */
function cellsOf({ level, x, y }: NodeAddress, city: CityLayout): Corner[] {
  const side = BLOCKS_PER_ROOT / 2 ** level;
  return Array.from({ length: side * side }, (_, k): Corner => [
    x * side + (k % side),
    y * side + Math.floor(k / side),
  ]).filter(([i, j]) => city.district(i, j) || isHillside(city, i, j));
}

/** From the plan alone, so that they hold the finer levels too, and a draft has the same. */
function boundsOf(cells: Corner[], city: CityLayout): Box3 {
  const box = new Box3();
  for (const [i, j] of cells) {
    const towers = city.district(i, j) === 'downtown' ? (planBlock(city, i, j)?.buildings ?? []) : [];
    const roof = Math.max(
      ROOM.lowRise,
      ...towers.map(({ storeys, storeyHeight }) => storeys * storeyHeight + ROOM.spire),
    );
    for (const [x, y] of city.outline(i, j))
      box
        .expandByPoint(corner.set(x, y, 0))
        .expandByPoint(corner.setZ(roof + STEEPEST_HILL * Math.max(city.distanceOutside(x, y), 0)));
  }
  return box.expandByScalar(ROOM.around);
}

/** A square of the plan, or with `face` above 0, the landmark of that number. A square's draft has only its bounds. */
export function buildCityChunk(
  address: NodeAddress,
  relief: Relief,
  { quality, isDraft }: Fineness,
): BuiltNode {
  const { city } = relief;
  const { face, level, x, y } = address;
  const landmark = face > 0 ? LANDMARKS[face - 1] : null;
  const cells = landmark ? [] : cellsOf(address, city);
  const side = (BLOCK * BLOCKS_PER_ROOT) / 2 ** level;
  const [east, north] = landmark?.origin ?? city.placeOf((x + 0.5) * side, (y + 0.5) * side).map(Math.round);
  const isLeaf = cells.length === 0 || level === Detail.everything;
  const builder = new CityBuilder([east, north], isLeaf ? finestAt(quality) : level, quality);
  const provisional = isDraft && !isLeaf;
  landmark?.build(builder, city);
  for (const [i, j] of provisional ? [] : cells) {
    builder.lampLines = NO_LAMPS;
    if (city.district(i, j)) addBlock(builder, city, i, j);
    else addHillside(builder, relief, i, j);
  }
  const [mesh, plants] = [builder.finish(), builder.plants.finish()];
  const parts: BuiltPart[] = mesh.index.length > 0 ? [{ materialName: 'city', mesh }] : [];
  if (plants) parts.push({ materialName: 'plants', mesh: plants });
  const box =
    cells.length > 0
      ? boundsOf(cells, city).translate(corner.set(-east, -north, 0))
      : new Box3()
          .setFromArray(landmark ? mesh.attributes.position.array : [0, 0, 0])
          .expandByScalar(ROOM.around);
  return {
    frame: CITY_FRAME.clone().multiply(new Matrix4().makeTranslation(east, north, 0)).elements,
    bounds: [...box.min.toArray(), ...box.max.toArray()],
    top: box.max.z + 50,
    relief: box.max.z,
    isLeaf,
    provisional,
    parts,
    textures: [],
  };
}
