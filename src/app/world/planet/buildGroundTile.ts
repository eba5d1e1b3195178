import { Vector3 } from 'three';
import { clamp, mix } from '../../../common/maths.js';
import type { Quality } from '../Quality.js';
import {
  OCCLUDER_SIDE,
  type BuiltNode,
  type Fineness,
  type MeshData,
  type BuiltPart,
} from '../streaming/parts.js';
import type { Clearing } from './Clearing.js';
import { colourTexels, coverTexels, reliefTexels } from './groundTextures.js';
import { FIRST_SHADOWED_LEVEL, type Horizons } from './Horizons.js';
import type { GroundPaint } from './GroundPaint.js';
import { paintGround, type Imagery } from './paintGround.js';
import type { Relief } from './Relief.js';
import type { Terrain } from './Terrain.js';
import { anyBetween, SamplePoints, STRIDE } from './SamplePoints.js';
import type { PaintedTile } from './scatter.js';
import { FIRST_SCATTER_LEVEL, SCATTER_REACH } from './closeLevels.js';
import { TileGrid, type TileAddress } from './TileGrid.js';
import { tileMesh } from './tileMesh.js';

/** From here on tiles are small, and the shader's own grain carries the detail. */
const FIRST_CLOSE_LEVEL = 14;
const LAST_GROUND_LEVEL = 18;
/** From here on, the crowns of a forest are a pixel or more across. */
const FIRST_CANOPY_LEVEL = 13;
/** The sea has waves in its shader from this level on. */
const FIRST_WAVY_LEVEL = 11;

/** The point of a mesh at a place in its tile, on the very triangle that is drawn there. */
function meshPoints(grid: TileGrid, cells: number, heights: Float64Array) {
  const stride = grid.cells / cells;
  const corner = new Vector3();
  return (u: number, v: number, result: Vector3) => {
    const [i, j] = [Math.floor(u * cells), Math.floor(v * cells)];
    const [s, t] = [u * cells - i, v * cells - j];
    const add = (a: number, b: number, share: number) =>
      result.addScaledVector(
        grid.position(a * stride, b * stride, heights[b * (cells + 1) + a], corner),
        share,
      );
    result.set(0, 0, 0);
    add(i, j, 1 - Math.max(s, t));
    add(i + 1, j + 1, Math.min(s, t));
    return s > t ? add(i + 1, j, s - t) : add(i, j + 1, t - s);
  };
}

/** 8 cells to a side for open sea, and 32 where 16 would miss the relief by more than about a pixel. */
function chooseCells(grid: TileGrid, points: SamplePoints, { coast, height }: Terrain): number {
  if (grid.address.level > 3 && !anyBetween(coast, 0, Infinity)) return 8;
  const half = grid.cells / 32;
  const dry = (i: number, j: number) => Math.max(height[points.indexOf(i, j)], 0);
  let squares = 0;
  for (let j = half; j < grid.cells; j += 2 * half) {
    for (let i = half; i < grid.cells; i += 2 * half) {
      squares += (dry(i, j) - (dry(i - half, j - half) + dry(i + half, j + half)) / 2) ** 2;
    }
  }
  return grid.address.level < 1 || Math.sqrt(squares / 256) > grid.size / 260 ? 32 : 16;
}

/** Whether any sample within `reach` of one is on land. */
function isLandNear(
  { side }: SamplePoints,
  coast: Float64Array,
  i: number,
  j: number,
  reach: number,
): boolean {
  for (let row = Math.max(j + 1 - reach, 0); row <= Math.min(j + 1 + reach, side - 1); row++) {
    for (let column = Math.max(i + 1 - reach, 0); column <= Math.min(i + 1 + reach, side - 1); column++)
      if (coast[row * side + column] >= 0) return true;
  }
  return false;
}

/** The shoreline is drawn by the texture, which is far finer than the mesh, so the land is lifted just clear of the sea in any cell that holds some. */
function vertexHeights(
  grid: TileGrid,
  cells: number,
  points: SamplePoints,
  { height, coast }: Terrain,
): Float64Array {
  const stride = grid.cells / cells;
  const cell = grid.size / cells;
  const [lowestLand, highestBed] = [clamp(0.003 * cell, 0.04, 60), -clamp(0.08 * cell, 0.3, 3500)];
  const hasLand = anyBetween(coast, 0, Infinity);
  const heights = new Float64Array((cells + 1) ** 2);
  for (let j = 0, at = 0; j <= grid.cells; j += stride) {
    for (let i = 0; i <= grid.cells; i += stride, at++) {
      const own = height[points.indexOf(i, j)];
      heights[at] =
        hasLand && isLandNear(points, coast, i, j, stride)
          ? Math.max(own, lowestLand)
          : Math.min(own, highestBed);
    }
  }
  return heights;
}

/** Tells the sea bed from the land, for whoever clicks on it. */
function withLabels(mesh: MeshData): MeshData {
  const { index } = mesh;
  const places = mesh.attributes.place.array;
  const ofTriangle = new Uint8Array(index.length / 3);
  for (let i = 0; i < index.length; i++) if (places[3 * index[i] + 2] < 0) ofTriangle[Math.floor(i / 3)] = 1;
  return { ...mesh, labels: { names: ['land', 'sea bed'], ofTriangle } };
}

/** A coarse net over a mesh, each point lowered until no edge from it stands above the mesh. */
function occluderOf(grid: TileGrid, cells: number, heights: Float64Array): Float32Array {
  const occluder = new Float32Array(3 * OCCLUDER_SIDE ** 2);
  const span = cells / (OCCLUDER_SIDE - 1);
  const point = new Vector3();
  for (let knot = 0; knot < OCCLUDER_SIDE ** 2; knot++) {
    const [i, j] = [span * (knot % OCCLUDER_SIDE), span * Math.floor(knot / OCCLUDER_SIDE)];
    const at = j * (cells + 1) + i;
    let drop = 0;
    for (const step of [i > 0 && -1, i < cells && 1, j > 0 && -cells - 1, j < cells && cells + 1]) {
      for (let k = 1; step && k < span; k++)
        drop = Math.max(drop, mix(heights[at], heights[at + span * step], k / span) - heights[at + k * step]);
    }
    grid
      .position((i * grid.cells) / cells, (j * grid.cells) / cells, heights[at] - drop, point)
      .toArray(occluder, 3 * knot);
  }
  return occluder;
}

/** The lowest dry height, the greatest ruggedness, and the greatest height in each quarter, among every so many samples. */
function extremesOf(points: SamplePoints, { height, ruggedness }: Terrain, cells: number, step: number) {
  const half = cells / 2;
  const highs = new Float64Array(4);
  let low = Infinity;
  let rugged = 0;
  for (let j = 0; j <= cells; j += step) {
    for (let i = 0; i <= cells; i += step) {
      const at = points.indexOf(i, j);
      low = Math.min(low, Math.max(height[at], 0));
      rugged = Math.max(rugged, ruggedness[at]);
      // A sample on a dividing line belongs to the quarters on both sides.
      for (let k = 0; k < 4; k++)
        if ((k & 1 ? i - half : half - i) >= 0 && (k & 2 ? j - half : half - j) >= 0)
          highs[k] = Math.max(highs[k], height[at]);
    }
  }
  return { low, rugged, highs };
}

/** From the samples that a draft has too. */
function extentOf(grid: TileGrid, points: SamplePoints, terrain: Terrain, clearing: Clearing | null) {
  const { spacing } = points;
  const half = grid.cells / 2;
  const extremes = extremesOf(points, terrain, grid.cells, points.knots ? STRIDE : 1);
  const { rugged } = extremes;
  const highs = [...extremes.highs];
  let { low } = extremes;
  // A clearing may fall between the samples.
  const away = clearing?.distanceOf(grid.normal(half, half, new Vector3())) ?? Infinity;
  const [deepest, shallowest] = [away - grid.size, away + grid.size].map(
    (at) => clearing?.seaLevelAt(at) ?? 0,
  );
  if (clearing && clearing.shareAt(away - grid.size) > 0) {
    low = Math.min(low, clearing.level);
    if (clearing.isBuiltUp) highs.forEach((each, k) => (highs[k] = Math.max(each, clearing.level)));
  }
  const high = Math.max(...highs);
  // Finer samples add relief that these cannot show; the bounds must hold them too.
  const margin = Math.min(3 * spacing, 1.5 * rugged + 0.04 * spacing + 60) + 0.2;
  const reach =
    grid.address.level >= FIRST_SCATTER_LEVEL.high && rugged > 0 ? SCATTER_REACH : { up: 0, aside: 0 };
  const above = Math.max(margin, reach.up);
  return {
    ...grid.bounds(
      low + deepest - margin,
      highs.map((each) => each + shallowest + above),
      reach.aside,
    ),
    top: high + above,
    relief: high - low,
  };
}

interface GroundSources {
  readonly relief: Relief;
  readonly horizons: Horizons;
  readonly imagery: Imagery;
  /** Each of these is given for a tile that is small enough to show its work. */
  readonly paintFields?: (points: SamplePoints, paint: GroundPaint) => void;
  readonly scatter?: (tile: PaintedTile, quality: Quality) => BuiltPart[];
}

/** Land and sea for one tile, as two surfaces. A draft has a sixteenth of the samples, and the same bounds. */
export function buildGroundTile(
  address: TileAddress,
  { relief, horizons, imagery, paintFields, scatter }: GroundSources,
  { isDraft, quality }: Fineness,
): BuiltNode {
  const texels = quality === 'high' && address.level < FIRST_CLOSE_LEVEL ? 128 : 64;
  const grid = new TileGrid(address, isDraft ? texels / STRIDE : texels, (normal) => relief.seaLevel(normal));
  const points = SamplePoints.over(grid, grid.size / texels);
  const terrain = relief.sample(points);
  const cells = isDraft ? 16 : chooseCells(grid, points, terrain);
  const stride = grid.cells / cells;
  const cell = grid.size / cells;
  const row = cells + 1;

  const heights = vertexHeights(grid, cells, points, terrain);
  const lowest = (i: number, j: number) =>
    Math.min(
      heights[j * row + i],
      heights[j * row + i + 1],
      heights[(j + 1) * row + i],
      heights[(j + 1) * row + i + 1],
    );
  const paved = (i: number, j: number) => {
    const at = points.indexOf(Math.floor((i + 0.5) * stride), Math.floor((j + 0.5) * stride));
    return cell < 100 && relief.city.isPavedAround(terrain.east[at], terrain.north[at], 0.8 * cell + 1);
  };

  const skirt = 0.25 * cell + (2 * cell * cell) / 6e6;
  const land = tileMesh(grid, {
    cells,
    skirt,
    height: (i, j) => heights[j * row + i],
    keep: (i, j) => !paved(i, j),
  });
  const sea = tileMesh(grid, {
    cells,
    skirt: skirt / 16,
    height: () => 0,
    keep: (i, j) => lowest(i, j) < 0 && !paved(i, j),
  });
  const parts: BuiltPart[] = [];
  if (land)
    parts.push({
      materialName: address.level >= FIRST_CANOPY_LEVEL ? 'closeLand' : 'land',
      mesh: withLabels(land),
    });
  if (sea) parts.push({ materialName: address.level >= FIRST_WAVY_LEVEL ? 'closeSea' : 'sea', mesh: sea });
  const textures: Uint8ClampedArray[] = [];
  if (parts.length > 0) {
    const { city } = relief;
    const paint = paintGround(points, terrain, imagery, city, paintFields);
    const hasShadows =
      !isDraft && address.level >= FIRST_SHADOWED_LEVEL && anyBetween(terrain.coast, 0, Infinity);
    const colour = colourTexels(points, paint);
    const slopes = reliefTexels(
      grid,
      points,
      terrain,
      hasShadows ? horizons.of(grid, points, terrain.height) : [],
    );
    textures.push(colour, slopes, coverTexels(points, paint));
    if (hasShadows && scatter) {
      const footAt = meshPoints(grid, cells, heights);
      parts.push(...scatter({ grid, points, terrain, paint, city, colour, relief: slopes, footAt }, quality));
    }
  }

  return {
    frame: grid.frame.elements,
    ...extentOf(grid, points, terrain, relief.clearing),
    ...(parts.length > 0 && { occluder: occluderOf(grid, cells, heights) }),
    isLeaf: (parts.length === 0 && !isDraft) || address.level === LAST_GROUND_LEVEL,
    parts,
    textures: textures.map(({ buffer }) => ({
      data: new Uint8Array(buffer),
      size: grid.cells + 1,
      channels: 4,
    })),
  };
}
