import { WebGLNodesHandler } from 'three/addons/tsl/WebGLNodesHandler.js';
import { MeshBasicNodeMaterial } from 'three/webgpu';
import { DepthRenderer } from '../../../dist/lib/index.js';
import { countDifferent, createSet, discard, plate, read } from './rig.js';

/** The pixels that differ from stock's when two objects share a TSL material, in the second of two frames. */
function withNodeMaterials() {
  const [stock, ours] = [false, true].map((isOurs) => {
    const set = createSet();
    const { renderer, scene, camera, add } = set;
    renderer.setNodesHandler(new WebGLNodesHandler());
    if (isOurs) new DepthRenderer(renderer).install();
    const shared = new MeshBasicNodeMaterial({ color: 0x00ff00 });
    for (const x of [-1.2, 1.2]) add(plate(shared, 1), x, x);
    for (const x of [0, 0.5]) {
      camera.position.x = x;
      renderer.render(scene, camera);
    }
    const pixels = read(renderer);
    discard(set);
    return pixels;
  });
  return {
    different: countDifferent(stock, ours),
    shown: stock.filter((value, i) => i % 4 === 1 && value > 0).length,
  };
}

Object.assign(window, { withNodeMaterials });
