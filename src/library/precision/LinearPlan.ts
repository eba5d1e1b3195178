import type { Range } from './curves.js';
import { Intervals } from './Intervals.js';
import type { Piecewise } from './Piecewise.js';

/** In a float buffer each segment takes an exponent. In an integer one they share the values out, so there are fewer. */
const MAX_SEGMENTS = { float: 100, integer: 16 };
/** Moves a number by more than float32 will round it. */
const FLOAT32_EPSILON = 2 ** -22;

/**
 * The curve of `fitted` for an orthographic camera: linear between knots that lie at the ends of the objects in view.
 * Every segment has as many steps as any other, so empty space, however deep, costs only one of them.
 */
export class LinearPlan {
  private readonly objects = new Intervals();
  private ends = new Float32Array(0);

  begin(): void {
    this.objects.count = 0;
  }

  add(near: number, far: number): void {
    this.objects.add(near - FLOAT32_EPSILON * Math.abs(near), far + FLOAT32_EPSILON * Math.abs(far));
  }

  /** Neighbours share a segment while that is no longer than `length`, or than what it takes for all to fit. */
  finish(curve: Piecewise, range: Range, length: number, isFloat: boolean): void {
    const most = isFloat ? MAX_SEGMENTS.float : MAX_SEGMENTS.integer;
    const ends = this.sortedEnds();
    while (!placeKnots(curve, range, ends, length, most)) length *= 2;
    const { segments, knots } = curve;
    for (let i = 1; i <= segments; i++) knots[2 * i + 1] = isFloat ? 2 ** (i - segments) : i / segments;
  }

  private sortedEnds(): Float32Array {
    const { starts, ends, count } = this.objects;
    if (this.ends.length < 2 * count) this.ends = new Float32Array(2 * starts.length);
    this.ends.set(starts.subarray(0, count));
    this.ends.set(ends.subarray(0, count), count);
    return this.ends.subarray(0, 2 * count).sort();
  }
}

/** Returns false if that takes more than `most` segments. */
function placeKnots(
  curve: Piecewise,
  { near, far }: Range,
  ends: Float32Array,
  length: number,
  most: number,
): boolean {
  const last = Math.fround(far);
  curve.start(near, 0);
  for (let i = 0; i < ends.length; i++) {
    const reached = curve.distance(curve.segments);
    const next = Math.min(ends[i + 1] ?? last, last);
    if (!(ends[i] > reached && ends[i] < last) || next - reached <= length) continue;
    if (curve.to(ends[i], 0).segments === most) return false;
  }
  curve.to(far, 0);
  return true;
}
