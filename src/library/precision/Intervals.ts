/** A list of intervals, in buffers that are used again on every frame. */
export class Intervals {
  starts = new Float64Array(64);
  ends = new Float64Array(64);
  count = 0;

  add(start: number, end: number): void {
    if (!(end > start)) return;
    if (this.count === this.starts.length) {
      const [starts, ends] = [this.starts, this.ends];
      (this.starts = new Float64Array(2 * this.count)).set(starts);
      (this.ends = new Float64Array(2 * this.count)).set(ends);
    }
    this.starts[this.count] = start;
    this.ends[this.count++] = end;
  }

  /** Like `add`, for a list that will be merged. One object's parts tend to come together, so this keeps the list short. */
  addOrExtendLast(start: number, end: number): void {
    const last = this.count - 1;
    if (last < 0 || start > this.ends[last] || end < this.starts[last]) return this.add(start, end);
    if (start < this.starts[last]) this.starts[last] = start;
    if (end > this.ends[last]) this.ends[last] = end;
  }

  /** For intervals that do not overlap, or are about to be merged: starts and ends are then sorted apart. */
  sort(): void {
    this.starts.subarray(0, this.count).sort();
    this.ends.subarray(0, this.count).sort();
  }

  /** Sorts them, and makes one of any that overlap. */
  merge(): void {
    const { starts, ends, count } = this;
    if (count < 2) return;
    this.sort();
    this.count = 1;
    for (let i = 1; i < count; i++) {
      if (starts[i] > ends[this.count - 1]) starts[this.count++] = starts[i];
      ends[this.count - 1] = ends[i];
    }
  }

  overlaps(start: number, end: number): boolean {
    for (let i = 0; i < this.count; i++) if (this.starts[i] < end && this.ends[i] > start) return true;
    return false;
  }

  contains(start: number, end: number): boolean {
    for (let i = 0; i < this.count; i++) if (this.starts[i] <= start && this.ends[i] >= end) return true;
    return false;
  }

  copy(other: Intervals): void {
    this.count = 0;
    for (let i = 0; i < other.count; i++) this.add(other.starts[i], other.ends[i]);
  }
}
