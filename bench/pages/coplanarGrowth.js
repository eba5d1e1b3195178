/* How the main thread's time grows with the number of objects, while the coplanar switch is on. */
import { WebGLRenderer } from 'three';
import { DepthRenderer } from '../../src/library/index.ts';
import { CROWD_KINDS, crowdOf } from './coplanarCrowds.js';
import { alternate, HEIGHT, WIDTH } from './timing.js';

const [FEW, MANY] = [1000, 10000];

/** At full size, since what counts as one plane depends on the size of a pixel. */
function drawerFor(coplanar) {
  const renderer = new WebGLRenderer();
  renderer.setSize(WIDTH, HEIGHT);
  return new DepthRenderer(renderer, { coplanar });
}

/** With `isAlwaysNew`, each frame is the first of a scene that is built for it. Building and moving are the app's work, and are not timed. */
function contender(depth, kind, count, { isAlwaysNew } = {}) {
  const gl = depth.renderer.getContext();
  let crowd = crowdOf(kind, count);
  const draw = () => depth.render(crowd.scene, crowd.camera);
  const dispose = () => crowd.scene.traverse(({ geometry }) => geometry?.dispose());
  const prepare = () => {
    if (isAlwaysNew) {
      dispose();
      crowd = crowdOf(kind, count);
    }
    crowd.step();
  };
  // The library measures the driver by drawing, so one frame is rasterised. The rest would only take the cores.
  gl.disable(gl.RASTERIZER_DISCARD);
  draw();
  gl.enable(gl.RASTERIZER_DISCARD);
  return { gl, prepare, draw, dispose, isCpuOnly: true };
}

async function race(contenders, rounds) {
  const times = await alternate(contenders, rounds);
  for (const { dispose } of Object.values(contenders)) dispose();
  return times;
}

/** For each kind of scene: many objects over few, in a later frame and in the first, and the switch on over off. */
export async function coplanarGrowth(rounds) {
  // A renderer for each contender, so that none finds what another has left.
  const drawers = { few: drawerFor('last'), many: drawerFor('last'), off: drawerFor('off') };
  const races = {};
  for (const kind of CROWD_KINDS) {
    for (const [frame, settings] of [
      ['', {}],
      ['FirstFrame', { isAlwaysNew: true }],
    ]) {
      const { few, many, off } = await race(
        {
          few: contender(drawers.few, kind, FEW, settings),
          many: contender(drawers.many, kind, MANY, settings),
          off: contender(drawers.off, kind, MANY, settings),
        },
        rounds,
      );
      races[`coplanarTenfold${frame}/${kind}`] = { ours: many, peer: few };
      races[`coplanarOverOff${frame}/${kind}`] = { ours: many, peer: off };
    }
  }
  for (const { renderer } of Object.values(drawers)) renderer.forceContextLoss();
  return races;
}
