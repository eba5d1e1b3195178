import { Vector3 } from 'three';
import { mix } from '../../../common/maths.js';
import { CITY_ORIGIN } from '../city/CityLayout.js';
import { EQUATOR_RADIUS, upAt, type Geodetic } from '../ellipsoid.js';
import type { BuiltNode } from '../streaming/parts.js';
import type { Footprint } from './Clearing.js';
import { CLEAR_AROUND_SITE, CLEAR_OVER_CITY } from './clearSky.js';
import { METRES_PER_CEILING_LEVEL, type EarthMap } from './EarthMap.js';
import { locate } from './locate.js';
import { anyBetween, SamplePoints } from './SamplePoints.js';
import { TileGrid, type TileAddress } from './TileGrid.js';
import { tileMesh } from './tileMesh.js';

export interface CloudMaps {
  readonly ceilings: EarthMap;
  readonly weather: EarthMap;
}

const LAST_LEVEL = 11;
const CELLS = 16;
/** Up to this level a cell is wider than the 10 km pixels of the weather, so it is searched with more samples. */
const LAST_COARSE_LEVEL = 4;
/** Of 255. Under this weather, clouds.glsl shows next to nothing. */
const CLEAR = 30;

function clearAround(points: SamplePoints, place: Geodetic, radius: number): void {
  const { x, y, z } = points;
  const middle = upAt(place, new Vector3()).multiplyScalar(EQUATOR_RADIUS);
  const weather = points.field('weather');
  for (let at = 0; at < weather.length; at++)
    if ((x[at] - middle.x) ** 2 + (y[at] - middle.y) ** 2 + (z[at] - middle.z) ** 2 < radius ** 2)
      weather[at] = 0;
}

/**
 * One tile of the sheet that lies at the clouds' base. The shader draws the heaps above it. Only cells that may hold
 * some cloud get triangles. The tile's one texture has the weather at each vertex, for the Picker.
 */
export function buildCloudTile(address: TileAddress, maps: CloudMaps, site: Footprint | null): BuiltNode {
  const cells = address.level === 1 || address.level === 2 ? 2 * CELLS : CELLS;
  const perCell = address.level <= LAST_COARSE_LEVEL ? 4 : 2;
  const grid = new TileGrid(address, perCell * cells);
  const points = SamplePoints.over(grid, 0);
  locate(points);
  const [u, v] = [points.field('u'), points.field('v')];
  const base = maps.ceilings
    .linear(u, v, points.field('ceiling'))
    .map((level) => level * METRES_PER_CEILING_LEVEL);
  const weather = maps.weather.linear(u, v, points.field('weather'));
  clearAround(points, CITY_ORIGIN, CLEAR_OVER_CITY);
  if (site) clearAround(points, site.place, site.radius + CLEAR_AROUND_SITE);
  const at = (i: number, j: number) => points.indexOf(perCell * i, perCell * j);
  function keep(i: number, j: number): boolean {
    for (let row = 0; row <= perCell; row++) {
      const start = at(i, j) + row * points.side;
      if (anyBetween(weather.subarray(start, start + perCell + 1), CLEAR, Infinity)) return true;
    }
    return false;
  }
  const mesh = tileMesh(grid, { cells, skirt: 0, height: (i, j) => base[at(i, j)], keep });
  const sag = (grid.size / cells) ** 2 / (8 * EQUATOR_RADIUS);
  // Finer tiles may find a higher or a lower base between these samples.
  const margin = mix(1, 4000, Math.min(grid.spacing / 5e4, 1));
  const [low, high] = [
    base.reduce((a, b) => Math.min(a, b)) - margin,
    base.reduce((a, b) => Math.max(a, b)) + margin,
  ];
  const row = cells + 1;
  const data = new Uint8Array(4 * row * row).map(
    (_, byte) => weather[at((byte >> 2) % row, Math.floor((byte >> 2) / row))],
  );
  return {
    frame: grid.frame.elements,
    ...grid.bounds(low - 2 * sag, Array(4).fill(high)),
    top: high,
    relief: 0,
    isLeaf: address.level === LAST_LEVEL || (!mesh && address.level > LAST_COARSE_LEVEL),
    parts: mesh ? [{ materialName: 'cloud', mesh }] : [],
    textures: mesh ? [{ data, size: row, channels: 4 }] : [],
  };
}
