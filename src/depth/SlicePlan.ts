import { MAX_SLICES } from '../precision/slices.js';
import type { Extent } from './Extent.js';
import type { Frame } from './Strategy.js';

/** The aim is a step of 1/64 of a pixel's footprint, well below what vertex snapping does to depth. */
const STEPS_PER_PIXEL = 64;
/**
 * The share of a slice by which the one before it runs on. Float32 misplaces a far clip by about
 * 1e-7 × triangle size / near, so this covers triangles a million times the near distance.
 */
const OVERLAP = 0.12;
/** Separate stretches kept apart; the remaining slices go to subdividing them. */
const MAX_STRETCHES = 6;

/** A union of intervals: ascending and disjoint, as start, end, start, end… in a buffer that is reused. */
class Stretches {
  edges = new Float64Array(64);
  count = 0;

  add(start: number, end: number): void {
    let first = 0;
    while (first < this.count && this.edges[2 * first + 1] < start) first++;
    let last = first;
    while (last < this.count && this.edges[2 * last] <= end) last++;
    if (last > first) {
      this.replace(
        first,
        last,
        Math.min(start, this.edges[2 * first]),
        Math.max(end, this.edges[2 * last - 1]),
      );
    } else this.replace(first, last, start, end);
  }

  /** Puts one interval in the place of those from `first` up to `last`. */
  replace(first: number, last: number, start: number, end: number): void {
    if (2 * this.count + 2 > this.edges.length) {
      const larger = new Float64Array(2 * this.edges.length);
      larger.set(this.edges);
      this.edges = larger;
    }
    if (last !== first + 1) this.edges.copyWithin(2 * first + 2, 2 * last, 2 * this.count);
    this.edges[2 * first] = start;
    this.edges[2 * first + 1] = end;
    this.count += first + 1 - last;
  }

  push(start: number, end: number): void {
    if (end > start) this.replace(this.count, this.count, start, end);
  }
}

/**
 * Chooses the slices of the `fitted` strategy.
 *
 * A 1/z slice has a worst relative step of its spread, far/near − 1, over its number of steps. So the
 * plan skips empty space, keeps thin subjects apart from objects that span the view, and then divides
 * the widest stretches evenly until the step is small enough or the slices run out.
 */
export class SlicePlan {
  count = 0;
  readonly near = new Float64Array(MAX_SLICES);
  readonly far = new Float64Array(MAX_SLICES);
  /** `far`, plus the overlap with the next slice. */
  readonly reach = new Float64Array(MAX_SLICES);

  private readonly occupied = new Stretches();
  private readonly subjects = new Stretches();
  private readonly parts = new Stretches();
  private readonly pieces = new Uint8Array(MAX_SLICES);
  private cameraNear = 0;
  private cameraFar = 0;
  /** The spread that meets the aim if one slice has the whole buffer. */
  private budget = 0;

  fit(frame: Pick<Frame, 'near' | 'far' | 'pixelAngle' | 'steps' | 'eachVisible'>): void {
    this.cameraNear = frame.near;
    this.cameraFar = frame.far;
    this.budget = (frame.pixelAngle / STEPS_PER_PIXEL) * frame.steps;
    this.occupied.count = this.subjects.count = this.parts.count = 0;
    frame.eachVisible(this.add);
    if (this.occupied.count === 0) this.occupied.push(frame.near, frame.far);
    this.separateSubjects();
    this.mergeParts();
    this.divideParts();
  }

  private readonly add = ({ near, far, radius, certain }: Readonly<Extent>): void => {
    if (!certain) this.occupied.add(this.cameraNear, this.cameraFar);
    // Float32 vertices are only good to 1e-7 of the object's size: a tighter fit would resolve noise.
    const margin = Math.min(radius / 4, Math.abs(near) / 20) + Math.abs(far) * 1e-12;
    const start = Math.max(near - margin, this.cameraNear);
    const end = Math.min(far + margin, this.cameraFar);
    if (!(end > start)) return;
    this.occupied.add(start, end);
    if (end / start - 1 <= this.budget / MAX_SLICES) this.subjects.add(start, end);
  };

  private separateSubjects(): void {
    const { occupied, subjects, parts } = this;
    for (let i = 0, s = 0; i < occupied.count; i++) {
      let start = occupied.edges[2 * i];
      const end = occupied.edges[2 * i + 1];
      for (; s < subjects.count && subjects.edges[2 * s] < end; s++) {
        parts.push(start, subjects.edges[2 * s]);
        start = subjects.edges[2 * s + 1];
        parts.push(subjects.edges[2 * s], start);
      }
      parts.push(start, end);
    }
  }

  private spread(first: number, last: number): number {
    return this.parts.edges[2 * last + 1] / this.parts.edges[2 * first] - 1;
  }

  private mergeParts(): void {
    const { parts } = this;
    const fine = this.budget / MAX_SLICES;
    // Through a lens this wide, even slices over everything meet the aim, with the fewest boundaries.
    const evenSuffices = (this.spread(0, parts.count - 1) + 1) ** (1 / MAX_SLICES) - 1 <= fine;
    while (parts.count > 1) {
      let best = 0;
      let least = Infinity;
      for (let i = 0; i + 1 < parts.count; i++) {
        const touching = parts.edges[2 * i + 1] === parts.edges[2 * i + 2];
        const finest = Math.min(this.spread(i, i), this.spread(i + 1, i + 1));
        const loss = touching && evenSuffices ? 0 : this.spread(i, i + 1) / Math.max(finest, fine);
        if (loss < least) {
          least = loss;
          best = i;
        }
      }
      if (least > 0 && parts.count <= MAX_STRETCHES) break;
      parts.replace(best, best + 2, parts.edges[2 * best], parts.edges[2 * best + 3]);
    }
  }

  private divideParts(): void {
    const { parts, pieces, near, far, reach } = this;
    pieces.fill(1);
    for (let total = parts.count; total < MAX_SLICES; total++) {
      let widest = 0;
      let most = 0;
      for (let i = 0; i < parts.count; i++) {
        const spread = (this.spread(i, i) + 1) ** (1 / pieces[i]) - 1;
        if (spread > most) {
          most = spread;
          widest = i;
        }
      }
      // Below a spread of 1, halving a slice gains no more than sharing the buffer loses.
      if (most * total <= this.budget || most < 1) break;
      pieces[widest]++;
    }
    this.count = 0;
    for (let i = 0; i < parts.count; i++) {
      const ratio = (this.spread(i, i) + 1) ** (1 / pieces[i]);
      for (let piece = 0; piece < pieces[i]; piece++, this.count++) {
        near[this.count] = piece === 0 ? parts.edges[2 * i] : far[this.count - 1];
        far[this.count] = piece + 1 === pieces[i] ? parts.edges[2 * i + 1] : near[this.count] * ratio;
      }
    }
    for (let i = 0; i < this.count; i++) {
      const touching = i + 1 < this.count && near[i + 1] === far[i];
      reach[i] = far[i] + (touching ? OVERLAP * Math.min(far[i] - near[i], far[i + 1] - near[i + 1]) : 0);
    }
  }
}
