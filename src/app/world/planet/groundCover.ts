import { mix, smoothstep } from '../../../common/maths.js';
import { blend, coniferShare, inventedAt, type GroundPaint } from './GroundPaint.js';
import type { SamplePoints } from './SamplePoints.js';
import type { Terrain } from './Terrain.js';

/* The passes of paintGround.ts that decide where forest, rock and snow lie. */

/** Woods keep to the slopes and the gullies where people farm, and thin out towards the tree line and the desert. */
export function findForest(paint: GroundPaint, { drainage, dunes }: Terrain, spacing: number): void {
  const { broad, fine, slope, fertile, wild, icy, aboveSnowLine, forest, mountain, shady, r } = paint;
  const blur = mix(0.1, 0.4, smoothstep(20, 1500, spacing));
  for (let at = 0; at < forest.length; at++) {
    const favour =
      0.3 * broad[at] +
      0.3 * fine[at] +
      1.3 * Math.min(slope[at], 0.45) +
      // Among mountains, it is the valley's floor that is cleared.
      mix(0.55, -0.15, mountain[at]) * drainage[at] +
      0.25 * shady[at] +
      0.95 * wild[at] -
      0.6;
    const cold = smoothstep(-1050, -450, aboveSnowLine[at]);
    const thick = smoothstep(0.25, 0.85, fertile[at]);
    const woods = smoothstep(-blur, blur, favour - 2 * cold - 0.45 * (1 - thick));
    // Where the image is only partly white, dark spruce stands in its snow.
    const taiga =
      smoothstep(0.02, 0.15, icy[at]) *
      smoothstep(-0.2 - blur, 0.2 + blur, 1 - icy[at] + 0.5 * (fine[at] + broad[at] + drainage[at])) *
      smoothstep(0, 0.6, wild[at] + 1 - icy[at]) *
      inventedAt(spacing);
    // In all but the palest desert, scrub follows the water.
    const scrub =
      0.5 *
      smoothstep(0.25, 1.1, drainage[at] + 0.2 * broad[at]) *
      smoothstep(0.66, 0.5, r[at]) *
      (1 - dunes[at]) *
      (1 - icy[at]) *
      (1 - thick);
    forest[at] =
      (1 - cold * cold) *
      Math.max(
        smoothstep(0.05, 0.5, fertile[at]) * mix(0.14 + 0.08 * (1 - thick) + 0.1 * fine[at], 1, woods),
        scrub,
        taiga,
      );
  }
}

export function findRockAndSnow(
  points: SamplePoints,
  paint: GroundPaint,
  { dunes, drainage, cliffs }: Terrain,
  invented: number,
): void {
  const { spacing } = points;
  const crags = points.field('crags');
  const { fine, slope, hollow, icy, aboveSnowLine, mountain, rock, snow, forest, shady } = paint;
  // From afar a texel holds some of each, and its sample misses the peaks.
  const blur = mix(0.16, 0.45, smoothstep(10, 1200, spacing));
  const band = Math.min(12 + 1.3 * spacing, 420);
  const lower = Math.min(0.3 * spacing, 320);
  for (let at = 0; at < rock.length; at++) {
    const above = aboveSnowLine[at] + 520 * icy[at] + lower;
    const alpine = smoothstep(-1100, -100, above) * mountain[at];
    const steepness = slope[at] + 0.1 * fine[at] - 0.55 * hollow[at];
    const face = steepness + 0.25 * crags[at] + 0.42 * alpine - 0.3 * forest[at] - dunes[at];
    rock[at] = Math.max(rock[at], cliffs[at], smoothstep(-2 * blur, blur, face - 0.98));
    // The higher above the snow line, the steeper the slopes that hold snow. It lasts longest in gullies, and facing the pole.
    const holds = smoothstep(blur, -blur, steepness - 0.5 - 0.45 * smoothstep(0, 1200, above));
    const shelter = 420 * hollow[at] + 130 * drainage[at] + 240 * shady[at];
    snow[at] = mountain[at] * smoothstep(-band, band, above + shelter) * holds;
    // Lowland has the image's snow. It melts last in the hollows.
    const lying = smoothstep(
      0.55 - 0.7 * blur,
      0.55 + 0.7 * blur,
      icy[at] + icy[at] * (1.05 - icy[at]) * (drainage[at] + 1.2 * fine[at]),
    );
    snow[at] += (invented - mountain[at]) * lying * (1 - rock[at]) * (1 - 0.85 * forest[at]);
    forest[at] *= 1 - rock[at];
  }
}

/** The shader and the trees take a forest's colour from the ground's. Conifers are darker than broad leaves, and young stands paler. */
export function paintLeaves(paint: GroundPaint, { drainage }: Terrain): void {
  const { forest, aboveSnowLine, broad, fine, hollow } = paint;
  for (let at = 0; at < forest.length; at++) {
    const young = smoothstep(0.42, 0.5, 0.6 * broad[at] - 0.7 * fine[at] + 0.3 * drainage[at]);
    const shade =
      1 -
      0.27 * coniferShare(aboveSnowLine[at], fine[at]) +
      0.05 * broad[at] +
      0.1 * fine[at] -
      0.1 * hollow[at] +
      0.16 * young;
    blend(
      paint,
      at,
      (0.235 + 0.02 * young) * shade,
      0.3 * shade,
      0.145,
      0.97 * smoothstep(0.45, 0.9, forest[at]),
    );
  }
}
