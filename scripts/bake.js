// Works out at build time what every visit would otherwise: images as raw pixels, patterns, and the table of the air.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { bakedFolder, hashOf } from './sources.js';

/** Baking takes far longer than the rest of a build, so it is skipped unless one of these has changed. */
const INPUTS = [
  'assets',
  'scripts/bake',
  'src/common/maths.ts',
  'src/app/world/sky/air.ts',
  'src/app/world/planet/EarthMap.ts',
  'src/app/world/planet/PlantMesh.ts',
  'src/app/world/planet/species.ts',
];

const [stamp, hash] = [join(bakedFolder, 'inputs.txt'), hashOf(INPUTS)];
if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== hash) {
  const { airTable } = await import('./bake/airTable.js');
  const { earthMaps } = await import('./bake/earth.js');
  const { foliageAtlas } = await import('./bake/foliage.js');
  const {
    billowPattern,
    canopyPattern,
    detailPattern,
    grainPattern,
    gravelPattern,
    puffPattern,
    rockPattern,
  } = await import('./bake/patterns.js');
  const maps = {
    ...earthMaps(),
    air: airTable(),
    grain: grainPattern(),
    details: detailPattern(),
    rock: rockPattern(),
    gravel: gravelPattern(),
    canopy: canopyPattern(),
    puffs: puffPattern(),
    billows: billowPattern(),
    foliage: foliageAtlas(),
  };
  mkdirSync(bakedFolder, { recursive: true });
  for (const [name, { data, width, height, channels }] of Object.entries(maps)) {
    // src/app/world/maps.ts reads this.
    const header = new Uint8Array(Uint32Array.of(width, height, channels).buffer);
    writeFileSync(join(bakedFolder, `${name}.bin`), deflateSync(Buffer.concat([header, data])));
  }
  writeFileSync(stamp, hash);
}
