import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/common/maths.ts';
import { recentre } from '../../../src/library/index.ts';
import { createStubScene } from '../../support/stubScene.js';
import { OFFSET_SCENES } from '../pages/offsetScenes.js';

const SITE = new THREE.Vector3(2.6e6, 400, -1.2e6);
const farBox = () => new THREE.BoxGeometry(2, 2, 2).translate(...SITE);
const farMesh = (material) => new THREE.Mesh(farBox(), material);

function randomScene(seed) {
  const random = new Random(seed);
  const vector = (low, high) => [0, 1, 2].map(() => random.between(low, high));
  const objects = [new THREE.Group()];
  for (let i = 0; i < 6; i++) {
    const site = new THREE.Vector3(...vector(-5e6, 5e6)).multiplyScalar(Number(random.chance(0.8))).round();
    const object = random.pick(Object.values(OFFSET_SCENES))(site);
    object.position.set(...vector(-9, 9));
    object.rotation.set(...vector(-3, 3));
    object.scale.set(...vector(0.6, 1.5)).x *= random.pick([1, -1]);
    object.updateMatrix();
    object.matrixAutoUpdate = random.chance(0.5);
    random.pick(objects).add(object);
    objects.push(object, ...object.children);
  }
  return objects[0];
}

/** All that an app can read of its scene. */
function stateOf(root) {
  const states = [];
  root.updateMatrixWorld(true);
  root.traverse((object) => {
    const { geometry, instanceMatrix, matrixWorld, position, material } = object;
    const arrays = Object.values(geometry?.attributes ?? {}).map(({ array }) => [...array]);
    states.push([
      geometry?.id,
      material?.version,
      ...position,
      ...matrixWorld.elements,
      arrays,
      [...(instanceMatrix?.array ?? [])],
    ]);
    states.push(Object.keys(object));
  });
  return states;
}

test('in seeded scenes the app’s own data stays as it was, and a second call does nothing', () => {
  let moved = 0;
  for (let seed = 0; seed < 60; seed++) {
    const scene = randomScene(seed);
    const before = stateOf(scene);
    const result = recentre(scene);
    moved += result.moved.length;
    expect(result.skipped, `seed ${seed}`).toEqual([]);
    expect(stateOf(scene), `seed ${seed}`).toEqual(before);
    expect(recentre(scene)).toEqual({ moved: [], skipped: [], step: 0 });
  }
  expect(moved).toBeGreaterThan(200);
});

test('it says what it moved, how coarsely that was stored, and what it leaves uncured', () => {
  const mesh = farMesh(new THREE.MeshPhongMaterial({ envMap: new THREE.CubeTexture() }));
  const posts = Object.assign(OFFSET_SCENES.instances(SITE), { receiveShadow: true });
  posts.scale.setScalar(4);
  expect(recentre(new THREE.Scene().add(mesh, posts))).toEqual({
    moved: [
      { object: mesh, from: 'vertices', step: 0.25, uncured: ['reflections'] },
      { object: posts, from: 'instances', step: 1, uncured: ['shadows'] },
    ],
    skipped: [],
    step: 1,
  });
});

test('what is near its origin is left as it is, in any unit', () => {
  const door = new THREE.Mesh(new THREE.BoxGeometry(1, 2, 0.1).translate(300, 1, 40));
  const inMillimetres = new THREE.Mesh(new THREE.BoxGeometry(900, 2000, 50).translate(3e4, 0, 0));
  inMillimetres.scale.setScalar(0.001);
  const placed = new THREE.Mesh(new THREE.BoxGeometry()).translateOnAxis(SITE, 1);
  const scene = new THREE.Scene().add(
    door,
    inMillimetres,
    placed,
    new THREE.AxesHelper(),
    new THREE.Sprite(),
    new THREE.Mesh(),
  );
  const placesOf = () => scene.children.map(({ geometry, position }) => [geometry.id, ...position]);
  const before = placesOf();
  expect(recentre(scene)).toEqual({ moved: [], skipped: [], step: 0 });
  expect(placesOf()).toEqual(before);
  // A house on a map whose whole width is 1.
  expect(
    recentre(new THREE.Mesh(new THREE.BoxGeometry(1e-6, 1e-6, 1e-6).translate(0.52, 0.36, 0))).moved,
  ).toHaveLength(1);
});

test('the app’s callbacks run, whether it sets them before or after', () => {
  const calls = [];
  const mesh = Object.assign(farMesh(), { onBeforeRender: () => calls.push('before') });
  const { renderer, scene, camera } = createStubScene();
  scene.add(Object.assign(mesh, { frustumCulled: false }));
  recentre(scene);
  renderer.render(scene, camera);
  const earlier = mesh.onBeforeRender;
  mesh.onBeforeRender = function (...args) {
    earlier.apply(this, args);
    calls.push(this === mesh ? 'after' : 'another this');
  };
  renderer.render(scene, camera);
  expect(calls).toEqual(['before', 'before', 'after']);
});

test.each([
  [new THREE.Uint16BufferAttribute([6e4, 6e4, 0, 60010, 6e4, 0, 6e4, 60010, 0], 3, true), 65535 * 50, 50],
  [new THREE.Int16BufferAttribute([-3e4, 0, 0, -30010, 0, 0, -3e4, 10, 0], 3), 50, 50],
  [new THREE.BufferAttribute(new Float64Array([6e6, 0, 0, 6e6 + 0.01, 0, 0, 6e6, 0.01, 0]), 3), 1, 2 ** -30],
  [new THREE.Float32BufferAttribute([...SITE, NaN, NaN, NaN, ...SITE], 3), 1, 0.25],
])('the step is that of the stored type (%#)', (position, scale, step) => {
  const mesh = new THREE.Mesh(new THREE.BufferGeometry().setAttribute('position', position));
  mesh.scale.setScalar(scale);
  expect(recentre(mesh)).toMatchObject({ moved: [{ object: mesh }], step: expect.closeTo(step, 12) });
});

test('a Float64Array near the origin becomes drawable too', () => {
  const position = new THREE.BufferAttribute(new Float64Array([0, 0, 0, 1, 0, 0, 0, 1, 0]), 3);
  expect(
    recentre(new THREE.Mesh(new THREE.BufferGeometry().setAttribute('position', position))).moved,
  ).toEqual([]);
  expect(position.array).toBeInstanceOf(Float32Array);
});

describe('what it cannot cure is listed, with the reason', () => {
  const shader = (body) => new THREE.ShaderMaterial({ vertexShader: `void main() { ${body} }` });
  const THROUGH_WORLD = 'gl_Position = projectionMatrix * viewMatrix * modelMatrix * vec4(position, 1.0);';
  const THROUGH_A_MATRIX =
    'mat4 toView = modelViewMatrix; gl_Position = projectionMatrix * toView * vec4(position, 1.0);';
  function figure() {
    const skinned = new THREE.SkinnedMesh(new THREE.BoxGeometry()).add(new THREE.Bone());
    skinned.bind(new THREE.Skeleton(skinned.children));
    return skinned.translateOnAxis(SITE, 1);
  }
  test.each([
    ['own shader', () => farMesh(shader(THROUGH_A_MATRIX))],
    ['world space', () => farMesh(shader(THROUGH_WORLD))],
    [
      'world space',
      () => new THREE.Mesh(new THREE.BoxGeometry(), shader(THROUGH_WORLD)).translateOnAxis(SITE, 1),
    ],
    ['world space', figure],
  ])('%s (%#)', (reason, make) => {
    const object = make();
    expect(recentre(object)).toMatchObject({ moved: [], skipped: [{ object, reason }] });
  });
});

test('bad input is named', () => {
  expect(() => recentre({ scene: new THREE.Scene() })).toThrow(/needs an Object3D/);
  expect(() => recentre(new THREE.Scene(), { beyond: -1 })).toThrow(/beyond/);
});
