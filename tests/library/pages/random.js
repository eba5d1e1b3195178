import { AlwaysDepth } from 'three';
import { DepthRenderer } from '../../../dist/lib/index.js';
import { randomScene } from './randomScene.js';
import * as rig from './rig.js';

/** Of 16,384. At a solid's outline its front and back meet, and another depth curve may settle a pixel the other way. */
const STRAY_PIXELS = 3;

/** One renderer for all scenes, and no material is disposed of, so that each program is compiled once. */
let renderer, depth;

/**
 * Draws the scene of each `{ seed, settings }` with stock three.js, and then with each `{ spec, coplanar }`. Returns a
 * line for each picture that is not stock's, and the number of scenes that a broken depth test would spoil.
 */
export function compareRandomScenes(trials) {
  renderer ??= rig.createSet({ stencil: true }).renderer;
  depth ??= new DepthRenderer(renderer);
  const gl = renderer.getContext();
  const faults = [];
  let needingDepth = 0;
  for (const { seed, settings } of trials) {
    const { scene, camera, calls } = randomScene(seed);
    const draw = (drawer) => {
      // Or a frame that drew nothing would leave the right picture there.
      renderer.setClearColor(0xff00ff);
      renderer.clear();
      renderer.setClearColor(0x000000);
      drawer.render(scene, camera);
      return { pixels: rig.read(renderer), calls: calls.splice(0).join() };
    };
    const stock = draw(renderer);
    for (const { spec, coplanar } of settings) {
      depth.setStrategy(spec);
      depth.coplanar = coplanar;
      const name = `seed ${seed}, ${spec}, coplanar ${coplanar}`;
      const ours = draw(depth);
      const different = rig.countDifferent(stock.pixels, ours.pixels);
      const error = gl.getError();
      if (different > STRAY_PIXELS) faults.push(`${name}: ${different} pixels differ`);
      if (ours.calls !== stock.calls) faults.push(`${name}: the callbacks differ`);
      if (error) faults.push(`${name}: GL error ${error}`);
    }
    scene.traverse(({ material = [] }) =>
      [material].flat().forEach((each) => (each.depthFunc = AlwaysDepth)),
    );
    if (rig.countDifferent(stock.pixels, draw(renderer).pixels) > STRAY_PIXELS) needingDepth++;
    scene.traverse(({ geometry }) => geometry?.dispose());
  }
  return { faults, needingDepth };
}
