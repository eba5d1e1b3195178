// The small patterns that the ground's shaders repeat. bake.js stores them.
import { loadSource } from './loadSource.js';

const { hash, mix, smoothstep } = await loadSource('common/maths.ts');
const GRAIN_SIZE = 256;

/** Three independent channels of noise that tile, for soil, asphalt and waves. */
export function grainPattern() {
  const data = new Uint8Array(4 * GRAIN_SIZE ** 2);
  for (let channel = 0; channel < 3; channel++) {
    const sum = new Float32Array(GRAIN_SIZE ** 2).fill(128);
    for (
      let cells = 8, amplitude = channel ? 105 : 44;
      cells <= GRAIN_SIZE;
      cells *= 2, amplitude *= channel ? 0.72 : 1.14
    ) {
      const lattice = Float32Array.from({ length: cells * cells }, (_, i) => hash(i, cells, channel) - 0.5);
      const at = (i, j) => lattice[(j % cells) * cells + (i % cells)];
      for (let k = 0; k < sum.length; k++) {
        const x = ((k % GRAIN_SIZE) * cells) / GRAIN_SIZE;
        const y = (Math.floor(k / GRAIN_SIZE) * cells) / GRAIN_SIZE;
        const [i, j] = [x | 0, y | 0];
        const u = smoothstep(0, 1, x - i);
        sum[k] +=
          amplitude *
          mix(
            mix(at(i, j), at(i + 1, j), u),
            mix(at(i, j + 1), at(i + 1, j + 1), u),
            smoothstep(0, 1, y - j),
          );
      }
    }
    sum.forEach((value, k) => (data[4 * k + channel] = Math.min(Math.max(value, 0), 255)));
  }
  return { data, width: GRAIN_SIZE, height: GRAIN_SIZE, channels: 4 };
}

/** Broken rock that tiles. Red is each piece's tone, dark in the cracks; green and blue are its lean. */
export function rockPattern() {
  const cells = 16;
  const data = new Uint8Array(4 * GRAIN_SIZE ** 2);
  const seeds = Float32Array.from({ length: 5 * cells ** 2 }, (_, i) => hash(i, 77));
  for (let k = 0; k < GRAIN_SIZE ** 2; k++) {
    const x = ((k % GRAIN_SIZE) * cells) / GRAIN_SIZE;
    const y = (Math.floor(k / GRAIN_SIZE) * cells) / GRAIN_SIZE;
    let [least, next, piece] = [9, 9, 0];
    for (let j = (y | 0) - 1; j <= y + 1; j++) {
      for (let i = (x | 0) - 1; i <= x + 1; i++) {
        const at = 5 * (((j + cells) % cells) * cells + ((i + cells) % cells));
        const distance = Math.abs(i + seeds[at] - x) + Math.abs(j + seeds[at + 1] - y);
        next = Math.min(next, Math.max(distance, least));
        if (distance < least) piece = at;
        least = Math.min(least, distance);
      }
    }
    const crack = 1 - smoothstep(0, 0.14, next - least);
    data[4 * k] = (100 + 80 * seeds[piece + 2]) * (1 - 0.75 * crack * seeds[piece + 3]);
    data[4 * k + 1] = 255 * seeds[piece + 3];
    data[4 * k + 2] = 255 * seeds[piece + 4];
  }
  return { data, width: GRAIN_SIZE, height: GRAIN_SIZE, channels: 4 };
}
