import { Vector3 } from 'three';
import { CITY_ORIGIN } from '../city/CityLayout.js';
import { EQUATOR_RADIUS, upAt } from '../ellipsoid.js';
import { clamp, hash, mix, smoothstep } from '../maths.js';
import { fractal, noise } from '../noise.js';
import type { BuiltNode } from '../streaming/parts.js';
import { TileGrid, type TileAddress } from './TileGrid.js';
import { tileMesh } from './tileMesh.js';

const CLOUD_HEIGHT = 4800;
const LAST_LEVEL = 10;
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
const CLEARING = northOfCity(-0.02);
const HILLS = northOfCity(0.3);

const twisted = new Vector3();

/** Positive where there is cloud. */
function cloudiness(normal: Vector3, spacing: number): number {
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
  const fromCity = normal.distanceTo(CLEARING) * EQUATOR_RADIUS;
  let weather = mix(
    0.8 * systems + belts + 0.3 * storm,
    0.35 * systems - 0.3,
    smoothstep(1.1e6, 2e5, fromCity),
  );
  // Fair-weather clouds gather over the hills behind the city.
  weather +=
    0.22 * smoothstep(70000, 25000, normal.distanceTo(HILLS) * EQUATOR_RADIUS) -
    smoothstep(9000, 4000, fromCity);
  if (weather < -0.75) return weather;
  const r = EQUATOR_RADIUS;
  return (
    weather +
    0.34 * fractal(x * r, y * r, z * r, 85000, Math.max(spacing, 9000), 0.62) +
    0.2 * fractal(normal.y * r, normal.z * r, normal.x * r, 6000, spacing, 0.66)
  );
}

/** One tile of the cloud shell. Only cells that hold some cloud get triangles. */
export function buildCloudTile(address: TileAddress): BuiltNode {
  const grid = new TileGrid(address, TEXELS);
  const row = TEXELS + 1;
  const data = new Uint8Array(2 * row * row);
  const normal = new Vector3();
  // Unresolved small clouds thin out into a veil.
  const softness = clamp(grid.spacing / 150000, 0, 0.2);
  let most = -Infinity;
  for (let j = 0, out = 0; j < row; j++) {
    for (let i = 0; i < row; i++, out += 2) {
      const amount = cloudiness(grid.normal(i, j, normal), grid.spacing);
      most = Math.max(most, amount);
      data[out] = 245 * smoothstep(-0.4 * softness, 0.2 + softness, amount);
      data[out + 1] = 255 * clamp(amount * 1.6, 0, 1);
    }
  }
  const cells = address.level < 2 ? 2 * CELLS : CELLS;
  const stride = TEXELS / cells;
  const keep = (i: number, j: number) => {
    for (let b = j * stride; b <= (j + 1) * stride; b++) {
      for (let a = i * stride; a <= (i + 1) * stride; a++) if (data[2 * (b * row + a)] > 1) return true;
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
    parts: mesh ? [{ look: 'cloud', mesh }] : [],
    textures: mesh ? [{ data, size: row, channels: 2 }] : [],
  };
}
