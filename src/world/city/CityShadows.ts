import type { TextureData } from '../streaming/parts.js';
import { volumesOf } from './buildings.js';
import { BLOCK, type CityLayout } from './CityLayout.js';
import { planBlock, STOREY } from './planBlock.js';
import { SHADOW_AREA, SHADOW_TOP } from './shadowArea.js';

const SIZE = 2048;
const TEXEL = SHADOW_AREA.side / SIZE;

/**
 * Building shadows as a map of the height up to which each place is in shade. It costs the shader
 * one look-up, and unlike a shadow map it has no depth test of its own to blur the comparison.
 */
export class CityShadows {
  private readonly heights = new Uint16Array(SIZE * SIZE);

  constructor(layout: CityLayout) {
    const { west, south, side } = SHADOW_AREA;
    for (let j = 0; (j + 1) * BLOCK < south + side; j++) {
      for (let i = Math.ceil(west / BLOCK); (i + 1) * BLOCK < west + side; i++) {
        for (const { outline, to } of planBlock(layout, i, j).flatMap(volumesOf)) {
          // Round towers count as the square inside them, or they would shade their own walls.
          const inset = outline.length > 4 ? 0.14 : 0;
          const span = (axis: 0 | 1, start: number) => {
            const along = outline.map((point) => point[axis]);
            const [low, high] = [Math.min(...along), Math.max(...along)];
            return [low + inset * (high - low), high - inset * (high - low)].map((at) =>
              Math.round((at + start) / TEXEL),
            );
          };
          const [x0, x1] = span(0, i * BLOCK - west);
          const [y0, y1] = span(1, j * BLOCK - south);
          for (let y = y0; y < y1; y++) this.heights.fill(to * STOREY, y * SIZE + x0, y * SIZE + x1);
        }
      }
    }
  }

  /** Red is the shade's height; green is how much of the ground is in it, smoothed. */
  cast(sunX: number, sunY: number, sunZ: number): TextureData {
    const data = new Uint8Array(2 * SIZE * SIZE);
    // Sweeps away from the sun one line of texels at a time, carrying the shade along and down.
    const alongX = Math.abs(sunX) > Math.abs(sunY);
    const [major, minor] = alongX ? [sunX, sunY] : [sunY, sunX];
    const [lineStride, texelStride] = alongX ? [1, SIZE] : [SIZE, 1];
    const drop = (TEXEL * Math.max(sunZ, 0.02)) / Math.max(Math.abs(major), 1e-6);
    const drift = -minor / Math.max(Math.abs(major), 1e-6);
    let before = new Float32Array(SIZE);
    let now = new Float32Array(SIZE);
    for (let step = 0; step < SIZE; step++) {
      const line = major > 0 ? SIZE - 1 - step : step;
      const shift = Math.round(drift * (step + 1)) - Math.round(drift * step);
      for (let k = 1; k < SIZE - 1; k++) {
        const at = line * lineStride + k * texelStride;
        const shade = Math.max(before[k - shift] - drop, 0);
        if (shade > 0) data[2 * at] = 255 * Math.sqrt(Math.min(shade / SHADOW_TOP, 1));
        now[k] = Math.max(shade, this.heights[at]);
      }
      [before, now] = [now, before];
    }
    for (let at = SIZE + 1; at < SIZE * (SIZE - 1) - 1; at++) {
      let shaded = 0;
      for (let row = at - SIZE; row <= at + SIZE; row += SIZE) {
        shaded += (data[2 * row - 2] && 1) + (data[2 * row] && 1) + (data[2 * row + 2] && 1);
      }
      data[2 * at + 1] = 28 * shaded;
    }
    return { data, size: SIZE, channels: 2 };
  }
}
