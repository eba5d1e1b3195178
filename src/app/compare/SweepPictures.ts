import { colourOf } from './lineStyles.js';
import { type Score } from '../truth/Score.js';
import { formatShare, formatDistance } from '../../common/units.js';
import { newCanvas } from './newCanvas.js';
import { FONT, PAPER } from './sheet.js';
import { isWrong } from '../truth/types.js';

export interface SweepStop {
  readonly altitude: number;
  /** For each strategy. The shares are null where there was nothing to judge. */
  readonly figures: {
    readonly wrong: number | null;
    readonly flicker: number | null;
    readonly coverage?: number;
  }[];
}

const [INK, FAINT] = ['#e6ebf1', '#a3afbd'];
/** The chart's rows run from this share to 1, by ratio. */
const MIN_SHARE = 1e-5;
const CHART = { width: 1280, row: 58, top: 150, left: 200, right: 150, bottom: 62 };
const THUMBNAIL = 160;

function write(
  context: CanvasRenderingContext2D,
  text: string,
  x: number,
  y: number,
  size: number,
  colour: string,
  align: CanvasTextAlign,
  room?: number,
) {
  Object.assign(context, {
    font: `${size}px ${FONT}`,
    fillStyle: colour,
    textAlign: align,
    textBaseline: 'middle',
  });
  context.fillText(text, x, y, room);
}

function paper(width: number, height: number): CanvasRenderingContext2D {
  const context = newCanvas(width, height);
  context.fillStyle = PAPER;
  context.fillRect(0, 0, width, height);
  return context;
}

/** The pictures of a sweep: a chart with a row for each strategy, and a strip of frames. */
export class SweepPictures {
  /** With the picture, then each strategy's wrong pixels on it. */
  private readonly stops: (SweepStop & { thumbnails: HTMLCanvasElement[] })[] = [];

  constructor(private readonly strategies: readonly string[]) {}

  add(stop: SweepStop, picture: HTMLCanvasElement, scores: readonly Score[]): void {
    const { width, height } = picture;
    const thumbnails = [null, ...scores].map((score) => {
      const small = newCanvas(THUMBNAIL, Math.ceil((THUMBNAIL * Math.min(height, 2 * width)) / width));
      small.imageSmoothingQuality = 'high';
      small.drawImage(picture, 0, 0, THUMBNAIL, small.canvas.height);
      if (!score) return small.canvas;
      const marks = newCanvas(width, height);
      const image = marks.createImageData(width, height);
      score.verdicts.forEach((verdict, at) => {
        const flipped = (height - 1 - Math.floor(at / width)) * width + (at % width);
        image.data.set(isWrong(verdict) ? [230, 159, 0, 255] : [13, 17, 23, 170], 4 * flipped);
      });
      marks.putImageData(image, 0, 0);
      small.drawImage(marks.canvas, 0, 0, THUMBNAIL, small.canvas.height);
      return small.canvas;
    });
    this.stops.push({ ...stop, thumbnails });
  }

  chart(title: string, caption: string): HTMLCanvasElement {
    const { stops, strategies } = this;
    const { width, row, top, left, right, bottom } = CHART;
    const end = top + row * strategies.length;
    const context = paper(width, end + bottom);
    const decades = Math.log10(stops[stops.length - 1].altitude);
    const xOf = (altitude: number) => left + ((width - left - right) * Math.log10(altitude)) / decades;
    write(context, title, 20, 26, 22, INK, 'left');
    write(
      context,
      `${caption}. Each row runs from 0.001% to 100%, by ratio.`,
      20,
      54,
      14,
      FAINT,
      'left',
      width - 40,
    );
    for (const { altitude, thumbnails } of stops.filter((_, i) => i % 2 === 0)) {
      context.drawImage(thumbnails[0], xOf(altitude) - 54, top - 70, 108, 61);
      context.fillStyle = '#ffffff1c';
      context.fillRect(xOf(altitude), top - 6, 1, end - top + 12);
      write(context, formatDistance(altitude), xOf(altitude), end + 20, 15, INK, 'center');
    }
    write(context, 'altitude', (left + width - right) / 2, end + 44, 14, FAINT, 'center');
    write(context, 'at worst', width - 20, top - 12, 14, FAINT, 'right');
    strategies.forEach((strategy, i) => {
      const base = top + row * (i + 1);
      const points = stops.flatMap(
        ({
          altitude,
          figures: {
            [i]: { wrong },
          },
        }) => (wrong === null ? [] : { x: xOf(altitude), wrong }),
      );
      const yOf = (share: number) =>
        base - (row - 6) * (1 - Math.log(Math.max(share, MIN_SHARE)) / Math.log(MIN_SHARE));
      context.beginPath();
      for (const { x, wrong } of points) context.lineTo(x, yOf(wrong));
      const worst =
        points.length > 0 ? formatShare(Math.max(...points.map(({ wrong }) => wrong))) : 'not judged';
      const colour = colourOf(strategy);
      Object.assign(context, {
        strokeStyle: colour,
        fillStyle: `${colour}66`,
        lineWidth: 2,
        lineJoin: 'round',
      });
      context.stroke();
      context.lineTo(points.at(-1)?.x ?? left, base);
      context.lineTo(points[0]?.x ?? left, base);
      context.fill();
      write(context, strategy, left - 22, base - 12, 17, INK, 'right', left - 30);
      write(context, worst, width - 20, base - 12, 17, INK, 'right');
    });
    return context.canvas;
  }

  strip(): HTMLCanvasElement {
    const { stops, strategies } = this;
    const [across, down] = [THUMBNAIL + 2, stops[0].thumbnails[0].height + 2];
    const context = paper(across * (stops.length + 1), 26 + down * (strategies.length + 1));
    ['picture', ...strategies].forEach((name, row) =>
      write(context, name, across - 10, 26 + down * (row + 0.5), 15, INK, 'right', across - 16),
    );
    stops.forEach(({ altitude, thumbnails }, column) => {
      write(context, formatDistance(altitude), across * (column + 1.5), 13, 15, INK, 'center');
      thumbnails.forEach((each, row) => context.drawImage(each, across * (column + 1), 26 + down * row));
    });
    return context.canvas;
  }
}
