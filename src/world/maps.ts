import coastsUrl from '../../.cache/baked/coasts.bin?url';
import grainUrl from '../../.cache/baked/grain.bin?url';
import heightsUrl from '../../.cache/baked/heights.bin?url';
import lightsUrl from '../../.cache/baked/lights.bin?url';
import rangesUrl from '../../.cache/baked/ranges.bin?url';
import rocksUrl from '../../.cache/baked/rocks.bin?url';
import previewUrl from '../../assets/land-preview.jpg';
import landUrl from '../../assets/land.jpg';
import shallowsUrl from '../../assets/shallows.jpg';
import type { MapData } from './planet/EarthMap.js';

/** Each image: where it is, what messages call it, and the value that stands in for it if it does not load. */
const SOURCES = {
  heights: { url: heightsUrl, what: 'The height map', fallback: [8] },
  ranges: { url: rangesUrl, what: 'The map of mountains', fallback: [0] },
  coasts: { url: coastsUrl, what: 'The coast map', fallback: [200] },
  shallows: { url: shallowsUrl, what: 'The sea image', fallback: [60] },
  preview: { url: previewUrl, what: 'The preview image', fallback: [70, 84, 48] },
  land: { url: landUrl, what: 'The full-size land image', fallback: null },
  lights: { url: lightsUrl, what: 'The night lights image', fallback: [0] },
  grain: { url: grainUrl, what: 'The soil pattern', fallback: [128, 128, 128, 0] },
  rocks: { url: rocksUrl, what: 'The rock pattern', fallback: [128, 128, 128, 0] },
};

export type MapName = keyof typeof SOURCES;

/** The format of scripts/bake.js: deflated bytes, which are the width, height and channels as 32-bit numbers, then the pixels. */
async function inflate(response: Response): Promise<MapData> {
  const stream = response.body?.pipeThrough(new DecompressionStream('deflate'));
  const buffer = await new Response(stream).arrayBuffer();
  const header = new Uint32Array(buffer, 0, 3);
  const [width, height, channels] = header;
  return { data: new Uint8Array(buffer, header.byteLength), width, height, channels };
}

/** Photographs are left as JPEGs: deflated, they would be ten times the size. */
async function decode(response: Response): Promise<MapData> {
  const bitmap = await createImageBitmap(await response.blob(), { colorSpaceConversion: 'none' });
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('no 2D canvas');
  context.drawImage(bitmap, 0, 0);
  bitmap.close();
  return {
    data: new Uint8Array(context.getImageData(0, 0, width, height).data.buffer),
    width,
    height,
    channels: 4,
  };
}

export const plainMap = (values: number[]): MapData => ({
  data: Uint8Array.from(values),
  width: 1,
  height: 1,
  channels: values.length,
});

/** If the image does not load, `fault` says so, and `map` is a plain one; or for the land, null. */
export async function loadMap(name: MapName): Promise<{ map: MapData | null; fault?: string }> {
  const { url, what, fallback } = SOURCES[name];
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return { map: await (url.endsWith('.jpg') ? decode(response) : inflate(response)) };
  } catch (error) {
    const fault = `${what} did not load (${(error as Error).message}).`;
    return { map: fallback && plainMap(fallback), fault };
  }
}
