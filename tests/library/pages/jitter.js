import * as THREE from 'three';
import { recentre } from '../../../dist/lib/index.js';
import { OFFSET_SCENES } from './offsetScenes.js';
import * as rig from './rig.js';

/** The pixels in which a far object differs from the same at the origin, before and after `recentre`. */
export function wrongPixels(name) {
  const set = rig.createSet();
  const { renderer, camera } = set;
  const draw = (object, site) => {
    camera.position.set(3.37, 2.91, 6.13).add(site);
    camera.lookAt(site);
    renderer.render(new THREE.Scene().add(object), camera);
    return rig.read(renderer);
  };
  const [origin, site] = [new THREE.Vector3(), new THREE.Vector3(4.1e6, -3.3e6, 5.2e6)];
  const right = draw(OFFSET_SCENES[name](origin), origin);
  const far = OFFSET_SCENES[name](site);
  const before = rig.countDifferent(right, draw(far, site));
  recentre(far);
  const after = rig.countDifferent(right, draw(far, site));
  rig.discard(set);
  return { before, after };
}
