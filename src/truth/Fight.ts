import { formatDistance } from '../precision/units.js';

/** Two surfaces that a picture shows in the wrong order, or in no settled one. */
export interface FightingPair {
  /** Their names, the nearer first. */
  readonly objects: readonly [string, string];
  /** Along the surface's normal. This and the distance are medians over its pixels. */
  readonly gap: number;
  readonly distance: number;
  /**
   * `precision`: the depth buffer did not tell them apart. `coplanar`: there is no gap to tell.
   * `jitter`: float32 has rounded their coordinates by more than the gap.
   */
  readonly cause: 'precision' | 'coplanar' | 'jitter';
}

/** A pair that the referee has found, with lengths in metres. */
export interface Fight extends FightingPair {
  /** Of all pixels, those in which the two fight in the picture that was judged. */
  readonly share: number;
}

/** Only the largest are listed. */
export const MOST_FIGHTS = 10;

export const formatPair = ({ objects: [a, b] }: FightingPair) =>
  a === b ? `${a} with itself` : `${a} and ${b}`;

export const formatGap = ({ gap, cause }: FightingPair) =>
  cause === 'coplanar' ? 'none' : formatDistance(gap);
