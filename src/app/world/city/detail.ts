import type { Quality } from '../Quality.js';

/** How much of the city is built. Each level of its quadtree is one step finer. */
export const Detail = {
  /** One mass for each low block; towers. */
  masses: 0,
  /** Every building, with its windows painted on. */
  buildings: 1,
  /** Trees and centre lines. */
  streets: 2,
  /** Roof fittings, road paint, vehicles and lamps. */
  fittings: 3,
  /** Recessed windows, shop fronts, posters and kerb stones. */
  everything: 4,
  /** The same level at `high`: shutters, sills, balconies, rounded cars and trees with boughs. */
  ornament: 5,
} as const;

export const finestAt = (quality: Quality) => (quality === 'high' ? Detail.ornament : Detail.everything);

export const BLOCKS_PER_ROOT = 16;
/** Kept apart from the landmarks themselves, whose code only the workers load. */
export const LANDMARK_COUNT = 6;
