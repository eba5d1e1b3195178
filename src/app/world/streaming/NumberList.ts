/** A list of numbers that grows, in a typed array. Pushing to a plain array takes several times as long, most of it in garbage. */
export class NumberList {
  length = 0;
  private values = new Float32Array(1024);

  /** Adds so many of the four. */
  push(count: number, a: number, b = 0, c = 0, d = 0): void {
    if (this.length + 4 > this.values.length) {
      const larger = new Float32Array(4 * this.values.length);
      larger.set(this.values);
      this.values = larger;
    }
    const { values, length } = this;
    values[length] = a;
    values[length + 1] = b;
    values[length + 2] = c;
    values[length + 3] = d;
    this.length += count;
  }

  /** It is valid until the next push. */
  get view(): Float32Array {
    return this.values.subarray(0, this.length);
  }
}
