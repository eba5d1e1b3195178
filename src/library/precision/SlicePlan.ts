import type { Range } from './curves.js';
import { Intervals } from './Intervals.js';
import { FARTHEST, type Piecewise } from './Piecewise.js';

/** Nearer than this, in metres, reversed float steps by under 0.06 mm and needs no help. */
export const NEAREST_SLICE = 500;
/** A slice has 2²² steps or more, so one this many metres thick steps by 0.12 mm. */
const SLICE_THICKNESS = 500;
/** A subject up to this many slices thick is kept in one: to cut it would cost it early-Z. */
const MAX_UNSPLIT_SLICES = 3;
/** A slice thicker than this share of its distance would be coarser than reversed float. */
const MAX_SLICE_RATIO = 1 / 4;
/** An object thicker than this share of its distance gains little, and gets a slice only if its group stands apart. */
const MAX_OBJECT_RATIO = 1 / 64;
/** 63 slices and the 64 gaps around them make MAX_SEGMENTS. An integer buffer has fewer, since it cuts its gaps up too. */
const MAX_SLICES = { float: 63, integer: 40 };
/** The exponents of a normal float32 below 1, less a few for safety. */
const USABLE_EXPONENTS = 122;
/** In an integer buffer: the most pieces that the gaps are cut into, and an empty one's share against an occupied one's. */
const GAP_PIECES = 40;
const EMPTY_SHARE = 1 / 16;
/** Among more objects than this, groups that stand apart are not looked for: the sort would cost too much. */
const MAX_INTERVALS_TO_SORT = 1024;
/** Moves a number by more than float32 will round it. */
const FLOAT32_EPSILON = 2 ** -23;

/**
 * The curve of the `fitted` strategy.
 *
 * It is reversed float, with a slice inserted around each distant subject. A slice takes one halving of
 * the depth, and so 2²² floats or more, however thin it is. All that lies behind it is halved too, which
 * costs a float nothing. So no slice makes any other distance coarser.
 */
export class SlicePlan {
  /** The result: ascending and disjoint. */
  readonly slices = new Intervals();
  /** All that is in view. */
  private readonly occupied = new Intervals();
  /** The candidates that one slice can hold. They are served first. */
  private readonly subjects = new Intervals();
  /** Objects, and groups of them, that are thin enough to gain from slices. */
  private readonly candidates = new Intervals();
  private near = 0;
  private far = 0;
  private isFloat = true;
  /** Slices are sought from here on. */
  private nearestSliceStart = 0;
  private farthest = 0;
  private hasThickCandidates = false;

  begin({ near, far }: Range, isFloat: boolean): void {
    this.near = this.farthest = Math.fround(near);
    this.far = Math.fround(Math.min(far, FARTHEST));
    this.isFloat = isFloat;
    this.hasThickCandidates = false;
    this.nearestSliceStart = Math.max(isFloat ? NEAREST_SLICE : 0, near * 1.001);
    this.occupied.count = this.subjects.count = this.candidates.count = 0;
  }

  /** Something in view, between two distances. */
  add(near: number, far: number): void {
    if (!(far > this.nearestSliceStart && near < this.far)) return;
    this.occupied.addOrExtendLast(near, far);
    this.addCandidate(near, far, MAX_OBJECT_RATIO);
    if (far > this.farthest) this.farthest = Math.min(far, this.far);
  }

  /** `previous` are the slices of a render whose depth is still in the buffer. They are used again if they cover every candidate. */
  finish(curve: Piecewise, previous?: Intervals): void {
    const { occupied, subjects, candidates, slices } = this;
    if (occupied.count <= MAX_INTERVALS_TO_SORT) occupied.merge();
    // Nothing crosses the ends of a group that stands apart, so a slice around it costs nothing.
    for (let i = 0; i < occupied.count && occupied.count <= MAX_INTERVALS_TO_SORT; i++)
      this.addCandidate(occupied.starts[i], occupied.ends[i], MAX_SLICE_RATIO);
    let isNew = !previous;
    for (let i = 0; previous && i < candidates.count; i++)
      isNew ||= !previous.contains(candidates.starts[i], candidates.ends[i]);
    if (previous && !isNew) slices.copy(previous);
    else {
      for (let i = 0; previous && i < previous.count; i++)
        this.addCandidate(previous.starts[i], previous.ends[i], 1);
      subjects.merge();
      // Ten octaves are kept for whatever lies behind the last thing whose bounds are known.
      const spare = Math.floor(
        USABLE_EXPONENTS - Math.log2(Math.min(1e3 * this.farthest, this.far) / this.near),
      );
      const most = this.isFloat ? Math.max(Math.min(MAX_SLICES.float, spare), 0) : MAX_SLICES.integer;
      this.sliceSubjects(most);
      this.sliceThickCandidates(most);
    }
    if (this.isFloat) this.buildFloatCurve(curve);
    else this.buildIntegerCurve(curve);
  }

  private addCandidate(near: number, far: number, maxRatio: number): void {
    if (far - near > maxRatio * near) return;
    const start = Math.fround(Math.max(near, this.nearestSliceStart) * (1 - FLOAT32_EPSILON));
    const end = Math.min(
      Math.fround(far * (1 + FLOAT32_EPSILON)),
      Math.fround(this.far * (1 - 2 * FLOAT32_EPSILON)),
    );
    if (!(end > start)) return;
    this.candidates.addOrExtendLast(start, end);
    if (far - near <= MAX_UNSPLIT_SLICES * SLICE_THICKNESS) this.subjects.addOrExtendLast(start, end);
    else this.hasThickCandidates = true;
  }

  /** Past its capacity the slices grow thicker, and in the end the nearest subjects, which need them least, go without. */
  private sliceSubjects(most: number): void {
    const { subjects, slices } = this;
    for (let thickness = SLICE_THICKNESS, first = 0; ;) {
      slices.count = 0;
      for (let i = first; i < subjects.count && slices.count <= most; i++) {
        const end = subjects.ends[i];
        const last = slices.count - 1;
        if (
          last >= 0 &&
          end - slices.starts[last] <= Math.min(thickness, MAX_SLICE_RATIO * slices.starts[last])
        ) {
          slices.ends[last] = end;
          continue;
        }
        for (let start = subjects.starts[i]; start < end && slices.count <= most;) {
          // Float32 must be able to tell a slice's ends apart.
          const allowed = Math.min(
            Math.max(MAX_UNSPLIT_SLICES * thickness, 4 * FLOAT32_EPSILON * start),
            MAX_SLICE_RATIO * start,
          );
          slices.add(start, (start = Math.min(Math.fround(start + allowed), end)));
        }
      }
      if (slices.count <= most) return;
      if (thickness < MAX_SLICE_RATIO * this.farthest) thickness *= 2;
      else first += Math.ceil((subjects.count - first) / 8);
    }
  }

  /** Thicker objects get the slices that are left, around those of the subjects; the furthest first. */
  private sliceThickCandidates(most: number): void {
    const { candidates, slices } = this;
    let taken = slices.count - 1;
    // Usually all that is thin enough for a slice is a subject, and has one.
    if (this.hasThickCandidates) candidates.merge();
    for (let i = candidates.count - 1; this.hasThickCandidates && i >= 0; i--) {
      for (let end = candidates.ends[i]; end > candidates.starts[i] && slices.count < most;) {
        while (taken >= 0 && slices.starts[taken] >= end) taken--;
        const floor = Math.max(candidates.starts[i], taken >= 0 ? slices.ends[taken] : 0);
        const start =
          floor >= end ? slices.starts[taken] : Math.max(Math.fround(end / (1 + MAX_SLICE_RATIO)), floor);
        if (floor < end) slices.add(start, end);
        end = start;
      }
    }
    slices.sort();
  }

  private buildFloatCurve(curve: Piecewise): void {
    const { slices } = this;
    curve.start(this.near, 1);
    for (let i = 0; i < slices.count; i++) {
      const reached = curve.distance(curve.segments);
      // However short a gap is, it must lower the depth: the decoder divides by that.
      const across = Math.min(reached / slices.starts[i], 1 - 8 * FLOAT32_EPSILON);
      if (slices.starts[i] > reached) curve.to(slices.starts[i], curve.depth(curve.segments) * across);
      curve.to(slices.ends[i], curve.depth(curve.segments) / 2);
    }
    curve.to(this.far, 0);
  }

  /** Integers have no exponent to spend, so slices and short runs of 1/z share the buffer out. */
  private buildIntegerCurve(curve: Piecewise): void {
    const { slices, occupied } = this;
    const ratio = Math.max((this.far / this.near) ** (1 / GAP_PIECES), 4);
    let total = 0;
    curve.start(this.near, 0);
    for (let i = 0; i <= slices.count; i++) {
      const end = i < slices.count ? slices.starts[i] : this.far;
      for (let start = curve.distance(curve.segments); start < end; start = curve.distance(curve.segments)) {
        const next = 1.01 * ratio * start < end ? ratio * start : end;
        const share =
          Math.min((next / start - 1) / 3, 1) * (occupied.overlaps(start, next) ? 1 : EMPTY_SHARE);
        curve.to(next, (total += Math.max(share, 1 / 256)));
      }
      if (i < slices.count) curve.to(slices.ends[i], ++total);
    }
    total = curve.depth(curve.segments);
    for (let i = 0; i <= curve.segments; i++) curve.knots[2 * i + 1] = 1 - curve.depth(i) / total;
  }
}

/**
 * Fitted precision depends on what is in view, so charts and the probe state a scene: a subject
 * 1 km deep around `distance`, or an eighth of the distance deep where that is less.
 */
export function assumedSubject(distance: number, range: Range): Range {
  const half = Math.min(distance / 16, 500);
  return { near: Math.max(distance - half, range.near), far: Math.min(distance + half, range.far) };
}
