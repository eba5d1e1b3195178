export const LAYOUTS = ['single', 'wipe', 'grid'] as const;
export type Layout = (typeof LAYOUTS)[number];
export const MAX_PANES = 6;

/** Pixels from the top left of the canvas. */
export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Pane {
  /** Where the whole picture lies; the same size in every pane. */
  readonly picture: Rect;
  /** The part of it that shows. */
  readonly shown: Rect;
  /** The height kept free above it for its label. With 0 the label lies on the picture's top edge. */
  readonly labelStrip: number;
}

const GAP = 2;

/** The number of columns that gives `count` panes the shape closest to a landscape picture. */
function columnsFor(count: number, width: number, height: number): number {
  const misfit = (columns: number) => {
    const rows = Math.ceil(count / columns);
    return Math.abs(Math.log(width / columns / (height / rows) / 1.5)) + 0.3 * (columns * rows - count);
  };
  return [1, 2, 3].filter((columns) => columns <= count).reduce((a, b) => (misfit(b) < misfit(a) ? b : a));
}

/** In a grid, `labelStrip` pixels are left free above each pane, so that its label covers none of it. */
export function layOutPanes(
  layout: Layout,
  strategies: number,
  wipe: number,
  width: number,
  height: number,
  labelStrip = 0,
): Pane[] {
  const whole = { x: 0, y: 0, width, height };
  if (layout === 'single' || strategies < 2) return [{ picture: whole, shown: whole, labelStrip: 0 }];
  if (layout === 'wipe') {
    const divide = Math.round(wipe * width);
    return [
      { picture: whole, shown: { ...whole, width: divide }, labelStrip: 0 },
      { picture: whole, shown: { ...whole, x: divide, width: width - divide }, labelStrip: 0 },
    ];
  }
  const columns = columnsFor(strategies, width, height);
  const rows = Math.ceil(strategies / columns);
  const side = (total: number, count: number) => Math.max(Math.floor((total - GAP * (count - 1)) / count), 1);
  const size = { width: side(width, columns), height: side(height - rows * labelStrip, rows) };
  return Array.from({ length: strategies }, (_, i) => {
    const picture = {
      x: (i % columns) * (size.width + GAP),
      y: Math.floor(i / columns) * (size.height + GAP + labelStrip) + labelStrip,
      ...size,
    };
    return { picture, shown: picture, labelStrip };
  });
}

/** A pane with the strip above it. Its label goes at the top of this. */
export const labelAreaOf = ({ shown, labelStrip }: Pane): Rect => ({
  ...shown,
  y: shown.y - labelStrip,
  height: shown.height + labelStrip,
});

export const contains = (rect: Rect, x: number, y: number) =>
  x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
