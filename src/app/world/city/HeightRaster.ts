import type { Vector4 } from 'three';
import { hash } from '../../../common/maths.js';
import type { MeshData } from '../streaming/parts.js';
import type { Corner, Outline } from './outlines.js';
import { HEIGHT_STEPS } from './shadowViews.js';

/** The share of a card of leaves that stops the light. */
const LEAF_COVER = 0.42;

/** A picture of the greatest height along each of some parallel rays. */
export class HeightRaster {
  readonly heights: Uint16Array;
  /** One triangle: x and y in texels, and height in steps. */
  private readonly corners = new Float64Array(9);

  constructor(
    readonly size: number,
    private readonly axes: readonly Vector4[],
  ) {
    this.heights = new Uint16Array(size * size);
  }

  /** `origin` is the mesh's own. Leaves let some rays through. */
  addMesh({ index, attributes }: MeshData, origin: Corner, isLeaves: boolean): void {
    const position = attributes.position.array;
    for (let first = 0; first < index.length; first += 3) {
      for (let k = 0; k < 3; k++) {
        const at = 3 * index[first + k];
        this.setCorner(k, origin[0] + position[at], origin[1] + position[at + 1], position[at + 2]);
      }
      this.fill(isLeaves ? first : -1);
    }
  }

  /** A square of places, each as x, y and z. */
  addGrid(side: number, ...[x, y, z]: Float64Array[]): void {
    for (let at = 0; at < side * (side - 1); at++) {
      if (at % side === side - 1) continue;
      [at + 1, at + side, at].forEach((corner, k) => this.setCorner(k, x[corner], y[corner], z[corner]));
      this.fill();
      this.setCorner(2, x[at + side + 1], y[at + side + 1], z[at + side + 1]);
      this.fill();
    }
  }

  addPrism(outline: Outline, top: number): void {
    for (let side = 0; side < outline.length; side++) {
      const [from, to] = [outline[side], outline[(side + 1) % outline.length]];
      this.setCorner(0, from[0], from[1], top);
      this.setCorner(1, to[0], to[1], top);
      this.setCorner(2, outline[0][0], outline[0][1], top);
      this.fill();
      this.setCorner(2, from[0], from[1], 0);
      this.fill();
      this.setCorner(0, to[0], to[1], 0);
      this.fill();
    }
  }

  private setCorner(k: number, x: number, y: number, z: number): void {
    for (let axis = 0; axis < 2; axis++) {
      const plane = this.axes[axis];
      this.corners[3 * k + axis] = this.size * (plane.x * x + plane.y * y + plane.z * z + plane.w) - 0.5;
    }
    this.corners[3 * k + 2] = HEIGHT_STEPS * z;
  }

  /** With a seed of 0 or more, only some of its texels are filled. */
  private fill(seed = -1): void {
    const { corners: c, size, heights } = this;
    const area = (c[3] - c[0]) * (c[7] - c[1]) - (c[6] - c[0]) * (c[4] - c[1]);
    if (Math.abs(area) < 1e-3 || Math.max(c[2], c[5], c[8]) <= 0) return;
    if (Math.max(c[0], c[3], c[6]) < 0 || Math.min(c[0], c[3], c[6]) > size) return;
    const perX = ((c[5] - c[2]) * (c[7] - c[1]) - (c[8] - c[2]) * (c[4] - c[1])) / area;
    const perY = ((c[8] - c[2]) * (c[3] - c[0]) - (c[5] - c[2]) * (c[6] - c[0])) / area;
    const top = Math.min(Math.max(c[1], c[4], c[7]), size - 1);
    for (let y = Math.max(Math.ceil(Math.min(c[1], c[4], c[7])), 0); y <= top; y++) {
      let left = size;
      let right = -1;
      for (let a = 0, b = 6; a < 9; b = a, a += 3) {
        if (c[a + 1] <= y === c[b + 1] <= y) continue;
        const x = c[a] + ((c[b] - c[a]) * (y - c[a + 1])) / (c[b + 1] - c[a + 1]);
        left = Math.min(left, x);
        right = Math.max(right, x);
      }
      const atZero = c[2] + perY * (y - c[1]) - perX * c[0];
      for (let x = Math.max(Math.ceil(left), 0); x <= Math.min(right, size - 1); x++) {
        const height = Math.min(atZero + perX * x, 0xffff);
        if (height > heights[y * size + x] && (seed < 0 || hash(x >> 1, y >> 1, seed >> 6) < LEAF_COVER))
          heights[y * size + x] = height;
      }
    }
  }
}
