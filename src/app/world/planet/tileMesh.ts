import { Vector3 } from 'three';
import type { MeshData } from '../streaming/parts.js';
import type { TileGrid } from './TileGrid.js';

export interface SheetShape {
  /** Cells to a side; it divides the grid's. */
  readonly cells: number;
  /** How far the skirt hangs, hiding the cracks between tiles of different levels. 0 for none. */
  readonly skirt: number;
  height(i: number, j: number): number;
  keep(i: number, j: number): boolean;
}

/** A height field over a tile, or null if no cell is kept. `uv` is the place in the tile, then the height. */
export function tileMesh(grid: TileGrid, shape: SheetShape): MeshData | null {
  const { cells, skirt } = shape;
  const stride = grid.cells / cells;
  const numbers = new Int32Array(2 * (cells + 1) ** 2).fill(-1);
  const position: number[] = [];
  const uv: number[] = [];
  const index: number[] = [];
  const point = new Vector3();
  const vertex = (i: number, j: number, hanging = 0) => {
    const key = 2 * (j * (cells + 1) + i) + hanging;
    if (numbers[key] < 0) {
      numbers[key] = position.length / 3;
      const height = shape.height(i, j);
      grid.position(i * stride, j * stride, height - hanging * skirt, point);
      position.push(point.x, point.y, point.z);
      uv.push(i / cells, j / cells, height);
    }
    return numbers[key];
  };
  const quad = (a: number, b: number, c: number, d: number) => index.push(a, b, c, a, c, d);
  const hang = (i0: number, j0: number, i1: number, j1: number) =>
    quad(vertex(i0, j0, 1), vertex(i1, j1, 1), vertex(i1, j1), vertex(i0, j0));
  for (let j = 0; j < cells; j++) {
    for (let i = 0; i < cells; i++) {
      if (!shape.keep(i, j)) continue;
      // The sea hides its bed, cracks and all.
      if (
        skirt > 0 &&
        Math.max(
          shape.height(i, j),
          shape.height(i + 1, j),
          shape.height(i, j + 1),
          shape.height(i + 1, j + 1),
        ) >= 0
      ) {
        if (j === 0) hang(i, 0, i + 1, 0);
        if (i === cells - 1) hang(cells, j, cells, j + 1);
        if (j === cells - 1) hang(i + 1, cells, i, cells);
        if (i === 0) hang(0, j + 1, 0, j);
      }
      quad(vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1));
    }
  }
  if (index.length === 0) return null;
  return {
    index: new Uint16Array(index),
    attributes: {
      position: { array: new Float32Array(position), size: 3 },
      place: { array: new Float32Array(uv), size: 3 },
    },
  };
}
