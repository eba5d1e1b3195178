import { Random } from '../../common/maths.js';
import { Detail } from './detail.js';
import { writeOnWall } from './lettering.js';
import { circle, rectangle, scaled, type MeshBuilder, type Outline, type Point } from './MeshBuilder.js';
import { BRIGHTS, CONCRETE, Finish, glass, LAMP, paint, shaded, STEEL } from './paints.js';
import { LOT_END, LOT_START, STOREY, type Building, type Style } from './planBlock.js';

const SHOPS = [
  'CAFE',
  'HOTEL',
  'BOOKS',
  'GELATO',
  'BANK',
  'FIORI',
  'PIZZA',
  'FOTO',
  'MARKET',
  'CINEMA',
  'PANE',
];
/** The width of a bay, and the share of its width and height that is glass. */
const FACADES: Record<Style, readonly [number, number, number]> = {
  tower: [3.2, 0.88, 0.74],
  roundTower: [3.2, 0.92, 0.8],
  office: [3.4, 0.56, 0.5],
  townHouse: [3.3, 0.34, 0.5],
  house: [4, 0.34, 0.42],
  warehouse: [9, 0.6, 0.2],
};

/** The stacked volumes of a building, as outlines with the storeys that they span. */
export function volumesOf(building: Building): { outline: Outline; from: number; to: number }[] {
  const { style, x0, y0, x1, y1, storeys } = building;
  const footprint = rectangle(x0, y0, x1, y1);
  if (style !== 'tower' && style !== 'roundTower') return [{ outline: footprint, from: 0, to: storeys }];
  const random = new Random(building.seed, 1);
  const round = circle((x0 + x1) / 2, (y0 + y1) / 2, (x1 - x0) * 0.44, random.pick([8, 12]));
  let outline =
    style === 'roundTower' ? round : scaled(footprint, random.between(0.7, 0.9), random.between(0.7, 0.9));
  const volumes = [{ outline: footprint, from: 0, to: 3 }];
  for (const share of random.pick([[1], [0.9, 1], [0.62, 0.86, 1], [0.75, 1]])) {
    volumes.push({ outline, from: volumes[volumes.length - 1].to, to: Math.round(storeys * share) });
    outline = scaled(outline, 0.76);
  }
  return volumes.filter(({ from, to }) => to > from);
}

/** The same windows either way: painted by the shader from afar, and panes 3 cm proud of the wall up close. */
function walls(
  mesh: MeshBuilder,
  building: Building,
  outline: Outline,
  from: number,
  to: number,
  detail: number,
) {
  const [bayWidth, wide, tall] = FACADES[building.style];
  const wall = paint('wall', building.wall, Finish.rough);
  const pane = glass('window pane', building.wall);
  const trim = paint('sill', shaded(building.wall, 1.14));
  const isTower = wide > 0.8;
  const { x0, y0, x1, y1 } = building;
  const onStreet = [y0 < LOT_START + 2, x1 > LOT_END - 2, y1 > LOT_END - 2, x0 < LOT_START + 2];
  mesh.eachSide(outline, (length, side) => {
    const bays = Math.max(Math.round(length / bayWidth), 1);
    const width = length / bays;
    const first = (building.seed % 97) + 20 * side;
    if (detail < Detail.everything || (!isTower && !onStreet[side] && building.style !== 'house')) {
      mesh.panel(0, from * STOREY, length, to * STOREY, 0, { ...wall, glazing: [wide, tall] }, [
        first,
        from,
        first + bays,
        to,
      ]);
      return;
    }
    mesh.panel(0, from * STOREY, length, to * STOREY, 0, wall);
    const hasShops = from === 0 && building.style !== 'house' && building.style !== 'warehouse';
    if (hasShops) shopFronts(mesh, length, new Random(building.seed, side, 2));
    for (let storey = hasShops ? 1 : from; storey < to; storey++) {
      const bottom = (storey + 0.5 - tall / 2) * STOREY;
      const top = bottom + tall * STOREY;
      if (isTower) {
        mesh.panel(0, bottom, length, top, 0.03, pane, [first, storey + 0.5, first + bays, storey + 0.5]);
        continue;
      }
      for (let bay = 0; bay < bays; bay++) {
        const left = (bay + 0.5 - wide / 2) * width;
        const right = left + wide * width;
        const [u, v] = [first + bay + 0.5, storey + 0.5];
        if (storey < 6) mesh.panel(left - 0.14, bottom - 0.22, right + 0.14, top + 0.14, 0.015, trim);
        mesh.panel(left, bottom, right, top, 0.03, pane, [u, v, u, v]);
        if (storey < 4)
          mesh.panel((left + right) / 2 - 0.04, bottom, (left + right) / 2 + 0.04, top, 0.05, trim);
      }
    }
    if (isTower) {
      const half = ((1 - wide) * width) / 2;
      for (let bay = 0; bay <= bays; bay++) {
        const [left, right] = [Math.max(bay * width - half, 0), Math.min(bay * width + half, length)];
        mesh.panel(left, (hasShops ? 1.1 : from) * STOREY, right, to * STOREY, 0.1, {
          ...wall,
          name: 'mullion',
        });
      }
    } else
      mesh.block(0.06, -0.3, length - 0.06, 0.05, to * STOREY - 0.5, to * STOREY - 0.15, {
        ...trim,
        name: 'cornice',
      });
  });
}

function shopFronts(mesh: MeshBuilder, length: number, random: Random) {
  const count = Math.max(Math.round(length / 9), 1);
  const width = length / count;
  for (let shop = 0; shop < count; shop++) {
    const [left, right] = [shop * width + 0.6, (shop + 1) * width - 0.6];
    const colour = random.pick(BRIGHTS);
    mesh.panel(left, 0.2, right, 3, 0.02, paint('shop front', shaded(colour, 0.45)));
    for (let k = 0; k < 3; k++) {
      const x = left + 0.15 + (k * (right - left - 0.15)) / 3;
      const u = Math.floor(random.between(0, 99)) + 0.5;
      mesh.panel(
        x,
        k === 1 ? 0.3 : 0.7,
        x + (right - left - 0.6) / 3,
        2.85,
        0.04,
        glass('shop window', 0x8090a0),
        [u, 0.5, u, 0.5],
      );
    }
    mesh.panel(left, 3.08, right, 3.9, 0.12, paint('sign', colour));
    writeOnWall(mesh, random.pick(SHOPS), (left + right) / 2, 3.24, 0.5, 0.14, {
      ...LAMP,
      name: 'lettering',
      colour: 0xfaf4e4,
    });
    if (!random.chance(0.45)) continue;
    const awning = (a: number, b: number, drop: number): Point[] => [
      [a, -1.3, 2.55 - drop],
      [b, -1.3, 2.55 - drop],
      [b, -0.05, 3.02 - drop],
      [a, -0.05, 3.02 - drop],
    ];
    const stripe = (right - left) / 9;
    mesh.face(awning(left, right, 0.02).reverse(), paint('awning', shaded(colour, 1.1)));
    for (let k = 0; k < 9; k++)
      mesh.face(
        awning(left + k * stripe, left + (k + 1) * stripe, 0),
        paint('awning', k % 2 ? 0xece6d8 : colour),
      );
  }
}

function hippedRoof(mesh: MeshBuilder, { x0, y0, x1, y1, storeys, roof }: Building, detail: number) {
  const eaves = storeys * STOREY;
  const run = Math.min(x1 - x0, y1 - y0) / 2;
  const [cx, cy] = [(x0 + x1) / 2, (y0 + y1) / 2];
  const [dx, dy] = [(x1 - x0) / 2 - run, (y1 - y0) / 2 - run];
  const ridge = rectangle(cx - dx, cy - dy, cx + dx, cy + dy);
  mesh.loft(
    rectangle(x0, y0, x1, y1),
    eaves,
    ridge,
    eaves + 0.42 * run,
    paint('tiled roof', roof, Finish.rough),
  );
  if (detail >= Detail.fittings)
    mesh.box(cx - 3, cy + 2, cx - 2, cy + 2.8, eaves, eaves + 0.42 * run + 0.6, paint('chimney', 0xc8b8a0));
}

function roofFittings(mesh: MeshBuilder, outline: Outline, z: number, random: Random) {
  const inner = scaled(outline, 0.96);
  mesh.loft(outline, z, outline, z + 0.7, CONCRETE);
  mesh.loft(outline, z + 0.7, inner, z + 0.7, CONCRETE);
  mesh.loft(inner, z + 0.7, inner, z, CONCRETE);
  if (outline.length > 4) return;
  const [[x0, y0], , [x1, y1]] = scaled(outline, 0.78);
  const middle = (x0 + x1) / 2;
  const plant = y0 + random.between(0.1, 0.5) * (y1 - y0);
  mesh.box(
    x0,
    plant,
    middle - 2,
    plant + 0.3 * (y1 - y0),
    z,
    z + 2.6,
    paint('lift house', 0xb6b2aa, Finish.rough),
  );
  const solar = random.chance(0.6);
  for (let y = y0; y + 2.2 < y1; y += solar ? 3 : 6) {
    if (solar) mesh.slab(middle, y, x1, y + 2.2, z + 0.25, paint('roof panel', 0x2a3c68));
    else mesh.box(middle + 1, y, middle + 3.4, y + 2, z, z + 1.2, paint('air conditioner', 0xc6cacc), STEEL);
  }
}

export function addBuilding(mesh: MeshBuilder, building: Building, detail: number): void {
  const volumes = volumesOf(building);
  const random = new Random(building.seed, 3);
  for (const { outline, from, to } of volumes) {
    walls(mesh, building, outline, from, to, detail);
    if (building.style === 'townHouse' || building.style === 'house') hippedRoof(mesh, building, detail);
    else mesh.floor(outline, to * STOREY, paint('roof', building.roof, Finish.rough));
  }
  if (building.style === 'townHouse' || building.style === 'house') return;
  const { outline, to } = volumes[volumes.length - 1];
  const top = to * STOREY;
  if (building.storeys > 36 && random.chance(0.6)) {
    const crown = top + random.between(6, 22);
    const tip = scaled(outline, 0.08);
    mesh.loft(scaled(outline, 0.9), top, tip, crown, paint('crown', shaded(building.wall, 1.1)));
    mesh.loft(tip, crown, scaled(outline, 0), crown + random.between(15, 45), paint('spire', 0xd8dadc));
  } else if (detail >= Detail.fittings) roofFittings(mesh, outline, top, random);
}

/** A whole block of low buildings as one volume. */
export function addMass(mesh: MeshBuilder, buildings: Building[]): void {
  const [first] = buildings;
  const storeys = Math.round(
    buildings.reduce((sum, building) => sum + building.storeys, 0) / buildings.length,
  );
  const inset = first.style === 'house' ? 17 : 0;
  const outline = rectangle(LOT_START + inset, LOT_START + inset, LOT_END - inset, LOT_END - inset);
  walls(mesh, first, outline, 0, storeys, Detail.masses);
  mesh.floor(outline, storeys * STOREY, paint('roof', shaded(first.roof, 0.92), Finish.rough));
}
