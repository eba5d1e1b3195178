import { parseSpec, STRATEGIES } from '../../library/lean.js';

/**
 * One for each strategy, in the order of their list. Most are from Okabe and Ito's colour-blind safe set. None is as
 * light as their yellow or as dark as their blue, so the same colour serves on a light ground and on a dark one.
 */
const COLOURS = ['#e69f00', '#56b4e9', '#7c6cf0', '#e08fbd', '#009e73', '#f0582b', '#a9b81e', '#8a8f98'];

/** Dash and gap, in line widths, for the specs of one strategy, which share its colour. */
const DASHES = [[], [4, 2], [1, 1.5], [5, 1.5, 1, 1.5], [9, 2], [1, 4]];

/** Two curves touch within this share of a chart's height, which is about a line's width. */
const TOUCHING_SHARE = 0.006;
/** A curve that touches another over less of its length than this only crosses it. */
const HIDDEN_SHARE = 0.25;
/** In line widths. It leaves nearly one width showing on each side of the curve on top. */
const WIDENING = 1.8;

/** A curve's values, at places that all the curves of a chart share; null where it has none. */
type Values = readonly (number | null)[];

export interface LineStyle {
  readonly colour: string;
  readonly width: number;
  /** Empty for a solid line. */
  readonly dash: number[];
}

/** The colour of a spec's strategy, in every chart. */
export const colourOf = (spec: string) =>
  COLOURS[STRATEGIES.indexOf(parseSpec(spec).strategy) % COLOURS.length];

/** On a logarithmic axis that holds all these curves, the ratio within which two values touch. */
function touchingRatio(curves: readonly Values[]): number {
  let [least, most] = [Infinity, 0];
  for (const value of curves.flat())
    if (value) [least, most] = [Math.min(least, value), Math.max(most, value)];
  // An axis spans at least one factor of ten.
  return Math.max(most / least, 10) ** TOUCHING_SHARE;
}

function isHiddenBy(lower: Values, upper: Values, ratio: number): boolean {
  const touching = lower.filter((value, i) => {
    const other = upper[i];
    return value && other && Math.max(value / other, other / value) < ratio;
  });
  return touching.length > HIDDEN_SHARE * lower.filter(Boolean).length;
}

/**
 * How to draw curves, first to last, with lines of this `width`. A curve that a later one would hide is wider than
 * that one, and so shows on both sides of it. Without `curves`, none is widened.
 */
export function lineStyles(
  specs: readonly string[],
  width: number,
  curves: readonly Values[] = [],
): LineStyle[] {
  const ratio = touchingRatio(curves);
  const layersAbove = specs.map(() => 0);
  for (let lower = curves.length - 1; lower >= 0; lower--)
    for (let upper = lower + 1; upper < curves.length; upper++)
      if (isHiddenBy(curves[lower], curves[upper], ratio))
        layersAbove[lower] = Math.max(layersAbove[lower], layersAbove[upper] + 1);
  const colours = specs.map(colourOf);
  // Of two lines of one colour, both show only if the dashes go to the wider.
  const thinnestFirst = [...specs.keys()].sort((a, b) => layersAbove[a] - layersAbove[b]);
  return colours.map((colour, i) => {
    const place = thinnestFirst.filter((other) => colours[other] === colour).indexOf(i);
    return {
      colour,
      width: width * (1 + WIDENING * layersAbove[i]),
      dash: DASHES[place % DASHES.length].map((length) => length * width),
    };
  });
}
