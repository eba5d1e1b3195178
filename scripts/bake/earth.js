// The maps of assets/ as raw pixels, and what is derived from them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import jpeg from 'jpeg-js';
import { PNG } from 'pngjs';
import { loadSource } from '../loadSource.js';
import { root } from '../sources.js';
import { smoothstep } from './fields.js';

const { FULL_SCALE, METRES_PER_CEILING_LEVEL } = await loadSource('app/world/planet/EarthMap.ts');

/** The base of cumulus over a plain, in metres. */
const LOWEST_CLOUD = 2100;

/** One channel of an image of assets/. */
export function read(name, channel = 0) {
  const bytes = readFileSync(join(root, 'assets', name));
  const { width, height, data: rgba } = name.endsWith('.png') ? PNG.sync.read(bytes) : jpeg.decode(bytes);
  const data = new Uint8Array(width * height);
  for (let pixel = 0; pixel < data.length; pixel++) data[pixel] = rgba[4 * pixel + channel];
  return { data, width, height, channels: 1 };
}

/** A map that is `factor` times smaller. `sumUp` gets the least, greatest and mean value within `margin` of each pixel, and its latitude. */
function reduced({ data, width, height }, factor, margin, sumUp) {
  const result = { width: width / factor, height: height / factor, channels: 1 };
  const values = new Uint8ClampedArray(result.width * result.height);
  for (let at = 0; at < values.length; at++) {
    const [left, top] = [factor * (at % result.width), factor * Math.floor(at / result.width)];
    let [least, most, sum] = [255, 0, 0];
    for (let y = top - margin; y < top + factor + margin; y++) {
      const row = width * Math.min(Math.max(y, 0), height - 1);
      for (let x = left - margin; x < left + factor + margin; x++) {
        const value = data[row + (x & (width - 1))];
        least = Math.min(least, value);
        most = Math.max(most, value);
        sum += value;
      }
    }
    values[at] = sumUp(least, most, sum / (factor + 2 * margin) ** 2, 90 - (180 * top) / height);
  }
  return { ...result, data: new Uint8Array(values.buffer) };
}

/** See `fromSparse` in EarthMap.ts. `background` is taken off every pixel. */
function sparse({ data, width, height }, background) {
  const entries = [];
  data.forEach((value, at) => value > background && entries.push(256 * at + value - background));
  return { data: new Uint8Array(Uint32Array.from(entries).buffer), width, height, channels: 1 };
}

const metresOf = (level) => FULL_SCALE * (level / 255) ** 2;
const levelOf = (metres) => 255 * Math.sqrt(metres / FULL_SCALE);

/** The range of heights within about 30 km. A high, even slope near a pole is an ice sheet, which has no valleys. */
function rangeOf(least, most, mean, latitude) {
  const range = metresOf(most) - metresOf(least);
  const isIce = smoothstep(58, 61, Math.abs(latitude)) * smoothstep(0.7, 0.35, range / (metresOf(least) + 1));
  return levelOf(range * (1 - isIce * smoothstep(700, 1200, metresOf(mean))));
}

/** Natural Earth's outlines lack Lake Tanganyika. In the tropics the land image shows it, as its only black. */
function lakeMap() {
  const [lakes, green] = [read('lakes.png'), read('land.jpg', 1)];
  const tropics = [0.45, 0.56].map((share) => Math.round(share * lakes.height) * lakes.width);
  for (let at = tropics[0]; at < tropics[1]; at++)
    lakes.data[at] = Math.max(lakes.data[at], 146 - 1.8 * green.data[at]);
  return lakes;
}

export function earthMaps() {
  const [heights, depths] = [read('heights.png'), read('depths.jpg')];
  // All of the last row meets at the South Pole, which must have one height.
  heights.data.fill(heights.data.at(-1), -heights.width);
  const peaks = reduced(heights, 8, 6, (least, most) => {
    // Invented peaks stand above the map's, by some of the range around them.
    const peak = metresOf(most) + 0.45 * (metresOf(most) - metresOf(least));
    return Math.max(LOWEST_CLOUD + 0.3 * peak, 1100 + peak) / METRES_PER_CEILING_LEVEL;
  });
  return {
    heights,
    ranges: reduced(heights, 4, 1, rangeOf),
    coasts: read('coast.png'),
    lakes: sparse(lakeMap(), 96),
    rivers: sparse(read('rivers.png'), 0),
    // Only shallows show in the sea's colour. In coarse steps, the deeps compress to little.
    depths: {
      ...depths,
      data: depths.data.map((level) => (level < 64 ? level : Math.min(16 * Math.round(level / 16), 128))),
    },
    valleys: read('valleys.png'),
    streams: read('streams.png'),
    lights: read('lights.jpg'),
    // The height of the clouds' base, which clears the mountains.
    ceilings: reduced(peaks, 1, 1, (least, most, mean) => mean),
  };
}
