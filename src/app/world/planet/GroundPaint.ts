import { clamp, smoothstep } from '../../../common/maths.js';
import type { SamplePoints } from './SamplePoints.js';

const PAINT_FIELDS = [
  // The square root of the albedo of open ground or of water, which is how textures store it.
  'r',
  'g',
  'b',
  // A half at the water's edge, and a half more for each texel inland.
  'dry',
  // The shares of a texel that these cover, and the brightness of its lamps at night.
  'snow',
  'rock',
  'forest',
  'lamps',
  // What one pass leaves for the next. First, noise of two sizes: kilometres, and fields.
  'broad',
  'fine',
  'slope',
  // Positive in a gully, and negative on a crest.
  'hollow',
  // From −1 on a slope that faces the equator to 1 on one that faces the pole.
  'shady',
  // The climate and the land, from 0 to 1.
  'icy',
  'fertile',
  'wild',
  'mountain',
  'urban',
  'tilled',
  // In metres.
  'aboveSnowLine',
] as const;

export type GroundPaint = Record<(typeof PAINT_FIELDS)[number], Float64Array>;

export const paintOf = (points: SamplePoints): GroundPaint => points.named(PAINT_FIELDS);

/** Moves one sample's colour a share of the way to another. */
export function blend(
  { r, g, b }: GroundPaint,
  at: number,
  red: number,
  green: number,
  blue: number,
  share: number,
): void {
  r[at] += (red - r[at]) * share;
  g[at] += (green - g[at]) * share;
  b[at] += (blue - b[at]) * share;
}

/** From 0 to 1. Conifers take over with the cold, in stands that `fine` outlines. */
export const coniferShare = (aboveSnowLine: number, fine: number) =>
  smoothstep(-2200, -1400, aboveSnowLine + 700 * fine);

/**
 * How much detail is invented at a spacing in metres. It grows by a fifth with each level of tiles, since it changes the
 * land's mean colour a little, and a larger step would show as a seam between levels.
 */
export const inventedAt = (spacing: number) => clamp(Math.log2(39e3 / spacing) / 5, 0, 1);
