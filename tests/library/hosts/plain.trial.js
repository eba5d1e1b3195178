import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import shadowsRecipe from './recipes/shadows.js';
import recipe from './recipes/three.js.js';
import { createSet, plates, countPlates } from './scenes.js';

export function composer() {
  const set = createSet(5000);
  set.scene.add(plates(30, 0.05));
  const effects = new EffectComposer(set.renderer);
  effects.addPass(new RenderPass(set.scene, set.camera));
  effects.addPass(new OutputPass());
  const count = () => (effects.render(), countPlates(set.renderer.domElement));
  const without = count();
  recipe(set);
  return { without, with: count() };
}

/** A green wall, shaded from a red lamp 5 km away by a board 1 m in front of it. */
export function shadows() {
  const set = createSet(100);
  const { renderer, scene, camera } = set;
  renderer.shadowMap.enabled = true;
  const light = new THREE.SpotLight(0xff0000, 9, 0, 0.005, 0, 0);
  light.position.set(0, 0, 5000);
  light.castShadow = true;
  Object.assign(light.shadow.camera, { near: 0.1, far: 1e5 });
  const material = new THREE.MeshLambertMaterial({ emissive: 0x008000, shadowSide: THREE.DoubleSide });
  const wall = Object.assign(new THREE.Mesh(new THREE.PlaneGeometry(20, 20), material), {
    receiveShadow: true,
  });
  const board = Object.assign(
    new THREE.Mesh(
      new THREE.PlaneGeometry(24, 24),
      new THREE.MeshBasicMaterial({ side: THREE.DoubleSide, colorWrite: false, depthWrite: false }),
    ),
    { castShadow: true },
  );
  scene.add(light, wall, board.translateZ(1));
  const count = () => (renderer.render(scene, camera), countPlates(renderer.domElement));
  const without = count();
  shadowsRecipe(set);
  return { without, with: count() };
}
