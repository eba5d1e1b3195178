import { Box3, MeshBasicMaterial, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { stopAtWalls } from '../../../src/app/camera/stopAtWalls.ts';
import { Random } from '../../../src/common/maths.ts';
import { findCoplanar } from '../../../src/library/tools.ts';
import { buildCityChunk } from '../../../src/app/world/city/buildCityChunk.ts';
import { CITY_FRAME, CityLayout, RIVER_COLUMN, TO_CITY } from '../../../src/app/world/city/CityLayout.ts';
import { LANDMARK_COUNT } from '../../../src/app/world/city/detail.ts';
import { LANDMARKS } from '../../../src/app/world/city/landmarks.ts';
import { depthWithin, directionOf, middleOf, pointIn } from '../../../src/app/world/city/outlines.ts';
import { planBlock, volumesOf } from '../../../src/app/world/city/planBlock.ts';
import { planHillside } from '../../../src/app/world/city/planHillside.ts';
import { placeOf, toCartesian } from '../../../src/app/world/ellipsoid.ts';
import { PartMesh } from '../../../src/app/world/streaming/LodNode.ts';
import { loadRelief } from '../../support/relief.js';

const relief = loadRelief();
const layout = relief.city;

function blocksOf(city) {
  const blocks = [];
  for (let j = 0; j < 170; j++)
    for (let i = -130; i < 130; i++) if (city.district(i, j)) blocks.push({ i, j, ...planBlock(city, i, j) });
  return blocks;
}

const blocks = blocksOf(layout);
const buildingsIn = (some) => some.flatMap(({ buildings }) => buildings);
const isInside = (outline, x, y, by = 0) => outline.every((_, side) => depthWithin(outline, side, x, y) > by);
const chunk = (level, x, y, face = 0, quality = 'high') =>
  buildCityChunk({ layer: 'city', face, level, x, y }, relief, { quality });

test('the city is over 4 km across, with over 5,000 buildings in every kind of district', () => {
  const columns = blocks.map(({ i }) => i);
  expect(Math.max(...columns) - Math.min(...columns)).toBeGreaterThan(40);
  expect(buildingsIn(blocks).length).toBeGreaterThan(5000);
  expect(new Set(blocks.map(({ district }) => district)).size).toBe(9);
  expect(LANDMARKS).toHaveLength(LANDMARK_COUNT);
});

test('the tenfold city has ten times the buildings over ten times the area', () => {
  const tenfold = blocksOf(new CityLayout(10));
  expect(buildingsIn(tenfold).length / buildingsIn(blocks).length).toBeGreaterThanOrEqual(10);
  expect(tenfold.length / blocks.length).toBeGreaterThanOrEqual(10);
});

test('most streets are off the compass’s four points', () => {
  const isBent = ({ outline }) =>
    Math.abs(directionOf(outline, 0)[1]) > 0.03 || Math.abs(directionOf(outline, 1)[0]) > 0.03;
  expect(blocks.filter(isBent).length / blocks.length).toBeGreaterThan(0.65);
});

test('every block is convex, on dry land, and found again from any place in it', () => {
  const random = new Random(1);
  for (const { i, j, outline, district } of blocks) {
    expect(
      Math.min(...outline.map((_, side) => depthWithin(outline, side, ...outline[(side + 2) % 4]))),
    ).toBeGreaterThan(20);
    expect(
      layout.blockAt(...pointIn(outline, random.between(0.01, 0.99), random.between(0.01, 0.99))),
    ).toEqual([i, j]);
    const [u, v] = ['uAt', 'vAt'].map((axis) => layout[axis](...middleOf(outline)));
    expect(Math.min(layout.distanceInland(u, v), layout.distanceFromRiver(u, v)), district).toBeGreaterThan(
      20,
    );
  }
  expect(layout.blockAt(...middleOf(layout.outline(RIVER_COLUMN, 6)))).toBeNull();
});

test('every building stands within its lot, and clear of its neighbours', () => {
  for (const { lot, buildings, i, j } of blocks) {
    for (const { footprint } of buildings) {
      const others = buildings.filter((other) => other.footprint !== footprint);
      const isClear = (corner) =>
        isInside(lot, ...corner, -0.01) &&
        !others.some((other) => isInside(other.footprint, ...corner, 0.01));
      expect(footprint.every(isClear), `${i} ${j}`).toBe(true);
    }
  }
});

test('no two parks are alike', () => {
  const parks = blocks.filter(({ district }) => district === 'park').slice(0, 30);
  const shapeOf = ({ i, j }) => {
    const [city, plants] = chunk(4, i, j, 0, 'low').parts.map(({ mesh }) => mesh);
    return [city.labels.names.toSorted(), city.index.length, plants.index.length].join();
  };
  expect(new Set(parks.map(shapeOf)).size).toBe(parks.length);
});

test('houses thin out up the hills', () => {
  const roofsAt = (row) => {
    const meshes = [-3, -2, -1, 0, 1, 2].flatMap((x) => chunk(2, x, row).parts[0]?.mesh ?? []);
    const roofsIn = ({ labels }) =>
      labels.ofTriangle.filter((label) => labels.names[label] === 'tiled roof').length;
    return meshes.reduce((sum, mesh) => sum + roofsIn(mesh), 0);
  };
  const [foot, slope, top] = [9, 10, 13].map(roofsAt);
  expect(foot).toBeGreaterThan(slope);
  expect(slope).toBeGreaterThan(0);
  expect(top).toBe(0);
});

test('a chunk lies within its bounds, which its draft has too', () => {
  const random = new Random(3);
  for (let k = 0; k < 60; k++) {
    const level = 1 + (k % 4);
    const [x, y] = [random.between(-40, 40), random.between(0, 48)].map((block) => block >> (4 - level));
    const { parts, bounds } = chunk(level, x, y);
    const room = new Box3().setFromArray(bounds);
    for (const { mesh } of parts)
      expect(
        room.containsBox(new Box3().setFromArray(mesh.attributes.position.array)),
        `${[level, x, y]}`,
      ).toBe(true);
    expect(
      buildCityChunk({ face: 0, level, x, y }, relief, { quality: 'high', isDraft: true }).bounds,
    ).toEqual(bounds);
  }
});

test('a chunk is the same every time', () => {
  const positionsOf = ({ parts }) =>
    parts.map(({ mesh }) => Buffer.from(mesh.attributes.position.array.buffer));
  const again = positionsOf(
    buildCityChunk({ layer: 'city', face: 0, level: 4, x: 5, y: 10 }, loadRelief(), { quality: 'high' }),
  );
  expect(positionsOf(chunk(4, 5, 10)).map((bytes, k) => bytes.equals(again[k]))).toEqual([true, true]);
});

test('a block’s detail is geometry', () => {
  expect(chunk(4, 5, 10).parts[0].mesh.labels.names).toEqual(
    expect.arrayContaining([
      'road paint',
      'kerb',
      'window pane',
      'sill',
      'shutter',
      'balcony',
      'cornice',
      'awning',
      'poster',
      'sign',
      'car',
      'lamp',
    ]),
  );
});

test('nothing in the city is coplanar, at any level of detail', () => {
  const kinds = Object.values(
    Object.fromEntries(blocks.map((block) => [`${block.district} ${(block.i + 99) % 2}`, block])),
  );
  const chunks = [
    ...kinds.flatMap(({ i, j }) => [2, 3, 4].map((level) => [level, i >> (4 - level), j >> (4 - level)])),
    [4, 5, 10],
    [4, 5, 10, 0, 'low'],
    [4, 4, 11],
    [0, 0, 0],
    [1, 0, 1],
    ...LANDMARKS.map((_, k) => [0, 0, 0, k + 1]),
  ];
  const overlaps = chunks.map((address) => {
    const mesh = new PartMesh(chunk(...address).parts[0].mesh, new MeshBasicMaterial(), 'city', null);
    return [address.join(), findCoplanar([mesh]).pairs];
  });
  expect(overlaps.filter(([, pairs]) => pairs > 0)).toEqual([]);
});

describe('the camera', () => {
  const poseAt = (x, y, z) => ({
    ...placeOf(new Vector3(x, y, z).applyMatrix4(CITY_FRAME)),
    heading: 0,
    pitch: 0,
  });
  const moved = (from, to) => {
    const next = poseAt(...to);
    stopAtWalls(relief, poseAt(...from), next);
    return toCartesian(next, new Vector3()).applyMatrix4(TO_CITY).toArray();
  };
  const isInBuilding = ([x, y, z]) => {
    const block = layout.blockAt(x, y);
    return (block ? planBlock(layout, ...block).buildings : []).some((building) =>
      volumesOf(building).some(
        ({ outline, to }) => z < to * building.storeyHeight && isInside(outline, x, y, -0.5),
      ),
    );
  };

  test('never enters a building on a seeded walk, though its steps often would', () => {
    const random = new Random(2);
    let stopped = 0;
    for (const { outline } of blocks.filter((_, k) => k % 25 === 0)) {
      let place = [...outline[0], random.between(2, 40)];
      for (let step = 0; step < 30; step++) {
        const goal = place.map((at, axis) =>
          axis < 2 ? at + random.between(-25, 25) : Math.max(at + random.between(-9, 7), 2),
        );
        stopped += isInBuilding(goal);
        place = moved(place, goal);
        expect(isInBuilding(place), `${place}`).toBe(false);
      }
    }
    expect(stopped).toBeGreaterThan(100);
  });

  test('slides along a wall, cannot leap through one, and is left alone in the street', () => {
    const near = (...place) => place.map((at) => expect.closeTo(at, 1));
    expect(moved([505, 1040, 2], [513, 1046, 2])).toEqual(near(510, 1046, 2));
    expect(moved([505, 1050, 2], [550, 1050, 2])).toEqual(near(510, 1050, 2));
    expect(moved([505, 1040, 2], [498, 1090, 9])).toEqual(near(498, 1090, 9));
  });

  test('stops on the roof of a house on the hills', () => {
    const houses = [-4, -3, -2, -1, 0, 1].flatMap((i) => planHillside(relief, i, 39));
    const { house, place } = houses.find((each) => each.place[2] > 20);
    const [x, y, z] = place;
    expect(moved([x, y, z + 40], [x, y, z + 2])[2]).toBeCloseTo(
      z + house.storeys * house.storeyHeight + 5,
      2,
    );
  });

  test('may leave a building that a link has put it in', () => {
    expect(isInBuilding([516, 1050, 5])).toBe(true);
    expect(moved([516, 1050, 5], [504, 1050, 5])[0]).toBeCloseTo(504, 2);
  });
});
