import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import jpeg from 'jpeg-js';
import { bakedFolder } from '../../scripts/sources.js';
import { CityLayout } from '../../src/app/world/city/CityLayout.ts';
import { Relief, RELIEF_MAPS } from '../../src/app/world/planet/Relief.ts';

/** A map as src/app/world/maps.ts loads it. */
export function mapOf(name) {
  if (name === 'preview')
    return { ...jpeg.decode(readFileSync('assets/land-preview.jpg'), { useTArray: true }), channels: 4 };
  const bytes = new Uint8Array(inflateSync(readFileSync(join(bakedFolder, `${name}.bin`))));
  const [width, height, channels] = new Uint32Array(bytes.buffer, 0, 3);
  return { data: bytes.subarray(12), width, height, channels };
}

export const loadRelief = () =>
  new Relief(Object.fromEntries(RELIEF_MAPS.map((name) => [name, mapOf(name)])), new CityLayout());
