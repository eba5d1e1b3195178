const single = new Float64Array(3);

/** An equirectangular image. `u` runs east from the date line and `v` south from the pole, both 0 to 1. */
export class EarthMap {
  constructor(
    readonly data: Uint8Array,
    readonly width: number,
    readonly height: number,
    readonly channels = 1,
  ) {}

  /** The same value everywhere: what stands in for an image that did not load. */
  static plain(...values: number[]): EarthMap {
    return new EarthMap(Uint8Array.from(values), 1, 1, values.length);
  }

  static async load(url: string, channels: 1 | 3): Promise<EarthMap> {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    const bitmap = await createImageBitmap(await response.blob(), { colorSpaceConversion: 'none' });
    const { width, height } = bitmap;
    const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
    if (!context) throw new Error('no 2D canvas');
    context.drawImage(bitmap, 0, 0);
    bitmap.close();
    const rgba = context.getImageData(0, 0, width, height).data;
    const data = new Uint8Array(width * height * channels);
    for (let c = 0; c < channels; c++) {
      for (let from = c, to = c; to < data.length; from += 4, to += channels) data[to] = rgba[from];
    }
    return new EarthMap(data, width, height, channels);
  }

  linear(u: number, v: number): number {
    this.colour(u, v, single);
    return single[0];
  }

  /** Every channel, interpolated linearly. */
  colour(u: number, v: number, result: Float64Array): void {
    const { data, width, height, channels } = this;
    const x = (u + 1) * width - 0.5;
    const y = Math.min(Math.max(v * height - 0.5, 0), height - 1);
    const i = x | 0;
    const j = y | 0;
    const left = (i % width) * channels;
    const right = ((i + 1) % width) * channels;
    let top = j * width * channels;
    let bottom = Math.min(j + 1, height - 1) * width * channels;
    for (let channel = 0; channel < channels; channel++, top++, bottom++) {
      const a = data[top + left] + (data[top + right] - data[top + left]) * (x - i);
      const b = data[bottom + left] + (data[bottom + right] - data[bottom + left]) * (x - i);
      result[channel] = a + (b - a) * (y - j);
    }
  }

  /** A quadratic B-spline, whose slope is continuous, so that lighting shows no pixel grid. */
  smooth(u: number, v: number): number {
    const { data, width, height } = this;
    const x = (u + 1) * width;
    const y = v * height;
    const i = x | 0;
    const j = Math.min(y | 0, height - 1);
    const west = 0.5 * (1 + i - x) ** 2;
    const east = 0.5 * (x - i) ** 2;
    const left = (i - 1) % width;
    const centre = i % width;
    const right = (i + 1) % width;
    const north = 0.5 * (1 + j - y) ** 2;
    const south = 0.5 * (y - j) ** 2;
    let sum = 0;
    for (let k = -1; k <= 1; k++) {
      const row = Math.min(Math.max(j + k, 0), height - 1) * width;
      const across =
        west * data[row + left] + (1 - west - east) * data[row + centre] + east * data[row + right];
      sum += across * (k < 0 ? north : k > 0 ? south : 1 - north - south);
    }
    return sum;
  }

  /** For each pixel, the range of values among its neighbours. */
  localRange(): EarthMap {
    const { data, width, height } = this;
    const range = new Uint8Array(data.length);
    for (let at = width + 1; at < data.length - width - 1; at++) {
      const a = data[at - width - 1];
      const b = data[at - width + 1];
      const c = data[at + width - 1];
      const d = data[at + width + 1];
      range[at] = Math.max(a, b, c, d, data[at]) - Math.min(a, b, c, d, data[at]);
    }
    return new EarthMap(range, width, height);
  }
}
