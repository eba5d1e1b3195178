import { mix } from '../../../common/maths.js';

/** In metres. The maps of heights, ranges and depths hold the square root of a share of this. */
export const FULL_SCALE = 7000;
export const METRES_PER_CEILING_LEVEL = 40;

export const metresOf = (level: number) => FULL_SCALE * (level / 255) ** 2;

/** An image as plain data, which can go to a worker. */
export interface MapData {
  readonly data: Uint8Array;
  readonly width: number;
  readonly height: number;
  readonly channels: number;
}

/**
 * A map of the Earth that is nearly all 0, from a list of its other pixels. Each is 32 bits: the pixel's number, and then
 * its value in the lowest 8. The list is cheap to copy to a worker, and memory that stays 0 costs nothing.
 */
export function fromSparse({ data, width, height }: MapData): MapData {
  const pixels = new Uint8Array(width * height);
  const entries = new Uint32Array(data.buffer, data.byteOffset, data.length >> 2);
  for (let k = 0; k < entries.length; k++) pixels[entries[k] >>> 8] = entries[k] & 255;
  return { data: pixels, width, height, channels: 1 };
}

/** The next mipmap of a grey image. */
export function halved({ data, width, height }: MapData): MapData {
  const result = { width: Math.ceil(width / 2), height: Math.ceil(height / 2), channels: 1 };
  const means = new Uint8Array(result.width * result.height).fill(data[0]);
  for (let j = 0, out = 0; j < height - 1; j += 2) {
    for (let at = j * width; at < (j + 1) * width; at += 2)
      means[out++] = (data[at] + data[at + 1] + data[at + width] + data[at + width + 1] + 2) >> 2;
  }
  return { ...result, data: means };
}

/** An equirectangular image. `u` runs east from the date line and `v` south from the pole, both 0 to 1. */
export class EarthMap {
  /** The greatest row that may be asked for. Past the image's own last row, they begin again. */
  private readonly lastRow: number;

  constructor(
    private readonly image: MapData,
    { wrapsRows = false } = {},
  ) {
    this.lastRow = wrapsRows ? 2 ** 30 : image.height - 1;
  }

  /** One channel at many places, interpolated linearly. */
  linear(us: Float64Array, vs: Float64Array, results: Float64Array, channel = 0): Float64Array {
    const { data, width, height, channels } = this.image;
    // Sides are powers of two, so this wraps round the date line.
    const wrap = width - 1;
    const { lastRow } = this;
    for (let at = 0; at < results.length; at++) {
      const x = (us[at] + 1) * width - 0.5;
      const y = Math.min(Math.max(vs[at] * height - 0.5, 0), lastRow);
      const i = x | 0;
      const j = y | 0;
      const left = (i & wrap) * channels + channel;
      const right = ((i + 1) & wrap) * channels + channel;
      const top = (j & (height - 1)) * width * channels;
      const bottom = (Math.min(j + 1, lastRow) & (height - 1)) * width * channels;
      const a = data[top + left] + (data[top + right] - data[top + left]) * (x - i);
      const b = data[bottom + left] + (data[bottom + right] - data[bottom + left]) * (x - i);
      results[at] = a + (b - a) * (y - j);
    }
    return results;
  }

  /** The first three channels at once. */
  colours(
    us: Float64Array,
    vs: Float64Array,
    reds: Float64Array,
    greens: Float64Array,
    blues: Float64Array,
  ): void {
    const { data, width, height, channels } = this.image;
    const wrap = width - 1;
    for (let at = 0; at < us.length; at++) {
      const x = (us[at] + 1) * width - 0.5;
      const y = Math.min(Math.max(vs[at] * height - 0.5, 0), height - 1);
      const s = x - (x | 0);
      const t = y - (y | 0);
      const top = (y | 0) * width;
      const bottom = Math.min((y | 0) + 1, height - 1) * width;
      const a = (top + (x & wrap)) * channels;
      const b = (top + ((x + 1) & wrap)) * channels;
      const c = (bottom + (x & wrap)) * channels;
      const d = (bottom + ((x + 1) & wrap)) * channels;
      reds[at] = mix(mix(data[a], data[b], s), mix(data[c], data[d], s), t);
      greens[at] = mix(mix(data[a + 1], data[b + 1], s), mix(data[c + 1], data[d + 1], s), t);
      blues[at] = mix(mix(data[a + 2], data[b + 2], s), mix(data[c + 2], data[d + 2], s), t);
    }
  }

  /**
   * For a map of one channel: a quadratic B-spline, whose slope is continuous, so that lighting shows no pixel grid.
   * `perU` and `perV` get that slope.
   */
  smooth(
    us: Float64Array,
    vs: Float64Array,
    results: Float64Array,
    perU: Float64Array,
    perV: Float64Array,
  ): void {
    const { data, width, height } = this.image;
    const wrap = width - 1;
    const { lastRow } = this;
    for (let at = 0; at < results.length; at++) {
      const x = (us[at] + 1) * width;
      const y = vs[at] * height;
      const i = x | 0;
      const j = Math.min(y | 0, lastRow);
      const s = x - i;
      const t = y - j;
      let sum = 0;
      let eastward = 0;
      let southward = 0;
      for (let k = -1; k <= 1; k++) {
        const row = (Math.min(Math.max(j + k, 0), lastRow) & (height - 1)) * width;
        const middle = data[row + (i & wrap)];
        const west = data[row + ((i - 1) & wrap)] - middle;
        const east = data[row + ((i + 1) & wrap)] - middle;
        const across = middle + 0.5 * (west * (1 - s) * (1 - s) + east * s * s);
        const weight = k < 0 ? 0.5 * (1 - t) * (1 - t) : k > 0 ? 0.5 * t * t : 0.5 + t - t * t;
        sum += across * weight;
        eastward += (east * s - west * (1 - s)) * weight;
        southward += across * (k < 0 ? t - 1 : k > 0 ? t : 1 - 2 * t);
      }
      results[at] = sum;
      perU[at] = eastward * width;
      perV[at] = southward * height;
    }
  }
}
