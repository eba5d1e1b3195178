import { directionIn } from './Horizons.js';
import type { TileGrid } from './TileGrid.js';

/** A shadow ends at so many times the height of what casts it. */
const SHADOW_LENGTH = 2;

/** A plant or a stone: its place in the tile, from 0 to 1, and its size in metres. */
export interface Caster {
  readonly u: number;
  readonly v: number;
  readonly radius: number;
  readonly height: number;
}

/**
 * Returns a function that puts a thing's shade into a tile's textures. It darkens the colour under the thing, which
 * sees less sky. And it raises the morning's and the evening's horizon behind it, so its shadow follows the sun.
 */
export function shadeCaster(grid: TileGrid, colour: Uint8ClampedArray, relief: Uint8ClampedArray) {
  const { cells, spacing } = grid;
  const lowSuns = [directionIn(grid, 1), directionIn(grid, -1)];
  return ({ u, v, radius, height }: Caster): void => {
    const [width, tall] = [radius / spacing, height / spacing];
    if (width < 0.5) return;
    const reach = SHADOW_LENGTH * tall + width;
    for (let j = Math.max(Math.ceil(v * cells - reach), 0); j <= Math.min(v * cells + reach, cells); j++) {
      for (let i = Math.max(Math.ceil(u * cells - reach), 0); i <= Math.min(u * cells + reach, cells); i++) {
        const [x, y] = [u * cells - i, v * cells - j];
        const at = 4 * (j * (cells + 1) + i);
        const under = 1 - (x * x + y * y) / (1.7 * width * width);
        if (under > 0) for (let channel = 0; channel < 3; channel++) colour[at + channel] *= 1 - 0.17 * under;
        for (let side = 0; side < 2; side++) {
          const ahead = x * lowSuns[side].i + y * lowSuns[side].j;
          const aside = (x * lowSuns[side].j - y * lowSuns[side].i) / width;
          // The thing is taken to be round, both from above and from the side.
          const inside = 1 - aside * aside - Math.min(ahead / (0.6 * width), 0) ** 2;
          if (inside <= 0) continue;
          const top = tall * Math.sqrt(inside) * Math.min(2 - (2 * ahead) / reach, 1);
          if (top <= 0) continue;
          const sine = top / Math.sqrt(top * top + Math.max(ahead - 0.3 * width, 0) ** 2);
          relief[at + 2 + side] = Math.max(relief[at + 2 + side], 255 * sine);
        }
      }
    }
  };
}
