/** An image as plain data, which can go to a worker. */
export interface MapData {
  readonly data: Uint8Array;
  readonly width: number;
  readonly height: number;
  readonly channels: number;
}

/** An equirectangular image. `u` runs east from the date line and `v` south from the pole, both 0 to 1. */
export class EarthMap {
  constructor(private readonly image: MapData) {}

  /** One channel at many places, interpolated linearly. */
  linear(us: Float64Array, vs: Float64Array, results: Float64Array, channel = 0): Float64Array {
    const { data, width, height, channels } = this.image;
    // Widths are powers of two, so this wraps round the date line.
    const wrap = width - 1;
    for (let at = 0; at < results.length; at++) {
      const x = (us[at] + 1) * width - 0.5;
      const y = Math.min(Math.max(vs[at] * height - 0.5, 0), height - 1);
      const i = x | 0;
      const j = y | 0;
      const left = (i & wrap) * channels + channel;
      const right = ((i + 1) & wrap) * channels + channel;
      const top = j * width * channels;
      const bottom = Math.min(j + 1, height - 1) * width * channels;
      const a = data[top + left] + (data[top + right] - data[top + left]) * (x - i);
      const b = data[bottom + left] + (data[bottom + right] - data[bottom + left]) * (x - i);
      results[at] = a + (b - a) * (y - j);
    }
    return results;
  }

  /** For a map of one channel: a quadratic B-spline, whose slope is continuous, so that lighting shows no pixel grid. */
  smooth(us: Float64Array, vs: Float64Array, results: Float64Array): Float64Array {
    const { data, width, height } = this.image;
    const wrap = width - 1;
    for (let at = 0; at < results.length; at++) {
      const x = (us[at] + 1) * width;
      const y = vs[at] * height;
      const i = x | 0;
      const j = Math.min(y | 0, height - 1);
      const west = 0.5 * (1 + i - x) * (1 + i - x);
      const east = 0.5 * (x - i) * (x - i);
      const north = 0.5 * (1 + j - y) * (1 + j - y);
      const south = 0.5 * (y - j) * (y - j);
      let sum = 0;
      for (let k = -1; k <= 1; k++) {
        const row = Math.min(Math.max(j + k, 0), height - 1) * width;
        const across =
          west * data[row + ((i - 1) & wrap)] +
          (1 - west - east) * data[row + (i & wrap)] +
          east * data[row + ((i + 1) & wrap)];
        sum += across * (k < 0 ? north : k > 0 ? south : 1 - north - south);
      }
      results[at] = sum;
    }
    return results;
  }
}
