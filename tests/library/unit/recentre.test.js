import * as THREE from 'three';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/common/maths.ts';
import { recentre } from '../../../src/library/index.ts';
import { OFFSET_SCENES } from '../pages/offsetScenes.js';

const SITE = new THREE.Vector3(2.6e6, 400, -1.2e6);
const farBox = () => new THREE.BoxGeometry(2, 2, 2).translate(...SITE);
const farMesh = (material) => new THREE.Mesh(farBox(), material);

/** Every vertex of every instance, and each other object's own place, in the world. */
function worldPoints(root) {
  const points = [];
  root.updateMatrixWorld(true);
  root.traverse((object) => {
    const { geometry, matrixWorld } = object;
    if (!geometry) return points.push(new THREE.Vector3().setFromMatrixPosition(matrixWorld));
    const position = geometry.attributes.instanceStart ?? geometry.attributes.position;
    const isBatch = object.isBatchedMesh;
    for (let id = 0; id < (isBatch ? object.instanceCount : (object.count ?? 1)); id++) {
      const matrix = object.getMatrixAt?.(id, new THREE.Matrix4()) ?? new THREE.Matrix4();
      // One that is scaled to nothing is nowhere.
      if (matrix.determinant() === 0) continue;
      const { vertexStart = 0, vertexCount = position.count } = isBatch ? object.getGeometryRangeAt(id) : {};
      for (let i = vertexStart; i < vertexStart + vertexCount; i++) {
        const point = new THREE.Vector3().fromBufferAttribute(position, i);
        if (object.morphTargetInfluences) object.getVertexPosition(i, point);
        points.push(point.applyMatrix4(matrix).applyMatrix4(matrixWorld));
      }
    }
  });
  return points;
}

const largestMove = (before, after) => Math.max(...before.map((point, i) => point.distanceTo(after[i])));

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

test('in seeded scenes nothing moves in the world, nothing large is left, and a second call does nothing', () => {
  for (let seed = 0; seed < 150; seed++) {
    const scene = randomScene(seed);
    const before = worldPoints(scene);
    expect(recentre(scene).skipped, `seed ${seed}`).toEqual([]);
    expect(largestMove(before, worldPoints(scene)), `seed ${seed}`).toBeLessThan(1e-6);
    scene.traverse(({ geometry, instanceMatrix }) => {
      const { instanceStart, position } = geometry?.attributes ?? {};
      const stored = [
        ...((instanceStart ?? position)?.array ?? []),
        ...(instanceMatrix?.array.slice(0, 32) ?? []),
      ];
      expect(Math.max(0, ...stored.map(Math.abs)), `seed ${seed}`).toBeLessThan(10);
    });
    expect(recentre(scene)).toEqual({ moved: [], skipped: [], step: 0 });
  }
});

test('it says what it moved, and how coarsely that was stored', () => {
  const [mesh, posts] = [farMesh(), OFFSET_SCENES.instances(SITE)];
  const scene = new THREE.Scene().add(mesh, posts);
  posts.scale.setScalar(4);
  expect(recentre(scene)).toEqual({
    moved: [
      { object: mesh, from: 'vertices', offset: SITE, step: 0.25 },
      { object: posts, from: 'instances', offset: SITE, step: 1 },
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
  const stateOf = () => scene.children.map(({ geometry, position }) => [geometry.id, ...position]);
  const before = stateOf();
  expect(recentre(scene)).toEqual({ moved: [], skipped: [], step: 0 });
  expect(stateOf()).toEqual(before);
  // A house on a map whose whole width is 1.
  expect(
    recentre(new THREE.Mesh(new THREE.BoxGeometry(1e-6, 1e-6, 1e-6).translate(0.52, 0.36, 0))).moved,
  ).toHaveLength(1);
});

test('a geometry stays shared, and whoever else has it keeps it as it was', () => {
  const group = OFFSET_SCENES['shared geometry'](SITE);
  const [first, second] = group.children;
  const outsider = first.clone();
  const before = worldPoints(outsider);
  recentre(group);
  expect(first.geometry).toBe(second.geometry);
  expect(first.geometry.attributes.uv).toBe(outsider.geometry.attributes.uv);
  expect(worldPoints(outsider)).toEqual(before);
  let isDisposed = false;
  first.geometry.addEventListener('dispose', () => (isDisposed = true));
  outsider.geometry.dispose();
  expect(isDisposed).toBe(true);
});

test.each([
  'shared geometry',
  'instances',
  'instances of a far geometry',
  'a batch of far geometries and far instances',
])('rays and bounds hold at once, with %s', (name) => {
  const object = OFFSET_SCENES[name](SITE);
  object.updateMatrixWorld();
  const ray = new THREE.Raycaster(new THREE.Vector3(1.9, 0.1, 9).add(SITE), new THREE.Vector3(0, 0, -1));
  const measure = () => [
    ray.intersectObject(object)[0].distance,
    new THREE.Box3().setFromObject(object).max.x,
  ];
  const before = measure();
  recentre(object);
  expect(measure()).toEqual(before.map((value) => expect.closeTo(value, 6)));
});

test.each([
  [
    'normalised',
    new THREE.Uint16BufferAttribute([6e4, 6e4, 0, 60010, 6e4, 0, 6e4, 60010, 0], 3, true),
    65535 * 50,
    50,
  ],
  ['whole', new THREE.Int16BufferAttribute([-3e4, 0, 0, -30010, 0, 0, -3e4, 10, 0], 3), 50, 50],
  [
    'float64',
    new THREE.BufferAttribute(new Float64Array([6e6, 0, 0, 6e6 + 0.01, 0, 0, 6e6, 0.01, 0]), 3),
    1,
    2 ** -30,
  ],
])('%s coordinates keep their places', (_, position, scale, step) => {
  const mesh = new THREE.Mesh(new THREE.BufferGeometry().setAttribute('position', position));
  mesh.scale.setScalar(scale);
  const before = worldPoints(mesh);
  expect(recentre(mesh)).toMatchObject({ moved: [{ object: mesh }], step: expect.closeTo(step, 12) });
  expect(largestMove(before, worldPoints(mesh))).toBeLessThan(Math.max(step / 1e5, 1e-8));
});

test('neither a break in a line nor its room to grow counts as a place', () => {
  const places = [...SITE, NaN, NaN, NaN, ...SITE.clone().addScalar(2), 0, 0, 0];
  const geometry = new THREE.BufferGeometry().setAttribute(
    'position',
    new THREE.Float32BufferAttribute(places, 3),
  );
  geometry.setDrawRange(0, 3);
  expect(recentre(new THREE.Line(geometry)).moved).toHaveLength(1);
});

describe('what it cannot cure is left alone, with the reason', () => {
  const shader = (body) =>
    new THREE.ShaderMaterial({ vertexShader: `varying float height; void main() { ${body} }` });
  const PROJECT = 'gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);';
  const THROUGH_WORLD = 'gl_Position = projectionMatrix * viewMatrix * modelMatrix * vec4(position, 1.0);';
  const withPosition = (change) => {
    const mesh = farMesh();
    change(mesh.geometry.attributes.position);
    return mesh;
  };
  const CASES = [
    ['own shader', true, () => farMesh(shader(`height = position.y; ${PROJECT}`))],
    [
      'own shader',
      true,
      () => farMesh(Object.assign(new THREE.MeshBasicMaterial(), { onBeforeCompile: (s) => s.vertexShader })),
    ],
    ['dynamic', true, () => withPosition((position) => position.setUsage(THREE.DynamicDrawUsage))],
    ['dynamic', true, () => new THREE.BoxHelper(farMesh())],
    ['no array', false, () => withPosition((position) => (position.array = null))],
    ['too wide', false, () => withPosition((position) => position.setX(0, -SITE.x))],
    ['world space', false, () => farMesh(shader(THROUGH_WORLD))],
    [
      'world space',
      false,
      () => new THREE.Mesh(new THREE.BoxGeometry(), shader(THROUGH_WORLD)).translateOnAxis(SITE, 1),
    ],
    [
      'world space',
      false,
      () => {
        const figure = new THREE.SkinnedMesh(new THREE.BoxGeometry()).add(new THREE.Bone());
        figure.bind(new THREE.Skeleton(figure.children));
        return figure.translateOnAxis(SITE, 1);
      },
    ],
  ];
  test.each(CASES)('%s (%#)', (reason, yieldsToForce, make) => {
    const object = make();
    const { geometry } = object;
    expect(recentre(object)).toMatchObject({ moved: [], skipped: [{ object, reason }] });
    expect(object.geometry).toBe(geometry);
    expect(recentre(object, { force: true }).moved).toHaveLength(Number(yieldsToForce));
  });
});

test('bad input is named', () => {
  expect(() => recentre({ scene: new THREE.Scene() })).toThrow(/needs an Object3D/);
  expect(() => recentre(new THREE.Scene(), { beyond: -1 })).toThrow(/beyond/);
});
