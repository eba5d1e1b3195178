import * as THREE from 'three';
import { createStubRenderer } from './webglStub.js';

/** More than any pass of the library's own draws, so that an object is known by its count. */
const FIRST_COUNT = 102;

/** A scene on a stub context, whose objects can be told apart in its list of draws. */
export function createStubScene(options, three = THREE) {
  const stub = createStubRenderer(three, options);
  const scene = new three.Scene();
  const camera = new three.PerspectiveCamera(50, 1, 0.1, 1e8);
  const names = new Map();

  /** Adds something a metre across, from `near` to `far` metres ahead. */
  function add(name, { near = 10, far = near, kind = 'Mesh', material, ...settings } = {}) {
    const count = FIRST_COUNT + 6 * names.size;
    const points = Array.from(
      { length: count },
      (_, i) => new three.Vector3(i % 2, (i >> 1) % 2, i % 3 ? 0 : near - far),
    );
    const geometry = new three.BufferGeometry().setFromPoints(points);
    const object = new three[kind](geometry, material ?? new three.MeshBasicMaterial(settings));
    object.position.z = -near;
    names.set(count, name);
    scene.add(object);
    return object;
  }

  /** The GL draws of the scene's objects in one frame. */
  function drawsBy(drawer) {
    stub.gl.draws.length = 0;
    drawer.render(scene, camera);
    return stub.gl.draws
      .filter(({ count }) => names.has(count))
      .map((draw) => ({ name: names.get(draw.count), ...draw }));
  }

  return { ...stub, scene, camera, add, drawsBy };
}
