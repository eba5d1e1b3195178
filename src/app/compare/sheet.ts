import { clamp } from '../../common/maths.js';
import type { Legend } from './legends.js';
import { newCanvas } from './newCanvas.js';
import type { Rect } from './panes.js';

export const FONT = 'system-ui, "Segoe UI", "DejaVu Sans", sans-serif';
export const PAPER = '#0d1117';

/** The heights of a label's tab and a legend's row, over the size of their text. */
export const [LABEL_HEIGHT, LEGEND_HEIGHT] = [1.8, 2];

/** In pixels, as on the page. */
const DIVIDER_WIDTH = 2;
const LONGEST_CREDITS = 4000;

export interface SheetCell {
  readonly image: CanvasImageSource;
  readonly label: string;
  readonly note: string;
}

/** A dark tab in the top left corner of `area`. */
export function drawLabel(
  context: CanvasRenderingContext2D,
  area: Rect,
  label: string,
  note: string,
  size: number,
): void {
  const parts = [[label, '#ffffff', 600], ...(note ? [[note, '#ffc861', 400]] : [])] as [
    string,
    string,
    number,
  ][];
  const widths = parts.map(([text, , weight]) => {
    context.font = `${weight} ${size}px ${FONT}`;
    return context.measureText(text).width + 0.7 * size;
  });
  const natural = widths.reduce((a, b) => a + b, 0.7 * size);
  const squeeze = Math.min(area.width / natural, 1);
  context.fillStyle = `${PAPER}e0`;
  context.fillRect(area.x, area.y, natural * squeeze, LABEL_HEIGHT * size);
  context.textBaseline = 'middle';
  let x = area.x + 0.7 * size * squeeze;
  parts.forEach(([text, colour, weight], i) => {
    context.font = `${weight} ${size * squeeze}px ${FONT}`;
    context.fillStyle = colour;
    context.fillText(text, x, area.y + 0.95 * size);
    x += widths[i] * squeeze;
  });
}

/** The line between the two panes of a wipe. `right` is the part of the second that shows. */
export function drawDivider(context: CanvasRenderingContext2D, right: Rect): void {
  context.fillStyle = '#ffffff';
  context.fillRect(right.x - DIVIDER_WIDTH / 2, 0, DIVIDER_WIDTH, right.height);
}

/** A row of swatches along the bottom edge. */
export function drawLegend(
  context: CanvasRenderingContext2D,
  { title, entries }: Legend,
  size: number,
): void {
  const { width, height } = context.canvas;
  context.font = `${size}px ${FONT}`;
  const widthOf = (text: string) => context.measureText(text).width + size;
  const natural = entries.reduce(
    (sum, { label }) => sum + widthOf(label) + 1.3 * size,
    widthOf(title) + size,
  );
  const squeeze = Math.min(width / natural, 1);
  context.setTransform(squeeze, 0, 0, squeeze, 0, height - size * squeeze);
  context.fillStyle = `${PAPER}e0`;
  context.fillRect(0, -size, natural, LEGEND_HEIGHT * size);
  context.textBaseline = 'middle';
  let x = size;
  for (const { colour, label } of [{ colour: '', label: title }, ...entries]) {
    if (colour) {
      context.fillStyle = colour;
      context.fillRect(x, -size / 2, size, size);
      x += 1.3 * size;
    }
    context.fillStyle = '#ffffff';
    context.fillText(label, x, 0);
    x += widthOf(label);
  }
  context.resetTransform();
}

/** A picture with copyright notices in a band below it; without any, the picture itself. */
export function withCredits(picture: HTMLCanvasElement, credits: string): HTMLCanvasElement {
  if (!credits) return picture;
  const { width, height } = picture;
  const size = clamp(Math.round(width / 100), 11, 24);
  const [font, ruler] = [`${size}px ${FONT}`, newCanvas(1, 1)];
  ruler.font = font;
  const lines = [''];
  for (const word of credits.slice(0, LONGEST_CREDITS).split(/\s+/)) {
    const longer = `${lines[lines.length - 1]} ${word}`.trim();
    if (ruler.measureText(longer).width > width - size && lines[lines.length - 1]) lines.push(word);
    else lines[lines.length - 1] = longer;
  }
  const result = newCanvas(width, height + Math.ceil(size * (1.3 * lines.length + 0.6)));
  result.fillStyle = PAPER;
  result.fillRect(0, 0, width, result.canvas.height);
  result.drawImage(picture, 0, 0);
  Object.assign(result, { font, fillStyle: '#c9d1d9', textBaseline: 'middle' });
  lines.forEach((line, i) => result.fillText(line, size / 2, height + size * (1.3 * i + 0.95), width - size));
  return result.canvas;
}

export const labelSize = (paneWidth: number) => Math.max(Math.round(paneWidth / 40), 10);

export const sheetColumns = (cells: number) => (cells <= 3 ? cells : Math.ceil(Math.sqrt(cells)));

/** Pictures of one size, labelled, side by side under a title. */
export function drawSheet(
  title: string,
  cells: readonly SheetCell[],
  width: number,
  height: number,
): CanvasRenderingContext2D {
  const columns = sheetColumns(cells.length);
  // Browsers refuse canvases much larger than this.
  const scale = Math.min(8000 / (columns * Math.max(width, height)), 1);
  [width, height] = [Math.ceil(width * scale), Math.ceil(height * scale)];
  const size = labelSize(width);
  const [gap, top] = [4, 2 * size];
  const sheet = newCanvas(
    columns * (width + gap) - gap,
    top + Math.ceil(cells.length / columns) * (height + gap) - gap,
  );
  sheet.fillStyle = PAPER;
  sheet.fillRect(0, 0, sheet.canvas.width, sheet.canvas.height);
  drawLabel(sheet, { x: 0, y: 0, width: sheet.canvas.width, height: top }, 'planet-depth', title, size);
  cells.forEach(({ image, label, note }, i) => {
    const area = {
      x: (i % columns) * (width + gap),
      y: top + Math.floor(i / columns) * (height + gap),
      width,
      height,
    };
    sheet.drawImage(image, area.x, area.y, width, height);
    drawLabel(sheet, area, label, note, size);
  });
  return sheet;
}
