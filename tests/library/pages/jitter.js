import * as THREE from 'three';
import { DepthRenderer, recentre } from '../../../dist/lib/index.js';
import { LATER_CHANGES, OFFSET_SCENES } from './offsetScenes.js';
import * as rig from './rig.js';

const [ORIGIN, SITE] = [new THREE.Vector3(), new THREE.Vector3(4.1e6, -3.3e6, 5.2e6)];

function drawAt({ renderer, camera }, object, site) {
  camera.position.set(3.37, 2.91, 6.13).add(site);
  camera.lookAt(site);
  renderer.render(new THREE.Scene().add(object), camera);
  return rig.read(renderer);
}

/** The pixels in which a far object differs from the same at the origin: before `recentre`, and after it. */
export function wrongPixels(name, options) {
  const set = rig.createSet();
  if (options) new DepthRenderer(set.renderer, options).install();
  const right = drawAt(set, OFFSET_SCENES[name](ORIGIN), ORIGIN);
  const far = OFFSET_SCENES[name](SITE);
  const before = rig.countDifferent(right, drawAt(set, far, SITE));
  recentre(far);
  // The first frame finds the renderer, and the second has it already.
  const after = Math.max(...[0, 1].map(() => rig.countDifferent(right, drawAt(set, far, SITE))));
  rig.discard(set);
  return { before, after };
}

/** The same for an object that the app changes after its first frame, without `recentre` and with it. */
export function wrongPixelsLater(name) {
  const set = rig.createSet();
  const [sceneName, change] = LATER_CHANGES[name];
  const play = (site, prepare) => {
    const object = OFFSET_SCENES[sceneName](site);
    prepare?.(object);
    drawAt(set, object, site);
    return drawAt(set, change(object, site) ?? object, site);
  };
  const right = play(ORIGIN);
  const [before, after] = [undefined, recentre].map((prepare) =>
    rig.countDifferent(right, play(SITE, prepare)),
  );
  rig.discard(set);
  return { before, after };
}

/** A float64 shape that is finer than float32's step there. */
export function wrongPixelsFromFloat64() {
  const set = rig.createSet();
  const [right, far] = [ORIGIN, SITE].map((site) => {
    const geometry = new THREE.TorusKnotGeometry(1.2, 0.3);
    const array = Float64Array.from(
      geometry.attributes.position.array,
      (value, i) => value + site.getComponent(i % 3),
    );
    const mesh = new THREE.Mesh(
      geometry.setAttribute('position', new THREE.BufferAttribute(array, 3)),
      new THREE.MeshNormalMaterial(),
    );
    recentre(mesh);
    return drawAt(set, mesh, site);
  });
  rig.discard(set);
  return rig.countDifferent(right, far);
}
