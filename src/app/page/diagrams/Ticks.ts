import type { Codes } from './codes.js';
import type { Curve, Range } from '../../../library/lean.js';

/** Which of two surfaces a depth test lets through, when the back one is drawn last and a tie passes, as in three.js. */
export type Winner = 'front' | 'back' | 'neither';

/** A depth buffer's values as tick marks along the line of sight. */
export class Ticks {
  constructor(
    readonly curve: Curve,
    readonly codes: Codes,
  ) {}

  isInRange(distance: number): boolean {
    return distance >= this.curve.near && distance <= this.curve.far;
  }

  /** The code that a surface is stored as. */
  codeAt(distance: number): number {
    return this.codes.codeOf(this.depthAt(distance));
  }

  distanceOf(code: number): number {
    return this.curve.decode(this.codes.depthOf(code));
  }

  /** The distances that round to a code. */
  spanOf(code: number): Range {
    const { codes, curve } = this;
    const [a, b] = [Math.max(code - 1, 0), Math.min(code + 1, codes.last)].map((neighbour) =>
      curve.decode((codes.depthOf(code) + codes.depthOf(neighbour)) / 2),
    );
    return { near: Math.min(a, b), far: Math.max(a, b) };
  }

  /** How many ticks fall between two distances. */
  countBetween(a: number, b: number): number {
    return Math.abs(this.firstCodeAbove(b) - this.firstCodeAbove(a));
  }

  /** The distances of the ticks in a range. Where they crowd, there is one for each of so many equal parts of it. */
  within({ near, far }: Range, parts: number): number[] {
    const distances: number[] = [];
    let previous = this.firstCodeAbove(near);
    for (let i = 1; i <= parts; i++) {
      const code = this.firstCodeAbove(near + ((far - near) * i) / parts);
      if (code !== previous) distances.push(this.distanceOf(Math.min(code, previous)));
      previous = code;
    }
    return distances;
  }

  winnerOf(front: number, back: number): Winner {
    if (!this.isInRange(front)) return this.isInRange(back) ? 'back' : 'neither';
    return this.isInRange(back) && this.codeAt(front) === this.codeAt(back) ? 'back' : 'front';
  }

  private depthAt(distance: number): number {
    const { near, far } = this.curve;
    return this.curve.encode(Math.min(Math.max(distance, near), far));
  }

  private firstCodeAbove(distance: number): number {
    const depth = this.depthAt(distance);
    const code = this.codes.codeOf(depth);
    return this.codes.depthOf(code) > depth ? code : code + 1;
  }
}
