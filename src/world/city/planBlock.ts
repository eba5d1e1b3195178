import { Random } from '../../common/maths.js';
import type { CityLayout } from './CityLayout.js';
import { BRIGHTS, FLAT_ROOFS, PASTELS, shaded, STONES, TILES, TOWER_FRAMES } from './paints.js';

export type Style = 'tower' | 'roundTower' | 'office' | 'townHouse' | 'house' | 'warehouse';

/** A building's footprint in its block, and the choices that every level of detail shares. */
export interface Building {
  readonly style: Style;
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
  readonly storeys: number;
  readonly wall: number;
  readonly roof: number;
  readonly seed: number;
}

export const STOREY = 3.6;
/** Buildings stand between these two lines of their block; the rest is pavement and road. */
export const LOT_START = 11;
export const LOT_END = 89;

export function planBlock(layout: CityLayout, i: number, j: number): Building[] {
  const district = layout.district(i, j);
  const random = new Random(i, j, 11);
  const buildings: Building[] = [];
  const add = (
    style: Style,
    [x0, y0, x1, y1]: number[],
    storeys: number,
    walls: number[],
    roofs: number[],
  ) => {
    const wall = shaded(random.pick(walls), random.between(0.92, 1.04));
    const seed = Math.floor(random.between(0, 1e6));
    buildings.push({
      style,
      x0,
      y0,
      x1,
      y1,
      storeys: Math.round(storeys),
      wall,
      roof: random.pick(roofs),
      seed,
    });
  };
  /** Cuts the lot into uneven plots, `gap` apart. */
  const plots = (count: number, gap: number) => {
    const cuts = () =>
      Array.from({ length: count + 1 }, (_, k) => {
        const jitter = k > 0 && k < count ? random.between(-0.17, 0.17) : 0;
        return LOT_START + ((LOT_END - LOT_START) * (k + jitter)) / count;
      });
    const [xs, ys] = [cuts(), cuts()];
    return Array.from({ length: count * count }, (_, k) => {
      const [a, b] = [k % count, Math.floor(k / count)];
      return [xs[a] + gap, ys[b] + gap, xs[a + 1] - gap, ys[b + 1] - gap];
    });
  };
  const aroundCourtyard = () => plots(3, 0.25).filter((_, k) => k !== 4);

  if (district === 'downtown') {
    const tallest = 14 + 68 * layout.centrality(i, j) ** 1.5;
    if (random.chance(0.3)) {
      const inset = random.between(6, 14);
      const footprint = [LOT_START + inset, LOT_START + inset, LOT_END - inset, LOT_END - inset];
      add(
        random.chance(0.35) ? 'roundTower' : 'tower',
        footprint,
        tallest * random.between(0.8, 1.35),
        TOWER_FRAMES,
        FLAT_ROOFS,
      );
    } else {
      for (const plot of plots(2, 1.2)) {
        if (random.chance(0.42))
          add('tower', plot, 8 + tallest * random.between(0.3, 0.8), TOWER_FRAMES, FLAT_ROOFS);
        else add('office', plot, random.between(5, 13), STONES, FLAT_ROOFS);
      }
    }
  } else if (district === 'midtown') {
    const usual = random.between(4, 7.5);
    for (const plot of aroundCourtyard()) {
      const storeys = random.chance(0.05) ? random.between(12, 20) : usual + random.between(-1.5, 2.5);
      add('office', plot, storeys, random.chance(0.3) ? PASTELS : STONES, FLAT_ROOFS);
    }
  } else if (district === 'oldTown') {
    for (const plot of aroundCourtyard()) add('townHouse', plot, random.between(3, 6), PASTELS, TILES);
  } else if (district === 'suburb') {
    for (const plot of plots(3, 5))
      if (random.chance(0.72)) add('house', plot, random.between(1.5, 3), PASTELS, TILES);
  } else if (district === 'port' && j > 0) {
    for (const y of [13, 53])
      add('warehouse', [13, y, 87, y + 33], 3, [0xb8bcc0, 0x8a98a4, BRIGHTS[6]], FLAT_ROOFS);
  }
  return buildings;
}
