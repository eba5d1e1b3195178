import { Vector3 } from 'three';
import { expect, test } from 'vitest';
import { Random } from '../../../src/common/maths.ts';
import { castFarShadows } from '../../../src/app/world/city/castShadows.ts';
import { CITY_ORIGIN } from '../../../src/app/world/city/CityLayout.ts';
import { EQUATOR_RADIUS, upAt } from '../../../src/app/world/ellipsoid.ts';
import { buildGroundTile } from '../../../src/app/world/planet/buildGroundTile.ts';
import { EarthMap } from '../../../src/app/world/planet/EarthMap.ts';
import { Horizons } from '../../../src/app/world/planet/Horizons.ts';
import { paintFields } from '../../../src/app/world/planet/paintFields.ts';
import { SamplePoints } from '../../../src/app/world/planet/SamplePoints.ts';
import { TileGrid } from '../../../src/app/world/planet/TileGrid.ts';
import { codeOf, STEPS, Watercourses } from '../../../src/app/world/planet/Watercourses.ts';
import { loadRelief, mapOf } from '../../support/relief.js';

const relief = loadRelief();
const normalAt = (latitude, longitude) => upAt({ latitude, longitude, altitude: 0 }, new Vector3());

test('the distance to a river’s bank is exact, across the edge of its map too', () => {
  const map = { data: new Uint8Array(16 * 16), width: 16, height: 16, channels: 1 };
  map.data.fill(codeOf(0, 32), 0, 16);
  const side = 21;
  const field = (valueAt) =>
    Float64Array.from({ length: side * side }, (_, at) => valueAt(at % side, Math.floor(at / side)));
  const search = {
    side,
    columns: field((i) => 14 + 0.23 * i),
    rows: field((_, j) => 15.5 + 0.1 * j),
    cell: [200, 300],
    leastHalfWidth: 0,
    toBank: field(() => 0),
    halfWidth: field(() => 0),
  };
  expect(new Watercourses(map).find(search)).toBe(true);
  search.toBank.forEach((metres, at) =>
    expect(metres).toBeCloseTo(300 * Math.abs(search.rows[at] - 16.5) - 32, 6),
  );
  expect(new Watercourses(map).find({ ...search, leastHalfWidth: 40 })).toBe(false);
});

test('every stream runs downhill into a wider one, or into one of a few lakes', () => {
  const [{ data: codes, width }, { data: levels }] = [mapOf('streams'), mapOf('valleys')];
  const faults = { uphill: 0, narrower: 0 };
  const ends = new Set();
  codes.forEach((code, at) => {
    if (code === 0) return;
    const [across, down] = STEPS[code & 7];
    const next = ((Math.floor(at / width) + down) & (width - 1)) * width + ((at + across) & (width - 1));
    if (levels[next] > levels[at]) faults.uphill++;
    if (codes[next] === 0) ends.add(next);
    else if (codes[next] >> 3 < code >> 3) faults.narrower++;
  });
  expect(faults).toEqual({ uphill: 0, narrower: 0 });
  expect(ends.size).toBe(9);
});

/** The width of the widest real river that a meridian crosses between two latitudes. */
function widestRiver(longitude, south, north) {
  let widest = 0;
  for (let latitude = south; latitude < north; latitude += 0.001) {
    const points = SamplePoints.at(normalAt(latitude, longitude), 0);
    relief.sample(points);
    if (points.field('toRiver')[0] < 0) widest = Math.max(widest, 2 * points.field('riverHalfWidth')[0]);
  }
  return widest;
}

test('the Amazon is kilometres wide, the Po hundreds of metres, and the Sahara has no river', () => {
  expect(widestRiver(-55.5, -2.6, -1.4)).toBeGreaterThan(2000);
  expect(widestRiver(11, 44.7, 45.3)).toSatisfy((metres) => metres > 150 && metres < 900);
  expect(widestRiver(10, 22, 24)).toBe(0);
});

test.each([
  ['the seam between the charts, in Africa', (k) => [-0.6 + 1.2 * k, 29]],
  ['the seam between the charts, in the Andes', (k) => [-0.6 + 1.2 * k, -78.3]],
  ['the date line', (k) => [67, 179 + 2 * k]],
  ['the plains of the Po and its lakes', (k) => [44.8 + 1.2 * k, 10.6]],
  ['the lakes of Canada', (k) => [60 + 1.2 * k, -103]],
])('the ground has no step across %s', (_, placeAt) => {
  // About 20 m apart. The steepest cliffs rise 4 m in 1.
  const heights = Array.from({ length: 6000 }, (_, k) =>
    relief.surfaceHeightAt(normalAt(...placeAt(k / 6000))),
  );
  expect(Math.max(...heights.slice(1).map((height, k) => Math.abs(height - heights[k])))).toBeLessThan(80);
});

test('the finest tiles stand where the camera takes the ground to be', () => {
  const random = new Random(5);
  let [worst, onLand] = [0, 0];
  while (onLand < 60) {
    const [x, y] = [0, 1].map(() => Math.floor(random.between(0, 2 ** 18)));
    const grid = new TileGrid({ face: Math.floor(random.between(0, 6)), level: 18, x, y }, 64);
    const asked = relief.surfaceHeightAt(grid.normal(21, 42, new Vector3()));
    if (asked === 0) continue;
    const points = SamplePoints.over(grid, grid.spacing);
    worst = Math.max(worst, Math.abs(relief.sample(points).height[points.indexOf(21, 42)] - asked));
    onLand++;
  }
  expect(worst).toBeLessThan(0.15);
});

test('a tile owes nothing to what was built before it', () => {
  const [land, depths, lights] = ['preview', 'depths', 'lights'].map((name) => new EarthMap(mapOf(name)));
  const imagery = { land, depths, lights, streams: new Watercourses(mapOf('streams')) };
  const random = new Random(6);
  const bytesOf = (address, fineness) => {
    // Every array is reused from tile to tile. Here each starts out full of something else.
    for (const { fields } of SamplePoints.bySide.values())
      for (const field of fields.values()) field.fill(random.between(-2, 2));
    const { parts, textures, bounds } = buildGroundTile(
      address,
      { relief, horizons: new Horizons(relief), imagery, paintFields },
      fineness,
    );
    const arrays = [
      ...textures.map(({ data }) => data),
      ...parts.map(({ mesh }) => mesh.attributes.position.array),
      new Float64Array(bounds),
    ];
    return Buffer.concat(arrays.map(({ buffer }) => Buffer.from(buffer)));
  };
  const changed = [];
  for (let k = 0; k < 160; k++) {
    const level = k % 16;
    // Half of them are in Africa, and so on land.
    const [face, from, to] = k % 32 < 16 ? [0, 0.6, 0.85] : [Math.floor(random.between(0, 6)), 0, 1];
    const [x, y] = [0, 1].map(() => Math.floor(2 ** level * random.between(from, to)));
    const job = [
      { face, level, x, y },
      { quality: random.pick(['low', 'low', 'high']), isDraft: random.chance(0.2) },
    ];
    if (!bytesOf(...job).equals(bytesOf(...job))) changed.push(JSON.stringify(job));
  }
  expect(changed).toEqual([]);
});

/** A tile's samples, around a place. */
function terrainAround(latitude, longitude, spacing) {
  const points = SamplePoints.scattered(96, spacing, (i, j) =>
    normalAt(latitude + (j * spacing) / 111e3, longitude + (i * spacing) / 111e3).multiplyScalar(
      EQUATOR_RADIUS,
    ),
  );
  return relief.sample(points);
}

const shareOf = (field, passes) => field.filter(passes).length / field.length;

test('dry hills have cliffs, and green ones none', () => {
  expect(shareOf(terrainAround(14.95, 46.1, 12).cliffs, (share) => share > 0.5)).toBeGreaterThan(0.01);
  expect(shareOf(terrainAround(42.95, -73.46, 12).cliffs, (share) => share > 0)).toBe(0);
});

test('Lake Tanganyika has water, and Greenland’s ice sheet no lakes', () => {
  expect(shareOf(terrainAround(-6.5, 29.3, 1000).shore, (metres) => metres < 0)).toBeGreaterThan(0.2);
  expect(shareOf(terrainAround(65, -46, 1000).shore, (metres) => metres < 0)).toBe(0);
});

test('the hills’ shadows on the city follow a clearing, and come back when it goes', () => {
  const own = loadRelief();
  const shadows = () => Buffer.from(castFarShadows(own, [0.3, 0.9, 0.3], 'low')[0].data);
  const before = shadows();
  own.setClearing({
    place: { ...CITY_ORIGIN, latitude: CITY_ORIGIN.latitude + 0.06 },
    radius: 1500,
    floor: 0,
  });
  expect(shadows().equals(before)).toBe(false);
  own.setClearing(null);
  expect(shadows().equals(before)).toBe(true);
});
