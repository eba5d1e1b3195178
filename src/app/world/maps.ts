import airUrl from '../../../.cache/baked/air.bin?url';
import billowsUrl from '../../../.cache/baked/billows.bin?url';
import canopyUrl from '../../../.cache/baked/canopy.bin?url';
import ceilingsUrl from '../../../.cache/baked/ceilings.bin?url';
import coastsUrl from '../../../.cache/baked/coasts.bin?url';
import depthsUrl from '../../../.cache/baked/depths.bin?url';
import detailsUrl from '../../../.cache/baked/details.bin?url';
import foliageUrl from '../../../.cache/baked/foliage.bin?url';
import grainUrl from '../../../.cache/baked/grain.bin?url';
import gravelUrl from '../../../.cache/baked/gravel.bin?url';
import heightsUrl from '../../../.cache/baked/heights.bin?url';
import lakesUrl from '../../../.cache/baked/lakes.bin?url';
import lightsUrl from '../../../.cache/baked/lights.bin?url';
import puffsUrl from '../../../.cache/baked/puffs.bin?url';
import rangesUrl from '../../../.cache/baked/ranges.bin?url';
import riversUrl from '../../../.cache/baked/rivers.bin?url';
import rockUrl from '../../../.cache/baked/rock.bin?url';
import streamsUrl from '../../../.cache/baked/streams.bin?url';
import valleysUrl from '../../../.cache/baked/valleys.bin?url';
import previewUrl from '../../../assets/land-preview.jpg';
import landUrl from '../../../assets/land.jpg';
import weatherUrl from '../../../assets/weather.jpg';
import type { MapData } from './planet/EarthMap.js';
import { RELIEF_MAPS } from './planet/Relief.js';

const LEVEL = [128, 128, 128, 128];

/** Each image: where it is, what messages call it, and the value that stands in for it if it does not load. */
const SOURCES = {
  heights: { url: heightsUrl, what: 'The height map', fallback: [40] },
  ranges: { url: rangesUrl, what: 'The map of mountains', fallback: [0] },
  coasts: { url: coastsUrl, what: 'The coast map', fallback: [200] },
  lakes: { url: lakesUrl, what: 'The map of lakes', fallback: [0] },
  valleys: { url: valleysUrl, what: 'The map of valleys', fallback: [140] },
  streams: { url: streamsUrl, what: 'The map of streams', fallback: [0] },
  rivers: { url: riversUrl, what: 'The map of rivers', fallback: [0] },
  depths: { url: depthsUrl, what: 'The map of the sea bed', fallback: [160] },
  preview: { url: previewUrl, what: 'The preview image', fallback: [70, 84, 48] },
  land: { url: landUrl, what: 'The full-size land image', fallback: null },
  lights: { url: lightsUrl, what: 'The night lights image', fallback: [0] },
  weather: { url: weatherUrl, what: 'The cloud image', fallback: [0] },
  ceilings: { url: ceilingsUrl, what: 'The map of the clouds’ base', fallback: [120] },
  air: { url: airUrl, what: 'The table of the air’s light', fallback: null },
  grain: { url: grainUrl, what: 'The soil pattern', fallback: LEVEL },
  details: { url: detailsUrl, what: 'The pattern of weathered ground', fallback: LEVEL },
  rock: { url: rockUrl, what: 'The rock pattern', fallback: LEVEL },
  gravel: { url: gravelUrl, what: 'The gravel pattern', fallback: LEVEL },
  canopy: { url: canopyUrl, what: 'The forest pattern', fallback: LEVEL },
  puffs: { url: puffsUrl, what: 'The cloud pattern', fallback: LEVEL },
  billows: { url: billowsUrl, what: 'The pattern of billows', fallback: [128] },
  foliage: { url: foliageUrl, what: 'The pictures of plants', fallback: [0, 0, 0, 0] },
};

/** What the builders need for a first picture. */
export const FIRST_MAPS = [...RELIEF_MAPS, 'depths', 'streams', 'ceilings'] as const;
export type FirstMaps = Record<(typeof FIRST_MAPS)[number], MapData>;

export type MapName = keyof typeof SOURCES;

/** The format of scripts/bake.js: deflated bytes, which are the width, height and channels as 32-bit numbers, then the pixels. */
async function inflate(response: Response): Promise<MapData> {
  const stream = response.body?.pipeThrough(new DecompressionStream('deflate'));
  const buffer = await new Response(stream).arrayBuffer();
  const header = new Uint32Array(buffer, 0, 3);
  const [width, height, channels] = header;
  return { data: new Uint8Array(buffer, header.byteLength), width, height, channels };
}

/** Photographs are left as JPEGs: deflated, they would be ten times the size. A grey one keeps one channel. */
async function decode(response: Response, isGrey: boolean): Promise<MapData> {
  const bitmap = await createImageBitmap(await response.blob(), { colorSpaceConversion: 'none' });
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('no 2D canvas');
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  const rgba = new Uint8Array(context.getImageData(0, 0, width, height).data.buffer);
  if (!isGrey) return { data: rgba, width, height, channels: 4 };
  const data = new Uint8Array(width * height);
  for (let pixel = 0; pixel < data.length; pixel++) data[pixel] = rgba[4 * pixel];
  return { data, width, height, channels: 1 };
}

export const plainMap = (values: number[]): MapData => ({
  data: Uint8Array.from(values),
  width: 1,
  height: 1,
  channels: values.length,
});

/** If the image does not load, `fault` says so, and `map` is a plain one; or null if it has no stand-in. */
export async function loadMap(name: MapName): Promise<{ map: MapData | null; fault?: string }> {
  const { url, what, fallback } = SOURCES[name];
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return {
      map: await (url.endsWith('.jpg') ? decode(response, fallback?.length === 1) : inflate(response)),
    };
  } catch (error) {
    const fault = `${what} did not load (${(error as Error).message}).`;
    return { map: fallback && plainMap(fallback), fault };
  }
}
