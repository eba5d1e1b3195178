import { Vector3 } from 'three';
import { clamp, mix } from '../../common/maths.js';
import { OCCLUDER_SIDE, type BuiltNode, type Part } from '../streaming/parts.js';
import { BROAD, broadFields, STRIDE } from './broadFields.js';
import type { Clearing } from './Clearing.js';
import { broadVariety, GroundPainter, type GroundSample, type Imagery } from './GroundPainter.js';
import type { Relief } from './Relief.js';
import { FIRST_SCATTER_LEVEL, scatter, SCATTER_REACH } from './scatter.js';
import { TileGrid, type TileAddress } from './TileGrid.js';
import { tileMesh } from './tileMesh.js';

/** From here on tiles are small, and the shader's own grain carries the detail. */
const FIRST_CLOSE_LEVEL = 14;
const LAST_GROUND_LEVEL = 18;
/** The sea has waves in its shader from this level on. */
const FIRST_WAVY_LEVEL = 11;
const FIELDS = ['u', 'v', 'height', 'coast', 'ridge', 'ruggedness', 'east', 'north', 'cleared'] as const;

/** The relief at every sample of a tile, and one sample beyond each edge. */
class Samples {
  readonly fields = {} as Record<(typeof FIELDS)[number], Float64Array>;
  readonly row: number;

  /** `spacing` is finer than the grid's for a draft, whose samples are some of the finished tile's. */
  constructor(grid: TileGrid, relief: Relief, spacing: number) {
    this.row = grid.cells + 3;
    for (const name of FIELDS) this.fields[name] = new Float64Array(this.row ** 2);
    const { u, v, height, coast, ridge, ruggedness, east, north, cleared } = this.fields;
    const normal = new Vector3();
    const split = BROAD * spacing;
    const broad =
      spacing === grid.spacing && broadFields(grid, (knot) => relief.broadRidges(knot, spacing, split));
    for (let j = -1, at = 0; j <= grid.cells + 1; j++) {
      for (let i = -1; i <= grid.cells + 1; i++, at++) {
        grid.normal(i, j, normal);
        height[at] = broad
          ? relief.heightAt(normal, spacing, split, broad[0][at], broad[1][at])
          : relief.heightAt(normal, spacing);
        u[at] = relief.u;
        v[at] = relief.v;
        coast[at] = relief.coast;
        ridge[at] = relief.ridge;
        cleared[at] = relief.cleared;
        ruggedness[at] = relief.ruggedness;
        east[at] = relief.nearCity ? relief.local.x : 1e6;
        north[at] = relief.nearCity ? relief.local.y : 1e6;
      }
    }
  }

  at(i: number, j: number): number {
    return (j + 1) * this.row + i + 1;
  }
}

/** Colour with the shoreline in alpha, the ground's tilt with night lights or, close by, bare rock in alpha, and what may stand there. */
function paint(grid: TileGrid, samples: Samples, relief: Relief, imagery: Imagery) {
  const { cells, spacing } = grid;
  const { u, v, height, coast, ridge, ruggedness, east, north, cleared } = samples.fields;
  const colour = new Uint8ClampedArray(4 * (cells + 1) ** 2);
  const tilt = new Uint8ClampedArray(colour.length).fill(128);
  const [trees, stones, grass] = [0, 1, 2].map(() => new Float32Array(colour.length / 4));
  const painter = new GroundPainter(imagery);
  const sample: GroundSample = {
    u: 0,
    v: 0,
    height: 0,
    coast: 0,
    ridge: 0,
    ruggedness: 0,
    slope: 0,
    urban: 0,
    cleared: 0,
    broad: 0,
    fine: 0,
  };
  const [normal, across, up, lean] = [new Vector3(), new Vector3(), new Vector3(), new Vector3()];
  let variety: Float64Array[] | undefined;
  // Coarse samples average slopes away; steepening them again keeps mountains visible from orbit.
  const steepen = Math.min(1 + spacing / 2500, 5);
  const dry = (at: number) => Math.max(height[at], 0);
  for (let j = 0, out = 0; j <= cells; j++) {
    for (let i = 0; i <= cells; i++, out += 4) {
      const at = samples.at(i, j);
      sample.u = u[at];
      sample.v = v[at];
      sample.coast = coast[at];
      if (coast[at] < 0) painter.water(sample, spacing);
      else {
        const slopeAcross = (dry(at + 1) - dry(at - 1)) / (2 * spacing);
        const slopeUp = (dry(at + samples.row) - dry(at - samples.row)) / (2 * spacing);
        grid.normal(i, j, normal);
        grid
          .normal(i + 1, j, across)
          .sub(normal)
          .setLength(slopeAcross * steepen);
        grid
          .normal(i, j + 1, up)
          .sub(normal)
          .setLength(slopeUp * steepen);
        lean.copy(normal).sub(across).sub(up).normalize().sub(normal);
        tilt[out] = 128 + 127 * lean.x;
        tilt[out + 1] = 128 + 127 * lean.y;
        tilt[out + 2] = 128 + 127 * lean.z;
        sample.height = height[at];
        sample.ridge = ridge[at];
        sample.cleared = cleared[at];
        sample.ruggedness = ruggedness[at];
        sample.slope = Math.sqrt(slopeAcross * slopeAcross + slopeUp * slopeUp);
        sample.urban = spacing > 12 && relief.city.isPaved(east[at], north[at]) ? 1 : 0;
        variety ??= broadFields(grid, (knot) => broadVariety(knot, spacing));
        sample.broad = variety[0][at];
        sample.fine = variety[1][at];
        painter.land(sample, normal, spacing);
        if (
          grid.address.level >= FIRST_SCATTER_LEVEL &&
          relief.city.distanceOutside(east[at], north[at]) > 150
        ) {
          trees[out / 4] = painter.trees;
          stones[out / 4] = painter.stones;
          grass[out / 4] = painter.grass;
        }
      }
      colour[out] = 255 * painter.r;
      colour[out + 1] = 255 * painter.g;
      colour[out + 2] = 255 * painter.b;
      colour[out + 3] = 127.5 + 127.5 * clamp(coast[at] / spacing, -1, 1);
      tilt[out + 3] = 255 * (grid.address.level < FIRST_CLOSE_LEVEL ? painter.lights : painter.rock);
    }
  }
  return { colour, tilt, trees, stones, grass };
}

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
function chooseCells(grid: TileGrid, samples: Samples): number {
  if (grid.address.level > 3 && samples.fields.coast.every((inland) => inland < 0)) return 8;
  const half = grid.cells / 32;
  const dry = (i: number, j: number) => Math.max(samples.fields.height[samples.at(i, j)], 0);
  let squares = 0;
  for (let j = half; j < grid.cells; j += 2 * half) {
    for (let i = half; i < grid.cells; i += 2 * half) {
      squares += (dry(i, j) - (dry(i - half, j - half) + dry(i + half, j + half)) / 2) ** 2;
    }
  }
  return grid.address.level < 1 || Math.sqrt(squares / 256) > grid.size / 260 ? 32 : 16;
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

/** From the samples that a draft has too. */
function extentOf(grid: TileGrid, samples: Samples, spacing: number, clearing: Clearing | null) {
  const { height, ruggedness } = samples.fields;
  const step = Math.round((STRIDE * spacing) / grid.spacing);
  const half = grid.cells / 2;
  const highs = [0, 0, 0, 0];
  let [low, rugged] = [Infinity, 0];
  for (let j = 0; j <= grid.cells; j += step) {
    for (let i = 0; i <= grid.cells; i += step) {
      const at = samples.at(i, j);
      low = Math.min(low, Math.max(height[at], 0));
      rugged = Math.max(rugged, ruggedness[at]);
      // A sample on a dividing line belongs to the quarters on both sides.
      for (let k = 0; k < 4; k++)
        if ((k & 1 ? i - half : half - i) >= 0 && (k & 2 ? j - half : half - j) >= 0)
          highs[k] = Math.max(highs[k], height[at]);
    }
  }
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
  const reach = grid.address.level >= FIRST_SCATTER_LEVEL && rugged > 0 ? SCATTER_REACH : { up: 0, aside: 0 };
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

/**
 * Land and sea for one tile, as two surfaces. The shoreline is drawn by the texture, which is far
 * finer than the mesh, so the land is lifted just clear of the sea in any cell that holds some.
 * A draft has a sixteenth of the samples, and the same bounds.
 */
export function buildGroundTile(
  address: TileAddress,
  relief: Relief,
  imagery: Imagery,
  isDraft = false,
): BuiltNode {
  const texels = address.level < FIRST_CLOSE_LEVEL ? 128 : 64;
  const grid = new TileGrid(address, isDraft ? texels / STRIDE : texels, (normal) => relief.seaLevel(normal));
  const spacing = grid.size / texels;
  const samples = new Samples(grid, relief, spacing);
  const { height, coast, east, north } = samples.fields;
  const cells = isDraft ? 16 : chooseCells(grid, samples);
  const stride = grid.cells / cells;
  const cell = grid.size / cells;
  const row = cells + 1;

  const heights = new Float64Array(row * row);
  for (let j = 0; j <= cells; j++) {
    for (let i = 0; i <= cells; i++) {
      let landNear = false;
      for (
        let b = Math.max((j - 1) * stride, -1);
        b <= Math.min((j + 1) * stride, grid.cells + 1) && !landNear;
        b++
      ) {
        for (let a = Math.max((i - 1) * stride, -1); a <= Math.min((i + 1) * stride, grid.cells + 1); a++) {
          landNear ||= coast[samples.at(a, b)] >= 0;
        }
      }
      const own = height[samples.at(i * stride, j * stride)];
      heights[j * row + i] = landNear
        ? Math.max(own, clamp(0.003 * cell, 0.04, 60))
        : Math.min(own, -clamp(0.08 * cell, 0.3, 3500));
    }
  }
  const lowest = (i: number, j: number) =>
    Math.min(
      heights[j * row + i],
      heights[j * row + i + 1],
      heights[(j + 1) * row + i],
      heights[(j + 1) * row + i + 1],
    );
  const paved = (i: number, j: number) => {
    const at = samples.at((i + 0.5) * stride, (j + 0.5) * stride);
    return cell < 100 && relief.city.isPavedAround(east[at], north[at], 0.8 * cell + 1);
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
  const parts: Part[] = [];
  if (land)
    parts.push({ materialName: address.level >= FIRST_CLOSE_LEVEL ? 'closeLand' : 'land', mesh: land });
  if (sea) parts.push({ materialName: address.level >= FIRST_WAVY_LEVEL ? 'closeSea' : 'sea', mesh: sea });
  const cover = parts.length > 0 ? paint(grid, samples, relief, imagery) : null;
  const things =
    cover &&
    !isDraft &&
    address.level >= FIRST_SCATTER_LEVEL &&
    scatter(grid, cover, meshPoints(grid, cells, heights));
  if (things) parts.push({ materialName: 'scatter', mesh: things });

  return {
    frame: grid.frame.elements,
    ...extentOf(grid, samples, spacing, relief.clearing),
    ...(parts.length > 0 && { occluder: occluderOf(grid, cells, heights) }),
    isLeaf: (parts.length === 0 && !isDraft) || address.level === LAST_GROUND_LEVEL,
    parts,
    textures: (cover ? [cover.colour, cover.tilt] : []).map(({ buffer }) => ({
      data: new Uint8Array(buffer),
      size: grid.cells + 1,
      channels: 4,
    })),
  };
}
