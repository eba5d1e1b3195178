type Attributes = Record<string, string | number>;

/** Strings become text nodes, so names from users' files stay text. */
export function svg(tag: string, attributes: Attributes = {}, ...children: (Node | string)[]): SVGElement {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

export const line = (kind: string, x1: number, y1: number, x2: number, y2: number) =>
  svg('line', { class: kind, x1, y1, x2, y2 });

/** A rectangle between two corners. */
export const box = (kind: string, x1: number, y1: number, x2: number, y2: number) =>
  svg('rect', {
    class: kind,
    x: Math.min(x1, x2),
    y: Math.min(y1, y2),
    width: Math.abs(x2 - x1),
    height: Math.abs(y2 - y1),
  });

export const polyline = (kind: string, points: readonly (readonly [number, number])[]) =>
  svg('polyline', {
    class: kind,
    points: points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' '),
  });

export const label = (kind: string, x: number, y: number, text: string, anchor = 'start') =>
  svg('text', { class: kind, x, y, 'text-anchor': anchor }, text);

/** An eye that looks to the right, with its pupil at a point. */
export const eye = (x: number, y: number) =>
  svg(
    'g',
    { class: 'eye', transform: `translate(${x} ${y})` },
    svg('path', { d: 'M1-7L-15 0L1 7M-2-5.5Q1 0-2 5.5' }),
    svg('ellipse', { cx: -2, rx: 1.6, ry: 2.8 }),
  );

/** A linear map from a quantity to a coordinate of the drawing. */
export class Scale {
  constructor(
    private readonly values: readonly [number, number],
    private readonly coordinates: readonly [number, number],
  ) {}

  at(value: number): number {
    return remap(value, this.values, this.coordinates);
  }

  valueAt(coordinate: number): number {
    return remap(coordinate, this.coordinates, this.values);
  }
}

/** Equal ratios get equal lengths. */
export class LogScale extends Scale {
  constructor([least, most]: readonly [number, number], coordinates: readonly [number, number]) {
    super([Math.log(least), Math.log(most)], coordinates);
  }

  override at(value: number): number {
    return super.at(Math.log(value));
  }

  override valueAt(coordinate: number): number {
    return Math.exp(super.valueAt(coordinate));
  }
}

const remap = (x: number, [a, b]: readonly number[], [c, d]: readonly number[]) =>
  c + ((x - a) / (b - a)) * (d - c);
