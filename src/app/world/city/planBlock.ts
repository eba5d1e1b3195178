import { mix, Random } from '../../../common/maths.js';
import { CAFE, NEIGHBOURS, type CityLayout, type District } from './CityLayout.js';
import {
  circle,
  directionOf,
  pointIn,
  depthWithin,
  inset,
  lengthOf,
  middleOf,
  partOf,
  scaled,
  startingAt,
  type Outline,
} from './outlines.js';

export type Style =
  | 'tower'
  | 'roundTower'
  | 'office'
  | 'palazzo'
  | 'townHouse'
  | 'house'
  | 'warehouse'
  | 'church'
  | 'campanile';

/** A building's shape. Its seed decides the rest, in the same way at every level of detail. */
export interface Building {
  readonly style: Style;
  /** In the city's coordinates. It has four corners. */
  readonly footprint: Outline;
  readonly storeys: number;
  /** In metres. */
  readonly storeyHeight: number;
  readonly seed: number;
}

/** In metres from a street's centre line: its kerb, and the line that buildings stand behind. */
export const STREETS = {
  avenue: { kerb: 6.5, lot: 11 },
  street: { kerb: 4.4, lot: 6.8 },
  lane: { kerb: 0, lot: 2.2 },
  none: { kerb: 0, lot: 0 },
} as const;
export type Street = (typeof STREETS)[keyof typeof STREETS];

export interface Block {
  readonly district: District;
  /** Along the centre lines of its four streets. */
  readonly outline: Outline;
  readonly streets: readonly Street[];
  /** For each side: whether it is the city's edge. The block then holds the outer half of that street too. */
  readonly edges: readonly boolean[];
  readonly lot: Outline;
  readonly buildings: readonly Building[];
  /** Where houses stand wall to wall: the outline of each row or quarter of them. */
  readonly terraces: readonly Outline[];
}

/** In metres. */
const OUTER_HALF = 10;

const WITH_AVENUES: readonly (District | null)[] = ['downtown', 'square', 'promenade', 'port'];
/** Every so many lines of the plan is a main road. */
const MAIN_ROADS = 5;

/** The blocks on both sides of a street get the same answer. */
function streetBeside(layout: CityLayout, i: number, j: number, side: number): Street {
  const [own, other] = [
    layout.district(i, j),
    layout.district(i + NEIGHBOURS[side][0], j + NEIGHBOURS[side][1]),
  ];
  const isMain = [j, i + 1, j + 1, i][side] % MAIN_ROADS === 0;
  if (own === other && (own === 'park' || own === 'railway')) return STREETS.none;
  if (own === other && own === 'oldTown') return isMain ? STREETS.street : STREETS.lane;
  return isMain || WITH_AVENUES.includes(own) || WITH_AVENUES.includes(other)
    ? STREETS.avenue
    : STREETS.street;
}

/** Cuts an outline into uneven plots, `gap` from their bounds. */
function plotsOf(quad: Outline, columns: number, rows: number, gap: number, random: Random): Outline[] {
  const cuts = (count: number) =>
    Array.from({ length: count + 1 }, (_, k) => (k + (k % count ? random.between(-0.2, 0.2) : 0)) / count);
  const ts = cuts(rows);
  return ts.slice(1).flatMap((t, row) => {
    const ss = cuts(columns);
    return ss.slice(1).map((s, column) => inset(partOf(quad, ss[column], ts[row], s, t), gap));
  });
}

/** Four rows, `depth` deep, around a courtyard. */
function ringOf(lot: Outline, depth: number): Outline[] {
  return lot.map((_, side) => {
    const quad = startingAt(lot, side);
    // Each row leaves its last corner to the next row.
    const corner = (which: number, ...sides: number[]) =>
      inset(
        quad,
        quad.map((_, k) => (sides.includes(k) ? depth : 0)),
      )[which];
    return [quad[0], corner(1, 1), corner(1, 0, 1), corner(0, 0)];
  });
}

/** Four quarters, with crooked alleys between them. */
function quartersOf(lot: Outline, random: Random): Outline[] {
  const ALLEY = 1.7;
  const [middle] = partOf(lot, random.between(0.4, 0.6), random.between(0.4, 0.6), 1, 1);
  const mouths = lot.map((_, side) => partOf(startingAt(lot, side), random.between(0.4, 0.6), 0, 1, 1)[0]);
  return lot.map((corner, side) =>
    inset([corner, mouths[side], middle, mouths[(side + 3) % 4]], [0, ALLEY, ALLEY, 0]),
  );
}

export function planBlock(layout: CityLayout, i: number, j: number): Block | null {
  const district = layout.district(i, j);
  if (!district) return null;
  const edges = NEIGHBOURS.map(([a, b]) => district !== 'promenade' && !layout.district(i + a, j + b));
  const outline = inset(
    layout.outline(i, j),
    edges.map((isEdge) => (isEdge ? OUTER_HALF : 0)),
  );
  const streets = outline.map((_, side) => streetBeside(layout, i, j, side));
  const lot = inset(
    outline,
    streets.map((street) => street.lot),
  );
  const random = new Random(i, j, 11);
  const buildings: Building[] = [];
  const terraces: Outline[] = [];
  const addRing = (width: number, depth: number, addHouse: (plot: Outline) => void) => {
    for (const row of ringOf(lot, depth)) {
      terraces.push(row);
      plotsOf(row, Math.max(Math.round(lengthOf(row, 0) / width), 1), 1, 0.12, random).forEach(addHouse);
    }
  };
  const add = (style: Style, footprint: Outline, least: number, most = least) =>
    buildings.push({
      style,
      footprint,
      storeys: Math.round(random.between(least, most)),
      storeyHeight: random.between(3.25, 3.75),
      seed: Math.floor(random.between(0, 1e6)),
    });

  if (outline.every((_, side) => depthWithin(outline, side, ...CAFE) > 0)) {
    addRing(60, 20, (plot) => add('palazzo', plot, 5, 6));
  } else if (district === 'downtown') {
    const tallest = 12 + 62 * layout.centrality(i, j) ** 1.5;
    if (random.chance(0.3))
      add(
        random.chance(0.35) ? 'roundTower' : 'tower',
        inset(lot, random.between(4, 12)),
        0.8 * tallest,
        1.35 * tallest,
      );
    else {
      for (const plot of plotsOf(lot, 2, 2, 0.6, random)) {
        if (random.chance(0.4)) add('tower', plot, 8 + 0.3 * tallest, 8 + 0.8 * tallest);
        else if (random.chance(0.5)) add('office', plot, 6, 13);
        else add('palazzo', plot, 5, 8);
      }
    }
  } else if (district === 'midtown') {
    const [usual, isModern] = [random.between(4.5, 7), random.chance(0.16)];
    if (isModern) for (const plot of plotsOf(lot, 1, 3, 6, random)) add('office', plot, usual, 1.8 * usual);
    else
      addRing(random.between(22, 40), random.between(14, 19), (plot) =>
        add(random.chance(0.22) ? 'office' : 'palazzo', plot, usual - 1, usual + 1),
      );
  } else if (district === 'oldTown') {
    for (const quarter of quartersOf(lot, random)) {
      if (random.chance(0.035)) {
        // A church on its piazza.
        add('church', partOf(quarter, 0.05, 0.05, 0.72, 0.55), 5);
        add(
          'campanile',
          circle(
            ...pointIn(quarter, 0.87, 0.2),
            3.8,
            4,
            Math.atan2(...directionOf(quarter, 1)) / (-Math.PI / 2) + 0.5,
          ),
          10,
          14,
        );
        continue;
      }
      terraces.push(quarter);
      for (const plot of plotsOf(quarter, random.pick([2, 3]), 2, 0.1, random))
        add('townHouse', plot, 2.8, 6);
    }
  } else if (district === 'suburb') {
    for (const plot of plotsOf(lot, 3, 3, 2, random))
      if (random.chance(0.68)) add('house', scaled(plot, random.between(0.45, 0.72)), 1.6, 3.4);
  } else if (district === 'port' && j > 0) {
    for (const plot of plotsOf(lot, 1, random.pick([1, 2, 2]), 3, random)) add('warehouse', plot, 2, 4);
  }
  return { district, outline, streets, edges, lot, buildings, terraces };
}

export const isChurch = ({ style }: Building) => style === 'church' || style === 'campanile';
export const isTower = ({ style }: Building) => style === 'tower' || style === 'roundTower';

export interface Volume {
  readonly outline: Outline;
  /** In storeys. */
  readonly from: number;
  readonly to: number;
}

/** The volumes of a building, one on top of another. */
export function volumesOf(building: Building): Volume[] {
  const { style, footprint, storeys } = building;
  if (!isTower(building)) return [{ outline: footprint, from: 0, to: storeys }];
  const random = new Random(building.seed, 1);
  const side = Math.min(lengthOf(footprint, 0), lengthOf(footprint, 1));
  const [s, t] = [0, 1].map(() => mix(0.05, 0.15, random.between()));
  let outline =
    style === 'roundTower'
      ? circle(...middleOf(footprint), 0.44 * side, 20)
      : partOf(footprint, s, t, 1 - s, 1 - t);
  const volumes = [{ outline: footprint, from: 0, to: 3 }];
  for (const share of random.pick([[1], [0.9, 1], [0.62, 0.86, 1], [0.75, 1]])) {
    volumes.push({ outline, from: volumes[volumes.length - 1].to, to: Math.round(storeys * share) });
    outline = scaled(outline, 0.76);
  }
  return volumes.filter(({ from, to }) => to > from);
}
