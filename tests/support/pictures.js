import pixelmatch from 'pixelmatch';
import { PNG } from 'pngjs';

export const decode = (bytes) => PNG.sync.read(Buffer.from(bytes));
export const fromDataUrl = (url) => decode(Buffer.from(url.split(',')[1], 'base64'));

/** What a page's first canvas holds. */
export const canvasOf = async (page) =>
  fromDataUrl(await page.$eval('canvas', (canvas) => canvas.toDataURL()));

/** The share of pixels that differ visibly. */
export const difference = (a, b) =>
  pixelmatch(a.data, b.data, null, a.width, a.height, { threshold: 0.03, includeAA: true }) /
  (a.width * a.height);

export const isSame = (a, b) => a.width === b.width && a.data.equals(b.data);

/** The share of pixels for which `test(r, g, b)` holds. */
export function shareOf({ data }, test) {
  let count = 0;
  for (let i = 0; i < data.length; i += 4) if (test(data[i], data[i + 1], data[i + 2])) count++;
  return count / (data.length / 4);
}

export const isGreen = (r, g, b) => g > 150 && r < 70 && b < 70;

export function colourCount({ data }) {
  const colours = new Set();
  for (let i = 0; i < data.length; i += 4) colours.add(data.readUInt32BE(i));
  return colours.size;
}

/** The part of a picture between shares of its sides, from the top left. */
export function part(picture, [left, top, right, bottom]) {
  const [x, y] = [Math.ceil(left * picture.width), Math.ceil(top * picture.height)];
  const result = new PNG({
    width: Math.floor(right * picture.width) - x,
    height: Math.floor(bottom * picture.height) - y,
  });
  PNG.bitblt(picture, result, x, y, result.width, result.height, 0, 0);
  return result;
}

/** The halves of a picture, for `part`. */
export const LEFT = [0, 0, 0.5, 1];
export const RIGHT = [0.5, 0, 1, 1];

export const isSeaBed = (r, g, b) =>
  r > 140 && r < 190 && r - g > 12 && r - g < 32 && g - b > 15 && g - b < 40;

/** The colours of the telescopes' yellow, green, blue and white decks. */
export const DECKS = [
  (r, g, b) => r > 200 && g > 170 && b < 120,
  (r, g, b) => r < 110 && g > 170 && b > 120 && b < 190,
  (r, g, b) => r < 130 && g > 150 && b > 200,
  (r, g, b) => Math.min(r, g, b) > 205,
];
