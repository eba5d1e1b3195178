/*
 * The Earth's air, and the layout of the table of its light. The coefficients are per metre at sea level, for red,
 * green and blue. All but the haze's are from Hillaire, "A Scalable and Production Ready Sky and Atmosphere Rendering
 * Technique", 2020. The haze is three times his, which is that of a desert's clearest day.
 */
export const AIR = {
  rayleigh: [5.802e-6, 13.558e-6, 33.1e-6],
  rayleighHeight: 8000,
  haze: 1.2e-5,
  hazeHeight: 1300,
  ozone: [0.65e-6, 1.881e-6, 0.085e-6],
  ozoneHeight: 25e3,
  ozoneReach: 15e3,
  top: 100e3,
} as const;

/** The table has three parts, one above the other. Each is in units of the sun's light in space. */
export const TABLE = {
  width: 96,
  height: 24,
  parts: ['sunlight', 'multipleScattering', 'skylight'],
} as const;

/** From 0 to 1 across a part, by the cosine of the sun's angle from the vertical. Most columns go to dusk. */
const columnOf = (sunUp: number) => 0.5 + 0.5 * Math.sign(sunUp) * Math.sqrt(Math.abs(sunUp));

/** From 0 to 1 up a part. Most rows go to the thick air. */
export const rowOf = (height: number) => Math.sqrt(Math.min(Math.max(height / AIR.top, 0), 1));

/** Reads a part of the table, which has four numbers to a texel, into `result`. */
export function lookUp<T extends number[]>(
  table: ArrayLike<number>,
  part: number,
  height: number,
  sunUp: number,
  result: T,
): T {
  const { width, height: rows } = TABLE;
  const [x, y] = [columnOf(sunUp) * (width - 1), rowOf(height) * (rows - 1)];
  const [i, j] = [Math.min(Math.floor(x), width - 2), Math.min(Math.floor(y), rows - 2)];
  for (let channel = 0; channel < 3; channel++) {
    const at = 4 * ((part * rows + j) * width + i) + channel;
    const below = table[at] + (table[at + 4] - table[at]) * (x - i);
    const above = table[at + 4 * width] + (table[at + 4 * width + 4] - table[at + 4 * width]) * (x - i);
    result[channel] = below + (above - below) * (y - j);
  }
  return result;
}

const float = (value: number) => value.toExponential();

/** The same constants, for atmosphere.glsl. */
export const AIR_GLSL = `
const vec3 RAYLEIGH = vec3(${AIR.rayleigh.map(float).join()});
const float HAZE = ${float(AIR.haze)};
const vec2 SCALE_HEIGHT = vec2(${float(AIR.rayleighHeight)}, ${float(AIR.hazeHeight)});
const float TOP_OF_AIR = ${float(AIR.top)};
const vec2 TABLE = vec2(${TABLE.width}, ${TABLE.height});
`;
