import fc from 'fast-check';
import * as THREE from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { describe, expect, test } from 'vitest';
import { Bvh } from '../../../src/library/contacts/Bvh.ts';
import { BvhPair } from '../../../src/library/contacts/BvhPair.ts';
import { DepthRenderer } from '../../../src/library/index.ts';
import { createStubRenderer } from '../../support/webglStub.js';

function createSet(strategy) {
  const { renderer, gl } = createStubRenderer(THREE);
  const warnings = [];
  const depth = new DepthRenderer(renderer, {
    strategy,
    coplanar: 'last',
    onWarning: (text) => warnings.push(text),
  });
  const scene = new THREE.Scene();
  const camera = new THREE.PerspectiveCamera(50, 1, 0.1, 1e4);

  function add(geometry, [x, y, z] = [0, 0, 0], material = new THREE.MeshBasicMaterial()) {
    const mesh = new THREE.Mesh(geometry, material);
    mesh.position.set(x, y, z - 10);
    scene.add(mesh);
    return mesh;
  }

  /** Each draw of an object as its number of triangles, and what it writes unless that is all. */
  function draws() {
    gl.draws.length = 0;
    depth.render(scene, camera);
    // The library's own passes draw one triangle, or 32 to measure the driver.
    return gl.draws
      .filter(({ count }) => count !== 3 && count !== 96)
      .map(({ count, writesColour, writesDepth }) =>
        writesColour === writesDepth ? `${count / 3}` : `${count / 3} ${writesColour ? 'colour' : 'depth'}`,
      );
  }
  return { gl, renderer, scene, camera, warnings, add, draws };
}

const square = (side, cells = 1) => new THREE.PlaneGeometry(side, side, cells, cells);
/** Its front is the plane z = 0. */
const slab = () => new THREE.BoxGeometry(4, 4, 1).translate(0, 0, -0.5);

describe('the draws', () => {
  test('of faces that only touch, or have a real gap, are stock’s', () => {
    const { add, draws, warnings } = createSet();
    add(slab());
    add(slab(), [4, 0, 0]);
    add(square(2, 2), [0, 0, 0.001]);
    expect([draws(), warnings]).toEqual([['12', '12', '8'], []]);
  });

  test('of a rug on a slab take only the slab’s front out of its turn, and leave its true depth', () => {
    const { add, draws } = createSet();
    const { geometry } = add(slab());
    const { index, drawRange } = geometry;
    add(square(2, 2));
    expect(draws()).toEqual(['10', '2 colour', '8', '2 depth']);
    expect(geometry.index).toBe(index);
    expect(geometry.drawRange).toBe(drawRange);
  });

  test('keep within a drawRange', () => {
    const { add, draws } = createSet();
    const { geometry } = add(slab());
    add(square(2, 2));
    draws();
    geometry.setDrawRange(12, 18);
    expect(draws()).toEqual(['4', '2 colour', '8', '2 depth']);
  });

  test('leave a callback the masks that stock would', () => {
    const { gl, add, draws } = createSet();
    const masks = [];
    add(slab());
    add(square(2, 2)).onBeforeRender = () =>
      masks.push([gl.getParameter(gl.COLOR_WRITEMASK)[0], gl.getParameter(gl.DEPTH_WRITEMASK)]);
    expect(draws()).toEqual(['10', '2 colour', '2 depth', '8']);
    expect(masks).toEqual([[true, true]]);
  });

  test('are all made, though a callback turns off the depth test of the last', () => {
    const { add, draws } = createSet();
    add(square(1, 3), [0, 0, 2]).onBeforeRender = () => (last.material.depthTest = false);
    add(slab());
    add(square(2, 2));
    const last = add(square(1, 5), [0, 0, 1]);
    expect(draws()).toEqual(['18', '10', '2 colour', '8', '2 depth', '50']);
  });
});

describe('blended meshes', () => {
  const glass = (settings) => new THREE.MeshBasicMaterial({ transparent: true, ...settings });

  test('keep the order of their triangles', () => {
    const { add, draws } = createSet();
    const sheets = [square(4, 2).translate(0, 0, -1), square(4), square(1)];
    add(mergeGeometries(sheets), undefined, glass());
    expect(draws()).toEqual(['8', '4 colour', '4 depth']);
  });

  test.each([
    ['change places in one plane', {}, ['2 colour', '8 colour']],
    [
      'keep their places if a shader may move them',
      { onBeforeCompile: (shader) => shader },
      ['8 colour', '2 colour'],
    ],
  ])('%s', (_, settings, expected) => {
    const { add, draws, camera } = createSet();
    camera.lookAt(1, 0, -10);
    add(square(4), undefined, glass({ depthWrite: false, ...settings }));
    add(square(4, 2), [1, 0, 0], glass({ depthWrite: false }));
    expect(draws()).toEqual(expected);
  });

  test.each([
    ['yield to a later marking', 1, ['2', '8 colour', '8 depth']],
    ['go over a later face that is larger', 6, ['2 colour', '2 depth', '8']],
  ])('%s', (_, side, expected) => {
    const { add, draws } = createSet();
    add(square(4, 2), undefined, glass());
    add(square(side));
    expect(draws()).toEqual(expected);
  });
});

describe('the search', () => {
  const RUG_ON_FLOOR = ['2 colour', '8', '2 depth'];

  test('outlives an object at NaN', () => {
    const { add, draws } = createSet();
    const lost = add(square(1, 3), [NaN, 0, 0]);
    add(square(4));
    add(square(2, 2));
    draws();
    lost.removeFromParent();
    expect(draws()).toEqual(RUG_ON_FLOOR);
  });

  test('takes two materials by turns for no change', () => {
    const { add, draws, warnings } = createSet();
    const floor = add(square(4, 60));
    add(square(2, 2));
    const materials = [new THREE.MeshBasicMaterial({ side: THREE.BackSide }), floor.material];
    const counts = Array.from({ length: 8 }, (_, i) => ((floor.material = materials[i % 2]), draws().length));
    expect([counts.slice(-2), warnings]).toEqual([[2, 4], []]);
  });

  test('passes over the unused part of a buffer', () => {
    const { add, draws, warnings } = createSet();
    const zeros = new THREE.BufferAttribute(new Float32Array(9 * 20000), 3);
    add(new THREE.BufferGeometry().setAttribute('position', zeros));
    expect([draws(), warnings]).toEqual([['20000'], []]);
  });

  test('orders a heap, though it compares only some of its pairs', () => {
    const { add, draws, warnings } = createSet();
    for (let i = 0; i < 60; i++) add(square(4), [0.01 * i, 0, 0]);
    expect(draws().slice(0, 59)).toEqual(Array(59).fill('2 colour'));
    expect(warnings).toEqual([expect.stringMatching(/heap/)]);
  });
});

describe('a warning', () => {
  test.each([
    ['standard', 1],
    ['reversed-float', 0],
  ])('says when the tolerance of %s is coarse', (strategy, count) => {
    const { add, draws, warnings } = createSet(strategy);
    add(square(400), [0, 0, -3000]);
    add(square(200), [0, 0, -3000], new THREE.MeshBasicMaterial({ transparent: true }));
    draws();
    expect(warnings).toEqual(Array(count).fill(expect.stringMatching(/coplanar.*reversed-float/)));
  });

  test('names a flat that its shader places, until the user says that it stays', () => {
    const vertexShader = `void main() {
      vec4 seen = modelViewMatrix * vec4(position, 1.0);
      gl_Position = projectionMatrix * seen;
    }`;
    for (const staysInBounds of [false, true]) {
      const { add, draws, warnings } = createSet();
      add(square(4));
      add(
        square(2),
        [0, 0, -0.001],
        new THREE.ShaderMaterial({ vertexShader, userData: { staysInBounds } }),
      ).name = 'pond';
      expect(draws().length > 2).toBe(!staysInBounds);
      expect(warnings).toEqual(staysInBounds ? [] : [expect.stringMatching(/"pond".*staysInBounds/)]);
    }
  });

  test('says when a large geometry keeps changing, and it is ordered again once it rests', () => {
    const { add, draws, warnings } = createSet();
    const { position } = add(square(4, 60)).geometry.attributes;
    add(square(2, 2));
    const isOrdered = (isChanging) => {
      position.needsUpdate = isChanging;
      return draws().length > 2;
    };
    expect([true, true, true, true].map(isOrdered)).toEqual([true, true, false, false]);
    expect(warnings).toEqual([expect.stringMatching(/until they rest/)]);
    expect(Array(5).fill(false).map(isOrdered).at(-1)).toBe(true);
  });

  test('says when more planes meet than there are batches', () => {
    const { add, draws, warnings } = createSet();
    for (let i = 0; i < 2 * 24; i++) add(square(2)).rotation.y = 0.1 * (i >> 1);
    draws();
    expect(warnings).toEqual([expect.stringMatching(/neighbouring planes/)]);
  });
});

describe('the trees of boxes', () => {
  const coordinate = fc.integer({ min: -20, max: 20 });
  const box = fc
    .tuple(coordinate, coordinate, coordinate, fc.nat(12), fc.nat(12), fc.nat(12))
    .map(([x, y, z, ...size]) => [x, y, z, x + size[0], y + size[1], z + size[2]]);
  const boxes = fc.array(box, { minLength: 1, maxLength: 40, size: 'max' });
  const treeOf = (list) => new Bvh(Float32Array.from(list.flat()));
  const touch = (a, b) => [0, 1, 2].every((k) => a[k] <= b[k + 3] && b[k] <= a[k + 3]);
  const pairsOf = (a, b) => a.flatMap((p, i) => b.flatMap((q, j) => (touch(p, q) ? [[i, j]] : [])));
  const sorted = (pairs) => pairs.map(String).sort();

  test('find within one tree what trying every pair does', () => {
    fc.assert(
      fc.property(boxes, (list) => {
        const found = [];
        treeOf(list).somePair(
          0,
          { steps: Infinity },
          (i, j) => void found.push([Math.min(i, j), Math.max(i, j)]),
        );
        expect(sorted(found)).toEqual(sorted(pairsOf(list, list).filter(([i, j]) => i < j)));
      }),
    );
  });

  test('and between two, one of which is turned and moved', () => {
    const matrix = new THREE.Matrix4().set(0, -1, 0, 3, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);
    const moved = ([x, y, z, X, Y, Z]) => [3 - Y, x, z, 3 - y, X, Z];
    fc.assert(
      fc.property(boxes, boxes, (a, b) => {
        const found = [];
        const trees = [
          { tree: treeOf(a), matrix: new THREE.Matrix4() },
          { tree: treeOf(b), matrix },
        ];
        new BvhPair((i, j) => void found.push([i, j])).walk(...trees, 0, { steps: Infinity });
        expect(sorted(found)).toEqual(sorted(pairsOf(a, b.map(moved))));
      }),
    );
  });
});

describe('an edit', () => {
  const at = (x, y) => new THREE.Matrix4().setPosition(x, y, 0);

  test('of a BatchedMesh’s choice of geometry is found', () => {
    const { scene, add, draws } = createSet();
    add(square(4));
    const batch = Object.assign(new THREE.BatchedMesh(1, 99, 99, new THREE.MeshBasicMaterial()), {
      sortObjects: false,
    });
    const [raised, flush] = [-9, -10].map((z) => batch.addGeometry(square(2).translate(0, 0, z)));
    const id = batch.addInstance(raised);
    scene.add(batch);
    expect(draws()).not.toContain('2 depth');
    batch.setGeometryIdAt(id, flush);
    expect(draws()).toContain('2 depth');
  });

  test('in every frame, of more than can be searched, is warned of', () => {
    const { scene, draws, warnings } = createSet();
    const tiles = new THREE.InstancedMesh(square(0.05), new THREE.MeshBasicMaterial(), 3600);
    scene.add(Object.assign(tiles, { frustumCulled: false }));
    for (let frame = 0; frame < 5; frame++) {
      for (let i = 0; i < 3600; i++) tiles.setMatrixAt(i, at((i % 60) + frame, Math.floor(i / 60)));
      tiles.instanceMatrix.needsUpdate = true;
      draws();
    }
    expect(warnings).toEqual([expect.stringMatching(/Too much changes/)]);
  });
});
