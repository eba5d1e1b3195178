import { MeshBasicMaterial } from 'three';
import { expect, test } from 'vitest';
import { buildCityChunk } from '../../src/world/city/buildCityChunk.ts';
import { CityLayout } from '../../src/world/city/CityLayout.ts';
import { LANDMARK_COUNT } from '../../src/world/city/detail.ts';
import { LANDMARKS } from '../../src/world/city/landmarks.ts';
import { planBlock } from '../../src/world/city/planBlock.ts';
import { findCoplanar } from '../../src/content/model/coplanar.ts';
import { PartMesh } from '../../src/world/streaming/LodNode.ts';

const layout = new CityLayout();

function census(city) {
  const blocks = [];
  for (let j = 0; j < 130; j++) {
    for (let i = -100; i < 100; i++)
      if (city.district(i, j))
        blocks.push({ i, j, district: city.district(i, j), buildings: planBlock(city, i, j).length });
  }
  return { blocks, buildings: blocks.reduce((sum, block) => sum + block.buildings, 0) };
}

const chunk = (level, x, y, face = 0) => buildCityChunk({ layer: 'city', face, level, x, y }, layout);

test('the city is over 4 km across, with over 5,000 buildings in every kind of district', () => {
  const { blocks, buildings } = census(layout);
  const columns = blocks.map(({ i }) => i);
  expect(Math.max(...columns) - Math.min(...columns)).toBeGreaterThan(40);
  expect(buildings).toBeGreaterThan(5000);
  expect(new Set(blocks.map(({ district }) => district)).size).toBe(8);
  expect(LANDMARKS).toHaveLength(LANDMARK_COUNT);
});

test('the tenfold city has ten times the buildings over ten times the area', () => {
  const [usual, tenfold] = [census(layout), census(new CityLayout(10))];
  expect(tenfold.buildings / usual.buildings).toBeGreaterThanOrEqual(10);
  expect(tenfold.blocks.length / usual.blocks.length).toBeGreaterThanOrEqual(10);
});

test('a chunk is the same every time', () => {
  expect(chunk(4, 5, 10).parts[0].mesh.attributes.position.array).toEqual(
    buildCityChunk({ layer: 'city', face: 0, level: 4, x: 5, y: 10 }, new CityLayout()).parts[0].mesh
      .attributes.position.array,
  );
});

test('a block’s detail is geometry', () => {
  expect(chunk(4, 5, 10).parts[0].mesh.labels.names).toEqual(
    expect.arrayContaining(['road paint', 'kerb', 'window pane', 'sign', 'car', 'lamp']),
  );
});

test('nothing in the city is coplanar, at any level of detail', () => {
  const kinds = Object.values(
    Object.fromEntries(
      census(layout).blocks.map((block) => [`${block.district} ${(block.i + 99) % 2}`, block]),
    ),
  );
  const chunks = [
    ...kinds.flatMap(({ i, j }) => [2, 3, 4].map((level) => [level, i >> (4 - level), j >> (4 - level)])),
    [0, 0, 0],
    [1, 0, 1],
    ...LANDMARKS.map((_, k) => [0, 0, 0, k + 1]),
  ];
  const overlaps = chunks.map((address) => {
    const mesh = new PartMesh(chunk(...address).parts[0].mesh, new MeshBasicMaterial(), 'city', null);
    return [address, findCoplanar([mesh]).pairs];
  });
  expect(overlaps.filter(([, pairs]) => pairs > 0)).toEqual([]);
});
