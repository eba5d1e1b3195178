import { getOrAdd } from '../../../common/getOrAdd.js';
import type { Clearing } from '../planet/Clearing.js';
import type { Relief } from '../planet/Relief.js';
import type { Quality } from '../Quality.js';
import type { TextureData } from '../streaming/parts.js';
import { addBlock } from './addBlock.js';
import { CityBuilder } from './CityBuilder.js';
import { BLOCK } from './CityLayout.js';
import { Detail, finestAt } from './detail.js';
import { HeightRaster } from './HeightRaster.js';
import { promenade } from './landmarks.js';
import { inset, middleOf, type Corner, type Outline } from './outlines.js';
import { planBlock, volumesOf } from './planBlock.js';
import { sampleGround } from './sampleGround.js';
import { HEIGHT_STEPS, NEAR_BLOCKS, nearArea, shadowAxes, WHOLE_CITY } from './shadowViews.js';

/*
 * The city's shadow maps are drawn here, in a worker, and hold heights. So they are the same under every depth strategy,
 * and add no fights of their own to the comparison.
 */

/** In texels. */
const SIZES = { low: 1024, high: 2048 };
const CLOSENESS_SIZE = 512;
/** In metres. A building's volume is taken to be smaller by this, which is more than its windows are recessed. */
const SKIN = 0.4;
/** In metres. A wall hides no more of the sky from its foot for being taller than this. */
const ENCLOSING = 3;

/** The hills are sampled so coarsely, and are then sunk by so many metres, or they would shade the houses on them. */
const HILLS = { side: 64, spacing: 220, sunk: 30 };

interface Prism {
  readonly outline: Outline;
  readonly top: number;
}

/** What casts shadows from afar: the buildings' volumes, and the hills as x, y and z. */
interface Casters {
  readonly prisms: Prism[];
  readonly hills: Float64Array[];
}

/** A clearing changes the hills, so there are casters for each, and for the relief with none. */
const knownCasters = new WeakMap<Clearing | Relief, Casters>();

function findCasters(relief: Relief): Casters {
  const prisms: Prism[] = [];
  const reach = Math.ceil(WHOLE_CITY.radius / BLOCK);
  for (let j = 0; j < 1.4 * reach; j++) {
    for (let i = -reach; i < reach; i++) {
      for (const building of planBlock(relief.city, i, j)?.buildings ?? [])
        for (const { outline, to } of volumesOf(building))
          prisms.push({ outline: inset(outline, SKIN), top: to * building.storeyHeight - SKIN });
    }
  }
  const along = (k: number, axis: number) => WHOLE_CITY.middle[axis] + HILLS.spacing * (k - HILLS.side / 2);
  const { east, north, height, street } = sampleGround(relief, HILLS.side, HILLS.spacing, (i, j) => [
    along(i, 0),
    along(j, 1),
  ]);
  return {
    prisms,
    hills: [east.slice(), north.slice(), height.map((metres, at) => metres - street[at] - HILLS.sunk)],
  };
}

function addCasters(raster: HeightRaster, relief: Relief): void {
  const casters = getOrAdd(knownCasters, relief.clearing ?? relief, () => findCasters(relief));
  for (const { outline, top } of casters.prisms) raster.addPrism(outline, top);
  raster.addGrid(HILLS.side, ...casters.hills);
}

const textureOf = ({ heights, size }: HeightRaster): TextureData => ({
  data: new Uint8Array(heights.buffer),
  size,
  channels: 2,
});

/** The shadows of all the buildings, and of the hills. `light` points at the sun or the moon, in the city's coordinates. */
export function castFarShadows(relief: Relief, light: number[], quality: Quality): TextureData[] {
  const raster = new HeightRaster(SIZES[quality], shadowAxes(WHOLE_CITY, light));
  addCasters(raster, relief);
  return [textureOf(raster)];
}

/** From straight above: the mean height of what stands around each place, as a share of ENCLOSING. */
function closenessOf({ heights, size }: HeightRaster): TextureData {
  let field = Float32Array.from(heights, (steps) => Math.min(steps / (HEIGHT_STEPS * ENCLOSING), 1));
  for (const stride of [1, size, 1, size]) {
    const last = field;
    field = last.map((value, at) =>
      at < stride || at >= last.length - stride ? value : (last[at - stride] + value + last[at + stride]) / 3,
    );
  }
  const data = new Uint8Array(2 * size * size);
  field.forEach((value, at) => (data[2 * at] = 255 * value));
  return { data, size, channels: 2 };
}

/** The shadows of everything in the blocks around (i, j), and of any building. At `high`, a map that darkens the corners follows. */
export function castNearShadows(
  relief: Relief,
  [i, j]: Corner,
  light: number[],
  quality: Quality,
): TextureData[] {
  const { city: layout } = relief;
  const area = nearArea(middleOf(layout.outline(i, j)));
  const builder = new CityBuilder(
    area.middle,
    quality === 'high' ? finestAt(quality) : Detail.fittings,
    quality,
  );
  const reach = (NEAR_BLOCKS - 1) / 2;
  for (let row = j - reach; row <= j + reach; row++)
    for (let column = i - reach; column <= i + reach; column++)
      addBlock(builder, layout, column, row, quality === 'high');
  if (j <= reach) promenade(builder, layout);
  const [solid, plants] = [builder.finish(), builder.plants.finish()];

  const shadows = new HeightRaster(SIZES[quality], shadowAxes(area, light));
  shadows.addMesh(solid, area.middle, false);
  if (plants) shadows.addMesh(plants, area.middle, true);
  addCasters(shadows, relief);
  if (quality === 'low') return [textureOf(shadows)];
  const plan = new HeightRaster(CLOSENESS_SIZE, shadowAxes(area, [0, 0, 1]));
  plan.addMesh(solid, area.middle, false);
  return [textureOf(shadows), closenessOf(plan)];
}
