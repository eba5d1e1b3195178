import { Vector3 } from 'three';
import { CITY_ORIGIN } from '../city/CityLayout.js';
import { EQUATOR_RADIUS, upAt } from '../ellipsoid.js';
import { clamp, hash, mix, smoothstep } from '../../common/maths.js';
import { fractal, noise, octaveWeight } from '../noise.js';
import type { BuiltNode } from '../streaming/parts.js';
import { BROAD, broadFields } from './broadFields.js';
import type { Clearing } from './Clearing.js';
import { TileGrid, type TileAddress } from './TileGrid.js';
import { tileMesh } from './tileMesh.js';

const CLOUD_HEIGHT = 4800;
const THICKEST = 0.2;
/** Metres by which the top of a cloud rises for each unit of cloudiness. It is only lit so: the mesh is flat. */
const RELIEF = 3500;
const LAST_LEVEL = 11;
const TEXELS = 128;
const CELLS = 16;

/** Storms along the two mid-latitude belts, each twisting the weather around itself. */
const STORMS = Array.from({ length: 12 }, (_, i) => {
  const side = i % 2 ? 1 : -1;
  const place = {
    latitude: side * (42 + 16 * hash(i, 7)),
    longitude: 30 * i - 62 + 14 * hash(i, 8),
    altitude: 0,
  };
  return { centre: upAt(place, new Vector3()), twist: -side * (2.5 + 2.5 * hash(i, 9)) };
});
const northOfCity = (degrees: number) =>
  upAt({ ...CITY_ORIGIN, latitude: CITY_ORIGIN.latitude + degrees }, new Vector3());
/** The telescopes look through a gap in the clouds just off the city's shore. */
const TELESCOPE_GAP = northOfCity(-0.02);
const HILLS = northOfCity(0.3);

const twisted = new Vector3();

/** Round heaps with creases between them, from about −0.5 to 0.5. */
function billows(x: number, y: number, z: number, spacing: number): number {
  let sum = 0;
  for (let size = 7000, amplitude = 1; size > spacing; size /= 2.4, amplitude *= 0.56) {
    const n = noise(x / size, y / size, z / size);
    sum += amplitude * octaveWeight(size, spacing) * (1.9 * Math.sqrt(n * n + 0.004) - 0.55);
  }
  return sum;
}

/** The broad part of the cloudiness, then the place as the storms have twisted it. */
function weatherAt(normal: Vector3, spacing: number): number[] {
  twisted.copy(normal);
  let storm = 0;
  for (const { centre, twist } of STORMS) {
    const apart = 1 - normal.dot(centre);
    if (apart > 0.03) continue;
    const strength = (1 - Math.sqrt(apart / 0.03)) ** 3;
    twisted.applyAxisAngle(centre, twist * strength);
    storm += strength;
  }
  const { x, y, z } = twisted;
  const warp = 0.11 * noise(4 * y + 9, 4 * z, 4 * x);
  const systems = fractal(
    x + warp,
    y - warp,
    1.7 * z + warp,
    0.33,
    Math.max(spacing, 9e4) / EQUATOR_RADIUS,
    0.68,
  );
  // Cloudy on the equator and in the storm belts, clear over the subtropics.
  const latitude = Math.abs(normal.z);
  const belts = 0.14 * smoothstep(0.22, 0.05, latitude) + 0.3 * smoothstep(0.52, 0.8, latitude) - 0.27;
  const fromCity = normal.distanceTo(TELESCOPE_GAP) * EQUATOR_RADIUS;
  let weather = mix(
    0.8 * systems + belts + 0.3 * storm,
    0.35 * systems - 0.3,
    smoothstep(1.1e6, 2e5, fromCity),
  );
  // Fair-weather clouds gather over the hills behind the city.
  weather +=
    0.22 * smoothstep(70000, 25000, normal.distanceTo(HILLS) * EQUATOR_RADIUS) -
    smoothstep(9000, 4000, fromCity);
  return [weather + bands(twisted, spacing, Infinity, BROAD * spacing), x, y, z];
}

const bands = ({ x, y, z }: Vector3, spacing: number, below: number, above: number) =>
  0.34 *
  fractal(
    x * EQUATOR_RADIUS,
    y * EQUATOR_RADIUS,
    z * EQUATOR_RADIUS,
    85000,
    Math.max(spacing, 9000),
    0.62,
    2.3,
    below,
    above,
  );

/** Positive where there is cloud, and in proportion to the height of its top. `twisted` must be that of the place. */
function cloudiness(weather: number, normal: Vector3, spacing: number): number {
  if (weather < -0.75) return weather;
  const amount = weather + bands(twisted, spacing, BROAD * spacing, 0);
  // Even the thickest overcast stays thin enough for its creases to open into gaps.
  const limited = amount > 0 ? THICKEST * Math.tanh(amount / THICKEST) : amount;
  if (amount < -0.35) return amount;
  const r = EQUATOR_RADIUS;
  return (
    limited +
    mix(0.14, 0.32, smoothstep(-0.25, 0.1, amount)) *
      billows(normal.y * r, normal.z * r, normal.x * r, spacing)
  );
}

/** One tile of the cloud shell. Only cells that hold some cloud get triangles. */
export function buildCloudTile(address: TileAddress, clearing: Clearing | null = null): BuiltNode {
  const grid = new TileGrid(address, TEXELS);
  const row = TEXELS + 1;
  const data = new Uint8ClampedArray(4 * row * row);
  const normal = new Vector3();
  // Unresolved small clouds thin out into a veil.
  const softness = clamp(grid.spacing / 150000, 0, 0.2);
  const wide = row + 2;
  const amounts = new Float32Array(wide * wide);
  // The largest tiles have whole weather systems between two knots.
  const fields = grid.spacing < 12000 ? broadFields(grid, (knot) => weatherAt(knot, grid.spacing)) : null;
  for (let at = 0; at < amounts.length; at++) {
    grid.normal((at % wide) - 1, Math.floor(at / wide) - 1, normal);
    if (fields) twisted.set(fields[1][at], fields[2][at], fields[3][at]);
    amounts[at] = cloudiness(
      fields ? fields[0][at] : weatherAt(normal, grid.spacing)[0],
      normal,
      grid.spacing,
    );
    if (clearing) amounts[at] -= 0.8 * clearing.clearSkyAt(clearing.distanceOf(normal));
  }
  // Coarse samples average slopes away, so they are steepened again.
  const steepness = (64 * RELIEF * Math.min(1 + grid.spacing / 5000, 6)) / (2 * grid.spacing);
  let most = -Infinity;
  for (let j = 0, out = 0; j < row; j++) {
    for (let at = (j + 1) * wide + 1; at <= (j + 1) * wide + row; at++, out += 4) {
      most = Math.max(most, amounts[at]);
      data[out] = 250 * smoothstep(-0.4 * softness, 0.1 + softness, amounts[at]);
      data[out + 1] = 255 * 2.2 * amounts[at];
      data[out + 2] = 128 - steepness * (amounts[at + 1] - amounts[at - 1]);
      data[out + 3] = 128 - steepness * (amounts[at + wide] - amounts[at - wide]);
    }
  }
  const cells = address.level < 2 ? 2 * CELLS : CELLS;
  const stride = TEXELS / cells;
  const keep = (i: number, j: number) => {
    for (let b = j * stride; b <= (j + 1) * stride; b++) {
      for (let a = i * stride; a <= (i + 1) * stride; a++) if (data[4 * (b * row + a)] > 1) return true;
    }
    return false;
  };
  const sag = (grid.size / cells) ** 2 / (8 * EQUATOR_RADIUS);
  const mesh = tileMesh(grid, { cells, skirt: 0, height: () => CLOUD_HEIGHT, keep });
  return {
    frame: grid.frame.elements,
    ...grid.bounds(CLOUD_HEIGHT - 2 * sag - 1, Array(4).fill(CLOUD_HEIGHT + 1)),
    top: CLOUD_HEIGHT,
    relief: 0,
    isLeaf: address.level === LAST_LEVEL || (grid.spacing < 2000 && most < -0.3),
    parts: mesh ? [{ materialName: 'cloud', mesh }] : [],
    textures: mesh ? [{ data: new Uint8Array(data.buffer), size: row, channels: 4 }] : [],
  };
}
