// A surface is called by a name that its modeller can find in the file.
import { I3DMLoader } from '3d-tiles-renderer/three';
import { expect, test } from 'vitest';
import { bake } from '../../../src/app/content/bake.ts';
import { GltfReader } from '../../../src/app/content/model/GltfReader.ts';
import { readManifest } from '../../../src/app/content/model/manifest.ts';
import { managerFor } from '../../../src/app/content/tiles/upstream/loaders.ts';
import { deck, gltfOf } from '../../support/gltf.js';
import { glb, i3dm } from '../../support/tilesets.js';

const reader = new GltfReader({ extensions: { has: () => false } });
const read = (bytes) =>
  reader.read({ name: 'a.glb', bytes, json: readManifest('a.glb', bytes).json, found: new Map() });

const plain = gltfOf({ geometry: deck(1), instances: { TRANSLATION: [0, 0, 0, 2, 0, 0] } });
const [{ extensions: instancing }] = plain.nodes;
const [primitive] = plain.meshes[0].primitives;
const [UNNAMED, CHAIR, TWO_PARTS] = [0, 1, 2];

function fileOf(nodes) {
  const meshes = [
    { primitives: [primitive] },
    { primitives: [primitive], name: 'Chair' },
    { primitives: [primitive, primitive], name: '7508', extras: { name: 'an extra' } },
  ];
  const roots = [...nodes.keys()].filter((i) => !nodes.some(({ children }) => children?.includes(i)));
  return glb({ ...plain, meshes, nodes, scenes: [{ name: 'Scene', nodes: roots }] });
}

test.each([
  [
    'a node’s own name is kept to the letter, though others have it too',
    [
      { name: 'Wall: 2.1 [a]', mesh: CHAIR, extras: { name: 'an extra' } },
      { name: 'Wall: 2.1 [a]', mesh: CHAIR },
    ],
    ['Wall: 2.1 [a]', 'Wall: 2.1 [a]'],
  ],
  [
    'an unnamed node takes its nearest named ancestor’s, even for a shared mesh',
    [
      { name: 'Storey', children: [1, 4] },
      { name: 'Slab', children: [2] },
      { children: [3] },
      { mesh: CHAIR },
      { name: ' ', mesh: CHAIR },
    ],
    ['Slab', 'Storey'],
  ],
  [
    'every primitive has its node’s name, instanced or not',
    [
      { name: 'Door', mesh: TWO_PARTS },
      { name: 'Posts', children: [2] },
      { mesh: TWO_PARTS, extensions: instancing },
      { name: 'Trees', mesh: UNNAMED, extensions: instancing },
    ],
    ['Door', 'Door', 'Posts', 'Posts', 'Trees'],
  ],
  [
    'with no named node it is the mesh’s name, or the node’s number',
    [{ mesh: TWO_PARTS }, { mesh: UNNAMED }, { mesh: CHAIR }, { mesh: CHAIR }],
    ['7508', '7508', 'node 1', 'Chair (node 2)', 'Chair (node 3)'],
  ],
  [
    'a root that would name everything gives way to the meshes’ names',
    [{ name: 'Root', children: [1, 2] }, { mesh: CHAIR }, { mesh: UNNAMED }],
    ['Chair', 'Root'],
  ],
])('%s', async (_, nodes, names) => {
  const { scene } = await read(new Uint8Array(fileOf(nodes)));
  expect(bake(scene).map(({ name }) => name)).toEqual(names);
});

test('the instances of an i3dm keep their model’s names', async () => {
  const model = fileOf([
    { name: 'Trunk', children: [1] },
    { mesh: UNNAMED },
    { name: 'Crown', mesh: UNNAMED },
  ]);
  const loader = new I3DMLoader(managerFor({ readEmbedded: read }));
  const { scene } = await loader.parse(new Uint8Array(i3dm(model, [0, 0, 0, 5, 0, 0])).buffer);
  expect(bake(scene).map(({ name, count }) => [name, count])).toEqual([
    ['Trunk', 2],
    ['Crown', 2],
  ]);
});
