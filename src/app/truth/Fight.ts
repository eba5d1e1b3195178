/** Two surfaces that a picture shows in the wrong order, or in no settled one. */
export interface FightingPair {
  /** Their names, the nearer first. The doctor names only one if that shakes by itself. */
  readonly objects: readonly string[];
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
export interface Fight extends Omit<FightingPair, 'cause'> {
  /** `tolerance`: there is a gap, which shows with `coplanar` off, but the switch took the two for one plane. */
  readonly cause: FightingPair['cause'] | 'tolerance';
  /** Of all pixels, those in which the two fight in the picture that was judged. */
  readonly share: number;
  /** Whether the two look different there. */
  readonly visible: boolean;
}

/**
 * Two colours are visibly different if a channel differs by more than this, of 255. It leaves room for rounding and
 * for a canvas that dithers, and is about the least that an eye notices.
 */
export const SHADE_TOLERANCE = 4;

/** Only the worst are listed. */
export const MAX_FIGHTS = 10;

/** Those to list: the visible first, and then the larger. */
export const worstFights = <T extends Pick<Fight, 'visible' | 'share'>>(fights: readonly T[]): T[] =>
  fights.toSorted((a, b) => Number(b.visible) - Number(a.visible) || b.share - a.share).slice(0, MAX_FIGHTS);

/** Fights with one key make one row. */
export const keyOfFight = ({ objects, cause, visible }: Pick<Fight, 'objects' | 'cause' | 'visible'>) =>
  JSON.stringify([objects.toSorted(), cause, visible]);

export function formatPair({ objects: [a, b] }: Pick<FightingPair, 'objects'>): string {
  if (b === undefined) return a;
  return a === b ? `${a} with itself` : `${a} and ${b}`;
}
