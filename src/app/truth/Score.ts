import { formatShare } from '../../common/units.js';
import { isWrong, Verdict, Winner, type LocatedFight } from './types.js';

/** One strategy's picture, judged. Shares are of all pixels. */
export interface Score {
  /** A Verdict for each pixel, rows from the bottom. */
  readonly verdicts: Uint8Array;
  /** A Winner for each pixel. If the fights are listed, only the visible ones have any. */
  readonly winners: Uint8Array;
  readonly width: number;
  readonly height: number;
  readonly wrong: number;
  /** The part of `wrong` where the true surface was not drawn at all. */
  readonly missing: number;
  readonly undecidable: number;
  /** The part of `undecidable` where two faces lie in one plane. */
  readonly coplanar: number;
  /** Where the true surface is the user's content. */
  readonly coverage: number;
  /** Whether no triangle covers any pixel. */
  readonly isEmpty: boolean;
  /** The visible first, and then the larger. */
  readonly fights: readonly LocatedFight[];
  /** Under the floodlight: where a surface is wrongly lit or shaded. */
  readonly shadowWrong?: number;
}

export type Coverage = Pick<Score, 'coverage' | 'isEmpty'>;

/** More undecidable pixels than this could hide a fault, so every display of a score must own up to them. */
const NOTABLE_DOUBT = 0.01;

export function scoreOf(
  verdicts: Uint8Array,
  width: number,
  height: number,
  { coverage, isEmpty }: Coverage = { coverage: 0, isEmpty: false },
): Omit<Score, 'winners' | 'fights'> {
  const counts = [0, 0, 0, 0, 0];
  for (let i = 0; i < verdicts.length; i++) counts[verdicts[i]]++;
  const share = (...kinds: Verdict[]) =>
    kinds.reduce<number>((sum, kind) => sum + counts[kind], 0) / verdicts.length;
  return {
    verdicts,
    width,
    height,
    wrong: share(Verdict.wrongOrder, Verdict.missing),
    missing: share(Verdict.missing),
    undecidable: share(Verdict.undecidable, Verdict.coplanar),
    coplanar: share(Verdict.coplanar),
    coverage,
    isEmpty,
  };
}

/**
 * The share of pixels that are right in one of these frames and wrong in another, or that pass from one coplanar face to
 * the other. Those are counted only where the first frame has a winner, since it alone knows which fights are visible.
 */
export function flickerOf(frames: readonly Pick<Score, 'verdicts' | 'winners'>[]): number {
  // Bit 1 for a pixel that has been right, and bit 2 for one that has been wrong.
  const bits = Uint8Array.from(Object.values(Verdict), (verdict) => (isWrong(verdict) ? 2 : verdict ? 0 : 1));
  const first = frames[0].winners;
  const seen = new Uint8Array(first.length);
  for (const { verdicts, winners } of frames) {
    for (let i = 0; i < seen.length; i++) {
      const changesFace = first[i] !== Winner.none && winners[i] !== Winner.none && winners[i] !== first[i];
      seen[i] |= changesFace ? 3 : bits[verdicts[i]];
    }
  }
  let count = 0;
  for (let i = 0; i < seen.length; i++) if (seen[i] === 3) count++;
  return count / seen.length;
}

type Doubt = Pick<Score, 'undecidable' | 'coplanar'>;

export const isInDoubt = ({ undecidable }: Pick<Score, 'undecidable'>) => undecidable > NOTABLE_DOUBT;

/** Such as `12.0% undecidable (coplanar faces)`. A cause is named if it makes up a tenth of the share. */
export function formatDoubt({ undecidable, coplanar }: Doubt): string {
  const causes = [
    ...(coplanar >= 0.1 * undecidable ? ['coplanar faces'] : []),
    ...(coplanar <= 0.9 * undecidable ? ['vertex snapping'] : []),
  ];
  return `${formatShare(undecidable)} undecidable (${causes.join(', ')})`;
}

/** Content that covers less of the frame than this has too few pixels for its figures to mean much. */
const MIN_COVERAGE = 0.005;

export const isBarelySeen = (coverage: number) => coverage < MIN_COVERAGE;

/** What a score leaves out. Whatever is left out must never read as “0% wrong”, or pass a limit. */
export interface Scope {
  /** False if no triangle that counts is in the picture, so that there is no figure at all. */
  readonly isCounted: boolean;
  readonly unjudged?: 'points and lines' | 'empty picture';
}

export const UNJUDGED_WORDS = {
  'points and lines': 'points and lines not judged',
  'empty picture': 'nothing to judge',
};

/** A score in a few words, for a label. */
export function formatScore(
  score: Score,
  { isCounted, unjudged }: Scope = { isCounted: true },
  countsContentOnly = false,
): string {
  const omission = unjudged ? [UNJUDGED_WORDS[unjudged]] : [];
  if (!isCounted) return omission[0];
  return [
    `${formatShare(score.wrong)} wrong${unjudged ? ' on faces' : ''}`,
    ...(score.shadowWrong === undefined ? [] : [`${formatShare(score.shadowWrong)} wrongly lit or shaded`]),
    ...(isInDoubt(score) ? [formatDoubt(score)] : []),
    ...(countsContentOnly && isBarelySeen(score.coverage)
      ? [`but it covers only ${formatShare(score.coverage)}`]
      : []),
    ...omission,
  ].join(', ');
}

export const formatJitter = (pixels: number) =>
  `vertices up to ${pixels.toLocaleString('en-US', { maximumSignificantDigits: 2 })} px off`;

/** For a picture whose vertices are out of place. No depth buffer could put any of it right. */
export const asUndecidable = ({ width, height, coverage, isEmpty }: Score): Score => ({
  ...scoreOf(new Uint8Array(width * height).fill(Verdict.undecidable), width, height, { coverage, isEmpty }),
  winners: new Uint8Array(width * height),
  fights: [],
});
