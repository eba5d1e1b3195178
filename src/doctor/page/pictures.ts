import { clamp } from '../../common/maths.js';
import { MARK_COLOURS } from '../schema.js';
import { Snapshot } from './Snapshot.js';

/** Four bytes for each pixel, rows from the bottom. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint32Array;
}

/** A fight's pixels, and the number that it is listed under, or 0. */
export interface Mark {
  readonly pixels: readonly number[];
  readonly number: number;
}

/** A crop has so many pixels of the picture, each drawn so many times as wide. */
const CROP = { width: 96, height: 64, zoom: 4 };
/** In CSS pixels. A badge stands this many radii up and to the right of its fight, so that it hides no small one. */
const BADGE = { radius: 9, reach: 2 };

function newContext(width: number, height: number): CanvasRenderingContext2D {
  return Object.assign(document.createElement('canvas'), { width, height }).getContext(
    '2d',
  ) as CanvasRenderingContext2D;
}

/** The right way up. */
function canvasOf({ width, height, pixels }: Picture): CanvasRenderingContext2D {
  const context = newContext(width, height);
  const flipped = new Uint32Array(pixels.length);
  for (let y = 0; y < height; y++)
    flipped.set(pixels.subarray(y * width, (y + 1) * width), (height - 1 - y) * width);
  context.putImageData(new ImageData(new Uint8ClampedArray(flipped.buffer), width, height), 0, 0);
  return context;
}

/** One of some pixels that is amid the rest, from the top left. They are in rows, so the middle of the list is in the middle row. */
function middleOf(pixels: readonly number[], width: number, height: number): [x: number, y: number] {
  const row = Math.floor(pixels[pixels.length >> 1] / width);
  const inRow = pixels.filter((at) => Math.floor(at / width) === row);
  return [inRow[inRow.length >> 1] % width, height - 1 - row];
}

/** An enlarged part of a picture around some pixels, as a PNG in base64. */
export function cropOf(picture: Picture, pixels: readonly number[]): string {
  const [x, y] = middleOf(pixels, picture.width, picture.height);
  const [width, height] = [Math.min(CROP.width, picture.width), Math.min(CROP.height, picture.height)];
  const [left, top] = [
    clamp(x - (width >> 1), 0, picture.width - width),
    clamp(y - (height >> 1), 0, picture.height - height),
  ];
  const crop = newContext(CROP.zoom * width, CROP.zoom * height);
  crop.imageSmoothingEnabled = false;
  crop.drawImage(
    canvasOf(picture).canvas,
    left,
    top,
    width,
    height,
    0,
    0,
    crop.canvas.width,
    crop.canvas.height,
  );
  return crop.canvas.toDataURL().split(',')[1];
}

const colourOf = ({ number }: Mark) => MARK_COLOURS.at(number - 1) as string;

/** Lays marks over a canvas of the page, whose picture has this size. Returns the element that shows them. */
export function layMarksOver(
  canvas: HTMLCanvasElement,
  { width, height }: Omit<Picture, 'pixels'>,
  marks: readonly Mark[],
): HTMLElement {
  const pixels = new Uint32Array(width * height);
  for (const mark of marks.toReversed()) {
    const [r, g, b] = [1, 3, 5].map((i) => parseInt(colourOf(mark).slice(i, i + 2), 16));
    const [colour] = new Uint32Array(Uint8Array.of(r, g, b, 255).buffer);
    for (const at of mark.pixels) pixels[at] = colour;
  }
  const context = canvasOf({ width, height, pixels });
  const box = canvas.getBoundingClientRect();
  const radius = (BADGE.radius * width) / box.width;
  Object.assign(context, {
    font: `bold ${1.3 * radius}px sans-serif`,
    textAlign: 'center',
    textBaseline: 'middle',
    lineWidth: radius / 5,
  });
  for (const mark of marks.filter(({ number }) => number > 0).toReversed()) {
    const [x, y] = middleOf(mark.pixels, width, height);
    const badge = [
      clamp(x + BADGE.reach * radius, radius, width - radius),
      clamp(y - BADGE.reach * radius, radius, height - radius),
    ] as const;
    context.stroke(new Path2D(`M${x} ${y}L${badge.join(' ')}`));
    context.beginPath();
    context.arc(...badge, radius, 0, 2 * Math.PI);
    context.fillStyle = 'black';
    context.fill();
    context.fillStyle = colourOf(mark);
    context.fillText(String(mark.number), ...badge);
  }
  context.canvas.style.cssText = `all: initial; position: fixed; z-index: 2147483646; pointer-events: none;
    left: ${box.left}px; top: ${box.top}px; width: ${box.width}px; height: ${box.height}px`;
  return document.documentElement.appendChild(context.canvas);
}

/** Hides all HTML but canvases and iframes, so that a dialog does not fill the pictures. Returns a function that undoes that. */
export function showOnly(canvases: readonly HTMLCanvasElement[]): () => void {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`body *:not(canvas, iframe) { visibility: hidden !important; transition: none !important }
    iframe { visibility: visible } ::backdrop { display: none !important }`);
  document.adoptedStyleSheets.push(sheet);
  // A canvas may be inside a shadow root, which the sheet does not reach.
  const before = canvases.reduce(
    (all, { style }) => all.set(style, { visibility: 'visible' }),
    new Snapshot(),
  );
  return () => {
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((each) => each !== sheet);
    before.restore();
  };
}
