import { LAYER_COUNTS, OverdrawTest, SHADER_WEIGHTS } from '../../src/page/lab/OverdrawTest.ts';
import { Studio } from '../../src/studio/Studio.ts';
import { VIEW_NAMES } from '../../src/camera/views.ts';
import { STRATEGY_PATHS } from '../../src/depth/strategies/index.ts';
import { startCesium } from './cesium.js';
import { conservativeDepth } from './conservativeDepth.js';
import { mainThread, manyMeshes } from './mainThread.js';
import { plateTest } from './plates.js';
import { measurePopping } from './popping.js';
import { stockLogarithmic, stockReversed } from './stockThree.js';
import { alternate, HEIGHT, WIDTH } from './timing.js';

const POSES = {
  orbit: 'view=deep-space&camera=24,14,20000km,0,-90&fov=30',
  lowOrbit: 'view=low-orbit&camera=38.9,10.6,400km,-8,-30',
};

const newStudio = (cityScale) => new Studio(document.createElement('canvas'), cityScale);
let shared;
async function open(link, studio = (shared ??= newStudio(1))) {
  await studio.open(link, [], WIDTH, HEIGHT);
  return studio;
}

/** A whole frame of ours, choosing its level of detail included. `peer` frames do that part too. */
function ours(studio, strategy, peer) {
  const { stage, state } = studio;
  const shot = studio.shot(strategy, 'none');
  const draw = () => {
    stage.aim(state, WIDTH, HEIGHT);
    if (peer) peer.draw();
    else stage.draw(shot);
  };
  return { gl: peer?.gl ?? stage.renderer.getContext(), draw };
}

/** Each race yields, by key, the frame times of `ours` and of the `peer`, with a picture of each. */
async function race(contenders, rounds) {
  const times = await alternate(contenders, rounds);
  const pictures = Object.fromEntries(
    Object.entries(contenders).map(([name, { gl, draw }]) => (draw(), [name, gl.canvas.toDataURL()])),
  );
  return { ...times, pictures };
}

window.bench = {
  async device() {
    return (shared ??= newStudio(1)).stage.device;
  },

  async cesium(rounds, baseUrl) {
    const cesiumAt = await startCesium(baseUrl);
    const results = {};
    for (const [name, link] of Object.entries(POSES)) {
      const studio = await open(link);
      results[`${name}VsCesium`] = await race(
        { ours: ours(studio, 'reversed-float'), peer: await cesiumAt(studio.state) },
        rounds,
      );
    }
    return results;
  },

  async three(rounds) {
    const studio = await open('view=street');
    const against = (strategy, stock) =>
      race({ ours: ours(studio, strategy), peer: ours(studio, strategy, stock(studio.stage)) }, 2 * rounds);
    return {
      reversedVsThree: await against('reversed-float', stockReversed),
      fittedVsThreeLog: await against('fitted', stockLogarithmic),
    };
  },

  async fitted(rounds) {
    const results = {};
    for (const view of VIEW_NAMES) {
      const studio = await open(`view=${view}`);
      results[`fittedVsStandard/${view}`] = await race(
        { ours: ours(studio, 'fitted'), peer: ours(studio, 'standard') },
        rounds,
      );
    }
    return results;
  },

  async city(rounds) {
    const [usual, tenfold] = [await open('view=street'), await open('view=street', newStudio(10))];
    return {
      tenfoldCity: await race(
        { ours: ours(tenfold, 'reversed-float'), peer: ours(usual, 'reversed-float') },
        rounds,
      ),
    };
  },

  async coplanar(rounds) {
    const studio = await open('view=street');
    const street = (coplanar) => {
      const { gl, draw } = ours(studio, 'reversed-float');
      return { gl, draw: () => ((studio.state.coplanar = coplanar), draw()) };
    };
    return {
      coplanarStreet: await race({ ours: street('last'), peer: street('off') }, rounds),
      coplanarMeshes: await race({ ours: manyMeshes('last'), peer: manyMeshes('off') }, rounds),
    };
  },

  async earlyZ() {
    const { renderer } = (shared ??= newStudio(1)).stage;
    const test = new OverdrawTest(renderer, Math.round(WIDTH / 3), HEIGHT / 3);
    const rows = Object.entries(SHADER_WEIGHTS).flatMap(([shader, weight]) =>
      LAYER_COUNTS.flatMap((layers) => {
        const turns = [0, 1, 2].map(() =>
          STRATEGY_PATHS.map((strategy) => test.time(strategy, layers, weight)),
        );
        return STRATEGY_PATHS.map((strategy, i) => ({
          shader,
          layers,
          strategy,
          ms: turns.map((times) => times[i]).sort((a, b) => a - b)[1],
        }));
      }),
    );
    test.dispose();
    return { rows, conservativeDepth: await conservativeDepth() };
  },

  async repeat(strategy, frames) {
    const studio = (shared ??= newStudio(1));
    const { stage } = studio;
    if (!studio.state) await studio.open('view=deep-space', [], 32, 18);
    const shot = studio.shot(strategy, 'none');
    for (let i = 0; i < frames; i++) {
      if (strategy === 'stock') stage.renderer.render(stage.world.scene, stage.view.camera);
      else {
        stage.aim(studio.state, 32, 18);
        stage.draw(shot);
      }
    }
  },

  mainThread,
  popping: () => measurePopping((shared ??= newStudio(1)), 12),
  plates: plateTest,
};
