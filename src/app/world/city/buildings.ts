import { Random } from '../../../common/maths.js';
import type { CityBuilder } from './CityBuilder.js';
import { Detail } from './detail.js';
import { addFacade, addWrap, paintedWall } from './facades.js';
import { depthWithin, inset, pointIn, type Outline } from './outlines.js';
import { Finish, FLAT_ROOFS, paint, PASTELS, shaded, STONES, TILES, TOWER_FRAMES } from './paints.js';
import { isChurch, isTower, volumesOf, type Block, type Building, type Style } from './planBlock.js';
import { addCrown, addDome, addFlatRoof, addHippedRoof } from './roofs.js';

const WALLS: Record<Style, readonly number[]> = {
  tower: TOWER_FRAMES,
  roundTower: TOWER_FRAMES,
  office: STONES,
  palazzo: PASTELS,
  townHouse: PASTELS,
  house: PASTELS,
  church: [0xdcd0b4, 0xd8c090],
  campanile: [0xdcd0b4, 0xd0a880],
  warehouse: [0xb8bcc0, 0x8a98a4, 0x9c6a58],
};
/** In metres. A wall this near to the edge of its lot is a front. */
const FRONT_WITHIN = 2;
/** In metres. A narrower wall has no room for a window between its corners. */
const NARROWEST_FRONT = 4;

const isTiled = ({ style, seed }: Building) =>
  ['house', 'townHouse', 'church', 'campanile'].includes(style) || (style === 'palazzo' && seed % 5 > 0);

function coloursOf(building: Building): { wall: number; roof: number } {
  const random = new Random(building.seed, 4);
  const pick = (colours: readonly number[]) => shaded(random.pick(colours), random.between(0.9, 1.06));
  return { wall: pick(WALLS[building.style]), roof: pick(isTiled(building) ? TILES : FLAT_ROOFS) };
}

/** Without a `lot`, all its walls are fronts. */
export function addBuilding(mesh: CityBuilder, building: Building, lot?: Outline): void {
  const { style, storeyHeight, footprint } = building;
  const volumes = volumesOf(building);
  const { wall, roof } = coloursOf(building);
  const random = new Random(building.seed, 3);
  const hasWraps =
    mesh.detail >= Detail.fittings && (style === 'tower' || (style === 'office' && building.seed % 3 === 0));
  const isFront = (side: number) => {
    if (!lot || isTower(building) || style === 'house') return true;
    const [x, y] = pointIn(footprint, [0.5, 1, 0.5, 0][side], [0, 0.5, 1, 0.5][side]);
    return lot.some((_, edge) => depthWithin(lot, edge, x, y) < FRONT_WITHIN);
  };
  for (const volume of volumes) {
    mesh.eachSide(volume.outline, (length, side) => {
      const facade = { building, ...volume, length, side, colour: wall };
      if (
        mesh.detail >= Detail.everything &&
        length > NARROWEST_FRONT &&
        isFront(side) &&
        !isChurch(building)
      )
        addFacade(mesh, facade);
      else paintedWall(mesh, facade);
      if (hasWraps && isFront(side)) addWrap(mesh, facade);
    });
    if (!isTiled(building))
      mesh.floor(volume.outline, volume.to * storeyHeight, paint('roof', roof, Finish.rough));
  }
  const { outline, to } = volumes[volumes.length - 1];
  if (isChurch(building)) addDome(mesh, outline, to * storeyHeight, wall);
  if (isTiled(building)) addHippedRoof(mesh, outline, to * storeyHeight, roof, random);
  else if (building.storeys > 36 && random.chance(0.6))
    addCrown(mesh, outline, to * storeyHeight, wall, random);
  else if (mesh.detail >= Detail.fittings) addFlatRoof(mesh, outline, to * storeyHeight, random);
}

/** From afar, low buildings are merged. At the coarsest a block is one volume, and a house no more than its roof. */
export function addMasses(mesh: CityBuilder, { buildings, terraces, lot }: Block, isCoarsest: boolean): void {
  const houses = buildings.filter((building) => !isChurch(building));
  const storeys = Math.round(houses.reduce((sum, building) => sum + building.storeys, 0) / houses.length);
  if (terraces.length > 0 && !isCoarsest)
    for (const church of buildings.filter(isChurch)) addBuilding(mesh, church);
  if (terraces.length === 0)
    for (const building of buildings)
      ((isCoarsest || (mesh.quality === 'low' && building.seed % 2)) && building.style === 'house'
        ? addRoofOnly
        : addBuilding)(mesh, building);
  else if (!isCoarsest)
    terraces.forEach((outline, k) =>
      addBuilding(mesh, { ...houses[k % houses.length], footprint: inset(outline, 0.12), storeys }),
    );
  else {
    const [building] = houses;
    const { wall, roof } = coloursOf(building);
    mesh.eachSide(lot, (length, side) =>
      paintedWall(mesh, { building, from: 0, to: storeys, length, side, colour: wall }),
    );
    mesh.floor(lot, storeys * building.storeyHeight, paint('roof', shaded(roof, 0.85), Finish.rough));
  }
}

export function addRoofOnly(mesh: CityBuilder, building: Building): void {
  mesh.floor(
    building.footprint,
    building.storeys * building.storeyHeight,
    paint('roof', coloursOf(building).roof),
  );
}
