import { isWrong, Verdict } from './types.js';

/** From the best to the worst. A pixel that no picture has been offered for counts as wrong. */
const Standing = { right: 0, undecidable: 1, wrong: 2 } as const;

function standingOf(verdict: number): number {
  if (isWrong(verdict)) return Standing.wrong;
  return verdict === Verdict.right ? Standing.right : Standing.undecidable;
}

/**
 * The picture that a perfect depth buffer shows, put together from real ones. A pixel is taken only from a picture in
 * which the referee has found the nearest triangle there, or else has found that no depth buffer could settle it.
 */
export class TruePixels {
  /** RGBA, rows from the top. */
  readonly colours: Uint8ClampedArray<ArrayBuffer>;
  /** Rows from the bottom, as verdicts are. */
  private readonly standings: Uint8Array;

  /** `unknownColour` is RGBA, and stays wherever every picture is wrong. */
  constructor(
    private readonly width: number,
    private readonly height: number,
    unknownColour: readonly number[],
  ) {
    this.standings = new Uint8Array(width * height).fill(Standing.wrong);
    this.colours = new Uint8ClampedArray(4 * width * height);
    for (let at = 0; at < width * height; at++) this.colours.set(unknownColour, 4 * at);
  }

  /** The share of pixels that every picture so far has wrong. */
  get unknown(): number {
    return this.shareOf(Standing.wrong);
  }

  get undecidable(): number {
    return this.shareOf(Standing.undecidable);
  }

  /** Takes the pixels at which a picture is better than those before. Of its layers' verdicts, the worst counts. */
  offer(colours: Uint8ClampedArray, layers: readonly Uint8Array[]): void {
    const { width, height, standings } = this;
    for (let at = 0; at < standings.length; at++) {
      let standing: number = Standing.right;
      for (const verdicts of layers) standing = Math.max(standing, standingOf(verdicts[at]));
      if (standing >= standings[at]) continue;
      standings[at] = standing;
      const from = 4 * ((height - 1 - Math.floor(at / width)) * width + (at % width));
      for (let i = from; i < from + 4; i++) this.colours[i] = colours[i];
    }
  }

  private shareOf(standing: number): number {
    return (
      this.standings.reduce((count, each) => count + Number(each === standing), 0) / this.standings.length
    );
  }
}
