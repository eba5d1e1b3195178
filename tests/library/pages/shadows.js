import * as THREE from 'three';
import { DepthRenderer } from '../../../dist/lib/index.js';
import { countDifferent, createSet, discard, read, SIDE } from './rig.js';

/**
 * A wall and a board 30 cm before it, both casting, lit from `distance`. Returns the share of pixels that differ from
 * stock's picture with a tight near plane, when the light's is at 10 cm: under stock, ours, and stock again.
 */
export function shadowErrors(kind, distance, type, strategy) {
  const set = createSet();
  const { renderer, scene, camera, add } = set;
  Object.assign(renderer.shadowMap, { enabled: true, type: THREE[type] });
  // A directional light's map must be left alone.
  set.light.castShadow = true;
  const light = add(new THREE[kind](0xff4020, 3), 0.2 * distance, 0.1 * distance, distance);
  Object.assign(light, { castShadow: true, decay: 0, angle: 6 / distance });
  light.shadow.mapSize.setScalar(kind === 'PointLight' ? 1024 : 512);
  light.shadow.autoUpdate = false;
  const material = new THREE.MeshLambertMaterial();
  const wall = add(new THREE.Mesh(new THREE.PlaneGeometry(9, 9), material));
  const board = add(new THREE.Mesh(new THREE.BoxGeometry(60, 2, 0.01), material.clone()), 0, 0, 0.3);
  Object.assign(board.material, { colorWrite: false, depthWrite: false });
  wall.receiveShadow = board.castShadow = true;
  const picture = (near) => {
    if (near) {
      Object.assign(light.shadow.camera, { near, far: 100 * distance }).updateProjectionMatrix();
      light.shadow.needsUpdate = true;
    }
    renderer.render(scene, camera);
    return read(renderer);
  };
  const right = picture(0.9 * distance);
  const errorOf = (pixels) => countDifferent(right, pixels) / SIDE ** 2;
  const stock = errorOf(picture(0.01));
  const warnings = [];
  const depth = new DepthRenderer(renderer, {
    strategy,
    shadows: true,
    onWarning: (text) => warnings.push(text),
  }).install();
  const ours = errorOf(picture());
  depth.dispose();
  const afterwards = errorOf(picture());
  discard(set);
  return { stock, ours, afterwards, warnings };
}
