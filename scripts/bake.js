// Works out at build time what every visit would otherwise: images as raw pixels, and what is derived from them.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import jpeg from 'jpeg-js';
import { PNG } from 'pngjs';
import { grainPattern, rockPattern } from './detailPatterns.js';
import { bakedFolder, root } from './sources.js';

/** A grey image of assets/. */
function read(name) {
  const bytes = readFileSync(join(root, 'assets', name));
  const { width, height, data: rgba } = name.endsWith('.png') ? PNG.sync.read(bytes) : jpeg.decode(bytes);
  const data = new Uint8Array(width * height);
  for (let pixel = 0; pixel < data.length; pixel++) data[pixel] = rgba[4 * pixel];
  return { data, width, height, channels: 1 };
}

/** For each pixel, the range of values among its neighbours. */
function localRange({ data, width, height }) {
  const range = new Uint8Array(data.length);
  for (let at = width + 1; at < data.length - width - 1; at++) {
    const around = [
      data[at],
      data[at - width - 1],
      data[at - width + 1],
      data[at + width - 1],
      data[at + width + 1],
    ];
    range[at] = Math.max(...around) - Math.min(...around);
  }
  return { data: range, width, height, channels: 1 };
}

const heights = read('heights.png');
const maps = {
  heights,
  ranges: localRange(heights),
  coasts: read('coast.png'),
  lights: read('lights.jpg'),
  grain: grainPattern(),
  rocks: rockPattern(),
};

mkdirSync(bakedFolder, { recursive: true });
for (const [name, { data, width, height, channels }] of Object.entries(maps)) {
  // src/world/maps.ts reads this.
  const header = new Uint8Array(Uint32Array.of(width, height, channels).buffer);
  writeFileSync(join(bakedFolder, `${name}.bin`), deflateSync(Buffer.concat([header, data])));
}
