import { Random } from '../../../common/maths.js';
import type { CityBuilder } from './CityBuilder.js';
import { Detail } from './detail.js';
import { circle } from './outlines.js';
import { Finish, glass, paint, shaded, SHUTTERS, STEEL, type Paint } from './paints.js';
import { isTower, type Building, type Style } from './planBlock.js';
import { addPoster } from './posters.js';
import { addShopFronts } from './shopFronts.js';

/** One wall of a volume. It is built along x from 0, and faces −y. */
export interface Facade {
  readonly building: Building;
  /** In storeys. */
  readonly from: number;
  readonly to: number;
  readonly length: number;
  readonly side: number;
  readonly colour: number;
}

/** The width of a bay, the shares of its width and height that are glass, and how many metres the glass is set back. */
const BAYS: Record<
  Style,
  { width: number; glazing: readonly [number, number]; recess: number; finish: Finish }
> = {
  tower: { width: 3.2, glazing: [0.9, 0.76], recess: 0.12, finish: Finish.gloss },
  roundTower: { width: 3.2, glazing: [0.93, 0.8], recess: 0.12, finish: Finish.gloss },
  office: { width: 3.4, glazing: [0.6, 0.52], recess: 0.25, finish: Finish.ashlar },
  palazzo: { width: 3.6, glazing: [0.32, 0.56], recess: 0.22, finish: Finish.stucco },
  townHouse: { width: 3.2, glazing: [0.32, 0.5], recess: 0.22, finish: Finish.stucco },
  house: { width: 3.8, glazing: [0.3, 0.44], recess: 0.2, finish: Finish.stucco },
  church: { width: 6, glazing: [0.36, 0.08], recess: 0, finish: Finish.stucco },
  campanile: { width: 6, glazing: [0.36, 0.3], recess: 0, finish: Finish.stucco },
  warehouse: { width: 9, glazing: [0.6, 0.2], recess: 0.2, finish: Finish.slatted },
};
/** In metres. The band under a row of windows stands this far behind the piers between them. */
const SPANDREL = 0.012;
/** In metres. What is recessed stops behind a pier of this width, and so cannot reach round a sharp corner. */
const CORNER_PIER = 0.6;
const PLINTHS = [0xa8a090, 0x8c8880, 0xb8ac94, 0x9c9484];
/** Above this storey, nobody in the street could make out a sill. */
const LAST_ORNATE_STOREY = 8;

function baysOf({ building, length, side, colour }: Facade) {
  const { width, glazing, recess, finish } = BAYS[building.style];
  const count = Math.max(Math.round(length / width), 1);
  // Each bay has a number, from which the shader makes up the room behind it.
  const first = (building.seed % 97) + 20 * side;
  return { count, first, width: length / count, glazing, recess, wall: paint('wall', colour, finish) };
}

/** From afar, the shader paints the same windows on a plain wall. */
export function paintedWall(mesh: CityBuilder, facade: Facade): void {
  const { from, to, length, building } = facade;
  const { count, first, glazing, wall } = baysOf(facade);
  const { storeyHeight } = building;
  mesh.panel(0, from * storeyHeight, length, to * storeyHeight, 0, { ...wall, glazing }, [
    first,
    from,
    first + count,
    to,
  ]);
}

/** One sheet of glass, with bands and piers in front of it. So every window is recessed, and no edge meets another halfway. */
export function addFacade(mesh: CityBuilder, facade: Facade): void {
  const { building, to, length, colour } = facade;
  const { count, first, width, glazing, recess, wall } = baysOf(facade);
  const { style, storeyHeight } = building;
  const random = new Random(building.seed, facade.side, 2);
  const hasShops = facade.from === 0 && style !== 'house' && style !== 'warehouse';
  const from = hasShops ? 1 : facade.from;
  const [bottom, top] = [from * storeyHeight, to * storeyHeight];
  const [pier, band] = [((1 - glazing[0]) * width) / 2, ((1 - glazing[1]) * storeyHeight) / 2];
  const reveal = { ...wall, colour: shaded(colour, 0.82) };
  const trim = paint('trim', style === 'office' ? shaded(colour, 1.08) : 0xdcd4c0, Finish.stucco);
  const isFine = mesh.detail === Detail.ornament;

  const corner = Math.max(pier, CORNER_PIER);
  const margin = (corner - 0.05) / length;
  mesh.panel(
    margin * length,
    bottom,
    (1 - margin) * length,
    top,
    -recess,
    { ...glass('window pane', colour), finish: wall.finish === Finish.gloss ? Finish.gloss : Finish.plain },
    [first + margin * count, from, first + (1 - margin) * count, to],
  );
  for (let storey = from; storey <= to; storey++) {
    const [low, high] = [
      Math.max(storey * storeyHeight - band, bottom),
      Math.min(storey * storeyHeight + band, top),
    ];
    const [left, right] = [margin * length, (1 - margin) * length];
    if (storey < 2 * LAST_ORNATE_STOREY || isFine)
      mesh.edges(
        left,
        low,
        right,
        high,
        -SPANDREL,
        -recess,
        reveal,
        (storey > from ? 'u' : '') + (storey < to && isFine ? 't' : ''),
      );
    mesh.panel(left, low, right, high, -SPANDREL, wall);
  }
  for (let bay = 0; bay <= count; bay++) {
    const [left, right] = [
      bay === count ? length - corner : Math.max(bay * width - pier, 0),
      bay === 0 ? corner : Math.min(bay * width + pier, length),
    ];
    mesh.edges(left, bottom, right, top, 0, -recess, reveal, (bay > 0 ? 'l' : '') + (bay < count ? 'r' : ''));
    mesh.panel(left, bottom, right, top, 0, wall);
  }
  if (hasShops) addShopFronts(mesh, length, storeyHeight, new Random(building.seed, 6).pick(PLINTHS), random);
  // A string course hides the step between the shops and the wall above them.
  if (hasShops) mesh.ledge(0.12, bottom - 0.04, length - 0.12, bottom + 0.2, 0.1, -0.04, trim, 'tu');
  if (isTower(building) || style === 'warehouse') return;

  mesh.ledge(0.08, top - 0.45, length - 0.08, top - 0.08, 0.28, -SPANDREL, { ...trim, name: 'cornice' });
  if (style === 'office') return;
  if (isFine) mesh.prism(circle(0.3, -0.08, 0.055, 5), 0, top - 0.46, paint('drainpipe', 0x5c4c40), null);
  const door = style === 'house' && facade.side === building.seed % 4 ? count >> 1 : -1;
  const shutter = paint('shutter', new Random(building.seed, 5).pick(SHUTTERS), Finish.slatted);
  for (
    let storey = from;
    storey < Math.min(to, isFine ? LAST_ORNATE_STOREY : LAST_ORNATE_STOREY / 2);
    storey++
  ) {
    for (let bay = 0; bay < count; bay++) {
      const [x0, z0] = [bay * width + pier, storey * storeyHeight + band];
      const opening = { x0, z0, x1: (bay + 1) * width - pier, z1: (storey + 1) * storeyHeight - band };
      const hasBalcony =
        storey > 1 && (bay + building.seed) % 3 === 1 && (style === 'palazzo' || storey % 2 === 1);
      if (storey === 0 && bay === door) {
        mesh.ledge(
          x0 - 0.1,
          0,
          opening.x1 + 0.1,
          opening.z1 + 0.05,
          0.04,
          -SPANDREL,
          { ...shutter, name: 'door' },
          'lrt',
        );
        continue;
      }
      addShutters(mesh, opening, shutter, random.chance(0.24));
      if (isFine) addSurround(mesh, opening, trim, style === 'palazzo');
      if (isFine && hasBalcony) addBalcony(mesh, opening, storey * storeyHeight + 0.3, trim, random);
    }
  }
}

/** An advertisement that hangs over several storeys, on a backing sheet. */
export function addWrap(mesh: CityBuilder, { from, to, length, building, side }: Facade): void {
  const random = new Random(building.seed, side, 7 + from);
  // Most face south, to the traffic that comes up from the sea.
  if (length < 14 || to - from < 4 || from > 3 || !random.chance(side === 0 ? 0.9 : 0.35)) return;
  const width = Math.min(0.75 * length, 30);
  const bottom = (from + (isTower(building) ? 2.3 : 1.3)) * building.storeyHeight;
  const top = Math.min(bottom + random.between(0.7, 1.1) * width, (to - 0.3) * building.storeyHeight);
  mesh.panel(
    (length - width) / 2 - 0.3,
    bottom - 0.3,
    (length + width) / 2 + 0.3,
    top + 0.3,
    0.35,
    paint('backing sheet', 0x30343a),
  );
  addPoster(mesh, [(length - width) / 2, bottom, (length + width) / 2, top], 0.35, random);
}

interface Opening {
  readonly x0: number;
  readonly z0: number;
  readonly x1: number;
  readonly z1: number;
}

function addShutters(
  mesh: CityBuilder,
  { x0, z0, x1, z1 }: Opening,
  shutter: Paint,
  areClosed: boolean,
): void {
  const leaf = (x1 - x0) / 2;
  if (areClosed) return mesh.panel(x0, z0, x1, z1, -0.06, shutter);
  for (const left of [x0 - leaf, x1])
    mesh.ledge(left, z0, left + leaf, z1, 0.06, 0, shutter, mesh.detail === Detail.ornament ? 'lr' : '');
}

/** A sill, a window's frame, and on a palazzo a hood. */
function addSurround(mesh: CityBuilder, { x0, z0, x1, z1 }: Opening, trim: Paint, hasHood: boolean): void {
  const middle = (x0 + x1) / 2;
  mesh.panel(middle - 0.035, z0, middle + 0.035, z1, -0.17, { ...trim, name: 'window frame' });
  mesh.panel(x0, z1 - 0.55, x1, z1 - 0.49, -0.16, { ...trim, name: 'window frame' });
  mesh.ledge(x0 - 0.12, z0 - 0.11, x1 + 0.12, z0 - 0.01, 0.12, -SPANDREL, { ...trim, name: 'sill' });
  if (hasHood) mesh.ledge(x0 - 0.2, z1 + 0.1, x1 + 0.2, z1 + 0.24, 0.17, -SPANDREL, trim);
}

function addBalcony(mesh: CityBuilder, { x0, x1 }: Opening, z: number, trim: Paint, random: Random): void {
  const [left, right, out] = [x0 - 0.7, x1 + 0.7, 0.85];
  const railing = { ...STEEL, name: 'railing' };
  mesh.ledge(left, z, right, z + 0.14, out, -SPANDREL, { ...trim, name: 'balcony' });
  mesh.ledge(left + 0.03, z + 1.1, right - 0.03, z + 1.15, out - 0.03, out - 0.08, railing, 'tu');
  for (let x = left + 0.04; x < right - 0.05; x += 0.13)
    mesh.panel(x, z + 0.14, x + 0.025, z + 1.1, out - 0.05, railing);
  for (const x of [left + 0.03, right - 0.07]) {
    mesh.edges(x, z + 1.1, x + 0.04, z + 1.15, out - 0.09, 0, railing);
    for (let y = 0.15; y < out - 0.1; y += 0.15)
      mesh.edges(x, z + 0.14, x + 0.025, z + 1.1, y + 0.025, y, railing, 'lr');
  }
  if (random.chance(0.4))
    mesh.ledge(
      x0 - 0.2,
      z + 0.9,
      x1,
      z + 1.08,
      out + 0.18,
      out - 0.02,
      paint('flower box', random.pick([0xa04848, 0x4c7038, 0x4c7038]), Finish.lawn),
    );
}
