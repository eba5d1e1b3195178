import { Vector3 } from 'three';
import { mix } from '../../../common/maths.js';
import { EQUATOR_RADIUS } from '../ellipsoid.js';
import { towardsLowSun } from '../sky/sunPath.js';
import type { Relief } from './Relief.js';
import { SamplePoints } from './SamplePoints.js';
import { TileGrid, type TileAddress } from './TileGrid.js';

/** A tile of a coarser level than this has texels of over a kilometre, which hide a mountain's shadow. */
export const FIRST_SHADOWED_LEVEL = 6;
/** The horizon is searched from every so many texels. */
const LATTICE = 8;
/** The cells to a side of a patch of heights. */
const PATCH = 16;
/** In a ring's own cells. Each ring has cells four times the size of the last, and goes on where that one ended. */
const FIRST_STEPS = [1, 1.5, 2, 3, 4, 5, 6.5];
const LATER_STEPS = [2, 2.75, 3.75, 5, 6.5];
const MARGIN = 8;
/** In metres. Further hills seldom rise more than a few degrees. */
const REACH = 20e3;
/** About 2 MB. */
const MAX_PATCHES = 2000;

/** The heights around a tile at one spacing. Its corner lies at (`left`, `bottom`), and it spans `span` cells. */
interface Ring {
  readonly heights: Float32Array;
  readonly side: number;
  readonly left: number;
  readonly bottom: number;
  readonly span: number;
  readonly spacing: number;
}

const [up, toSun, across, along] = [new Vector3(), new Vector3(), new Vector3(), new Vector3()];

/**
 * Horizon mapping (Max, 1988), for the shadows of terrain. The sun keeps to one path, so two directions are enough:
 * towards the low sun of the morning, and of the evening. Hills are read more coarsely the further off they are, from
 * patches that neighbouring tiles share.
 */
export class Horizons {
  private readonly patches = new Map<string, Float32Array>();

  constructor(private readonly relief: Relief) {}

  /** For when the relief has changed. */
  clear(): void {
    this.patches.clear();
  }

  /** The sine of the horizon's height at each texel of a tile: the morning's, and then the evening's. */
  of(grid: TileGrid, points: SamplePoints, height: Float64Array): Float32Array[] {
    const rings: Ring[] = [];
    for (let span = grid.cells / LATTICE; rings.length === 0 || (2 * grid.size) / span < REACH; span /= 4)
      rings.push(this.ringAround(grid, span));
    return [1, -1].map((side) => horizonOf(grid, points, height, rings, side));
  }

  private ringAround({ address, size }: TileGrid, span: number): Ring {
    const { face, x, y } = address;
    const level = address.level + Math.log2(span / PATCH);
    const [west, south] = [Math.floor(x * span) - MARGIN, Math.floor(y * span) - MARGIN];
    const side = Math.ceil(span) + 2 * MARGIN + 1;
    const heights = new Float32Array(side * side);
    for (let j = 0; j < side; j++) {
      for (let i = 0; i < side;) {
        const patch = this.patchAt({
          face,
          level,
          x: Math.floor((west + i) / PATCH),
          y: Math.floor((south + j) / PATCH),
        });
        const start = PATCH * ((south + j) & (PATCH - 1)) + ((west + i) & (PATCH - 1));
        const count = Math.min(PATCH - (start & (PATCH - 1)), side - i);
        heights.set(patch.subarray(start, start + count), j * side + i);
        i += count;
      }
    }
    return { heights, side, left: x * span - west, bottom: y * span - south, span, spacing: size / span };
  }

  private patchAt(address: TileAddress): Float32Array {
    const { patches } = this;
    const key = Object.values(address).join();
    let patch = patches.get(key);
    if (patch) return patch;
    const grid = new TileGrid(address, PATCH);
    const points = SamplePoints.over(grid, grid.spacing);
    const { height } = this.relief.sample(points);
    patch = new Float32Array(PATCH * PATCH);
    for (let at = 0; at < patch.length; at++)
      patch[at] = Math.max(height[points.indexOf(at % PATCH, Math.floor(at / PATCH))], 0);
    if (patches.size >= MAX_PATCHES) patches.delete(patches.keys().next().value as string);
    patches.set(key, patch);
    return patch;
  }
}

/** The low sun's direction in the grid's own axes, which are skewed, and the true metres in a nominal one. */
export function directionIn(grid: TileGrid, side: number): { i: number; j: number; stretch: number } {
  const middle = grid.cells / 2;
  towardsLowSun(grid.normal(middle, middle, up), side, toSun);
  grid.normal(middle + 1, middle, across).sub(up);
  grid.normal(middle, middle + 1, along).sub(up);
  const i = toSun.dot(across) * along.lengthSq() - toSun.dot(along) * across.dot(along);
  const j = toSun.dot(along) * across.lengthSq() - toSun.dot(across) * across.dot(along);
  const length = Math.hypot(i, j);
  const metres = (EQUATOR_RADIUS * across.multiplyScalar(i).addScaledVector(along, j).length()) / length;
  return { i: i / length, j: j / length, stretch: metres / grid.spacing };
}

function heightIn({ heights, side }: Ring, x: number, y: number): number {
  const at = (y | 0) * side + (x | 0);
  const s = x - (x | 0);
  return mix(
    mix(heights[at], heights[at + 1], s),
    mix(heights[at + side], heights[at + side + 1], s),
    y - (y | 0),
  );
}

/**
 * At each lattice point it finds the hill that stands highest, at height H and distance d. A texel of height h then has
 * the slope H / d − h / d to it, so the shadow's edge follows the ground's own detail.
 */
function horizonOf(
  grid: TileGrid,
  points: SamplePoints,
  height: Float64Array,
  rings: readonly Ring[],
  side: number,
): Float32Array {
  const { cells } = grid;
  const direction = directionIn(grid, side);
  const row = cells / LATTICE + 1;
  const [rises, nearnesses] = [new Float64Array(row * row), new Float64Array(row * row)];
  for (let at = 0; at < row * row; at++) {
    const u = (at % row) / (row - 1);
    const v = Math.floor(at / row) / (row - 1);
    const own = Math.max(height[points.indexOf(u * cells, v * cells)], 0);
    let steepest = -Infinity;
    for (const ring of rings) {
      for (const step of ring === rings[0] ? FIRST_STEPS : LATER_STEPS) {
        const distance = step * ring.spacing * direction.stretch;
        const hill =
          heightIn(
            ring,
            ring.left + u * ring.span + step * direction.i,
            ring.bottom + v * ring.span + step * direction.j,
          ) -
          (distance * distance) / (2 * EQUATOR_RADIUS);
        if (hill - own <= steepest * distance) continue;
        steepest = (hill - own) / distance;
        rises[at] = hill / distance;
        nearnesses[at] = 1 / distance;
      }
    }
  }
  const sines = new Float32Array((cells + 1) ** 2);
  for (let j = 0, out = 0; j <= cells; j++) {
    const below = Math.min(Math.floor(j / LATTICE), row - 2);
    const t = j / LATTICE - below;
    for (let i = 0; i <= cells; i++, out++) {
      const left = Math.min(Math.floor(i / LATTICE), row - 2);
      const s = i / LATTICE - left;
      const at = below * row + left;
      const own = Math.max(height[points.indexOf(i, j)], 0);
      const slope = mix(
        mix(rises[at] - own * nearnesses[at], rises[at + 1] - own * nearnesses[at + 1], s),
        mix(
          rises[at + row] - own * nearnesses[at + row],
          rises[at + row + 1] - own * nearnesses[at + row + 1],
          s,
        ),
        t,
      );
      sines[out] = slope / Math.sqrt(1 + slope * slope);
    }
  }
  return sines;
}
