import type { TextureData } from '../streaming/parts.js';
import { addBlock } from './addBlock.js';
import { BLOCK, KERB_HEIGHT, type CityLayout } from './CityLayout.js';
import { Detail } from './detail.js';
import { promenade } from './landmarks.js';
import { MeshBuilder } from './MeshBuilder.js';
import { PROP_BLOCKS } from './shadowArea.js';

const SIZE = 1024;
/** Anything lower lies on the ground, and shades nothing. */
const LOWEST = 0.4;
/** Things up to this height darken the ground under them fully; higher ones, such as crowns, by half. */
const CLOSE_ABOVE = 1.6;

/** Raises the texels under a triangle, given as x and y in texels, to `value`. */
function fill(map: Uint8Array, size: number, corners: Float64Array, value: number): void {
  const top = Math.min(Math.max(corners[1], corners[3], corners[5]), size - 1);
  for (let y = Math.max(Math.ceil(Math.min(corners[1], corners[3], corners[5])), 0); y <= top; y++) {
    let left = size;
    let right = -1;
    for (let a = 0, b = 4; a < 6; b = a, a += 2) {
      if (corners[a + 1] <= y === corners[b + 1] <= y) continue;
      const x =
        corners[a] + ((corners[b] - corners[a]) * (y - corners[a + 1])) / (corners[b + 1] - corners[a + 1]);
      left = Math.min(left, x);
      right = Math.max(right, x);
    }
    const end = y * size + Math.min(right, size - 1);
    for (let at = y * size + Math.max(Math.ceil(left), 0); at <= end; at++)
      if (map[at] < value) map[at] = value;
  }
}

function blurred(map: Uint8Array, stride: number): Uint8Array {
  const result = new Uint8Array(map.length);
  for (let at = 2 * stride; at < map.length - 2 * stride; at++)
    result[at] =
      (map[at - 2 * stride] + map[at - stride] + map[at] + map[at + stride] + map[at + 2 * stride]) / 5;
  return result;
}

/**
 * What trees, lamps and cars do to the ground of the blocks from (west, south) on. Red is their shadow from
 * the light, and green how much of the sky they hide. Like the buildings' shade, it has no depth test.
 */
export function castPropShadows(
  layout: CityLayout,
  west: number,
  south: number,
  light: number[],
): TextureData {
  const builder = new MeshBuilder();
  for (let j = 0; j < PROP_BLOCKS; j++) {
    for (let i = 0; i < PROP_BLOCKS; i++)
      builder.at(i * BLOCK, j * BLOCK, 0, 0, () =>
        addBlock(builder, layout, west + i, south + j, Detail.everything, false),
      );
  }
  if (south <= 0) builder.at(-west * BLOCK, -south * BLOCK, 0, 0, () => promenade(builder, layout));
  const { index, attributes } = builder.finish();
  const position = attributes.position.array;
  const texels = SIZE / (PROP_BLOCKS * BLOCK);
  const [leanX, leanY] = [0, 1].map((axis) => light[axis] / Math.max(light[2], 0.1));
  // Shadows are drawn twice as finely and averaged, or a lamp post would fall between texels.
  const shadow = new Uint8Array(4 * SIZE * SIZE);
  const cover = new Uint8Array(SIZE * SIZE);
  const [cast, below] = [new Float64Array(6), new Float64Array(6)];
  for (let first = 0; first < index.length; first += 3) {
    let highest = 0;
    for (let k = 0; k < 3; k++) {
      const at = 3 * index[first + k];
      const height = Math.max(position[at + 2] - KERB_HEIGHT, 0);
      highest = Math.max(highest, position[at + 2]);
      cast[2 * k] = 2 * texels * (position[at] - leanX * height) - 0.5;
      cast[2 * k + 1] = 2 * texels * (position[at + 1] - leanY * height) - 0.5;
      below[2 * k] = texels * position[at] - 0.5;
      below[2 * k + 1] = texels * position[at + 1] - 0.5;
    }
    if (highest < LOWEST) continue;
    fill(shadow, 2 * SIZE, cast, 63);
    fill(cover, SIZE, below, highest < CLOSE_ABOVE ? 255 : 110);
  }
  const soft = blurred(blurred(cover, 1), SIZE);
  const data = new Uint8Array(2 * SIZE * SIZE);
  for (let y = 0, at = 0; y < SIZE; y++) {
    for (let fine = 4 * y * SIZE; at < (y + 1) * SIZE; at++, fine += 2) {
      data[2 * at] = shadow[fine] + shadow[fine + 1] + shadow[fine + 2 * SIZE] + shadow[fine + 2 * SIZE + 1];
      data[2 * at + 1] = soft[at];
    }
  }
  return { data, size: SIZE, channels: 2 };
}
