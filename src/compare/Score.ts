import { isWrong, Verdict } from './truth/types.js';

/** One strategy's picture, judged. Shares are of all pixels. */
export interface Score {
  /** A Verdict for each pixel, rows from the bottom. */
  readonly verdicts: Uint8Array;
  readonly width: number;
  readonly height: number;
  readonly wrong: number;
  /** The part of `wrong` where the true surface was not drawn at all. */
  readonly missing: number;
  readonly undecidable: number;
  /** The part of `undecidable` where two faces lie in one plane. */
  readonly coplanar: number;
}

export function scoreOf(verdicts: Uint8Array, width: number, height: number): Score {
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
  };
}

/** The share of pixels that are right in one of these frames and wrong in another. */
export function flickerOf(frames: readonly Uint8Array[]): number {
  let count = 0;
  for (let i = 0; i < frames[0].length; i++) {
    if (frames.some((frame) => isWrong(frame[i])) && frames.some((frame) => frame[i] === Verdict.right))
      count++;
  }
  return count / frames[0].length;
}

/** A share as a percentage with two significant digits, or more when it is large. */
export function formatShare(share: number): string {
  const percent = 100 * share;
  return `${percent === 0 ? 0 : percent >= 1 ? percent.toFixed(1) : Number(percent.toPrecision(2))}%`;
}
