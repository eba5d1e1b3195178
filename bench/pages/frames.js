import { LAYER_COUNTS, OverdrawTest, SHADER_WEIGHTS } from '../../src/app/page/lab/OverdrawTest.ts';
import { HeadlessApp } from '../../src/app/headless/HeadlessApp.ts';
import { VIEW_NAMES } from '../../src/app/camera/views.ts';
import { DepthRenderer } from '../../src/library/index.ts';
import { STRATEGY_PATHS } from '../../src/library/strategies/index.ts';
import { startCesium } from './cesium.js';
import { coplanarGrowth } from './coplanarGrowth.js';
import { mainThread, manyMeshes, offerContenders } from './mainThread.js';
import { plateTest } from './plates.js';
import { measurePopping } from './popping.js';
import { stockLogarithmic, stockReversed } from './stockThree.js';
import { alternate, HEIGHT, WIDTH } from './timing.js';

const POSES = {
  orbit: 'view=deep-space&camera=24,14,20000km,0,-90&fov=30',
  lowOrbit: 'view=low-orbit&camera=38.9,10.6,400km,-8,-30',
};

const newHeadlessApp = (cityScale) => new HeadlessApp(document.createElement('canvas'), cityScale);
let shared;
let repeatedView;
async function open(link, headless = (shared ??= newHeadlessApp(1))) {
  const { state } = await headless.open(link, [], WIDTH, HEIGHT);
  return { engine: headless.engine, state };
}

/** A whole frame of ours, working out its frame description and choosing its level of detail included. `peer` frames do that part too. */
function ours({ engine, state: opened }, strategy, peer) {
  const state = { ...opened, strategy: [strategy] };
  const draw = () => {
    const description = engine.describeFrame(state, { width: WIDTH, height: HEIGHT });
    if (!peer) return engine.painter.draw(description);
    engine.liveScene.aim(description.panes[0]);
    peer.draw();
  };
  return { gl: peer?.gl ?? engine.gpu.renderer.getContext(), draw };
}

/** Each race yields, by key, the frame times of `ours` and of the `peer`, with a picture of each. */
async function race(contenders, rounds) {
  const times = await alternate(contenders, rounds);
  const pictures = Object.fromEntries(
    Object.entries(contenders).map(([name, { gl, draw }]) => (draw(), [name, gl.canvas.toDataURL()])),
  );
  return { ...times, pictures };
}

offerContenders({ '': DepthRenderer });
window.bench = {
  async device() {
    return (shared ??= newHeadlessApp(1)).engine.gpu.device;
  },

  async cesium(rounds, baseUrl) {
    const cesiumAt = await startCesium(baseUrl);
    const results = {};
    for (const [name, link] of Object.entries(POSES)) {
      const opened = await open(link);
      results[`${name}VsCesium`] = await race(
        { ours: ours(opened, 'reversed-float'), peer: await cesiumAt(opened.state) },
        rounds,
      );
    }
    return results;
  },

  async three(rounds) {
    const opened = await open('view=street');
    const against = (strategy, stock) =>
      race(
        { ours: ours(opened, strategy), peer: ours(opened, strategy, stock(opened.engine.liveScene)) },
        2 * rounds,
      );
    return {
      reversedVsThree: await against('reversed-float', stockReversed),
      fittedVsThreeLog: await against('fitted', stockLogarithmic),
    };
  },

  async fitted(rounds) {
    const results = {};
    for (const view of VIEW_NAMES) {
      const opened = await open(`view=${view}`);
      results[`fittedVsStandard/${view}`] = await race(
        { ours: ours(opened, 'fitted'), peer: ours(opened, 'standard') },
        rounds,
      );
    }
    return results;
  },

  async city(rounds) {
    const [usual, tenfold] = [await open('view=street'), await open('view=street', newHeadlessApp(10))];
    return {
      tenfoldCity: await race(
        { ours: ours(tenfold, 'reversed-float'), peer: ours(usual, 'reversed-float') },
        rounds,
      ),
    };
  },

  async coplanar(rounds) {
    const { engine, state } = await open('view=street');
    const street = (coplanar) => ours({ engine, state: { ...state, coplanar } }, 'reversed-float');
    return {
      coplanarStreet: await race({ ours: street('last'), peer: street('off') }, rounds),
      coplanarMeshes: await race({ ours: manyMeshes('last'), peer: manyMeshes('off') }, rounds),
    };
  },

  async earlyZ() {
    const { renderer } = (shared ??= newHeadlessApp(1)).engine.gpu;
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
    return { rows };
  },

  async repeat(strategy, frames) {
    const headless = (shared ??= newHeadlessApp(1));
    const { engine } = headless;
    const size = { width: 32, height: 18 };
    repeatedView ??= await headless.open('view=deep-space', [], size.width, size.height);
    const state = { ...repeatedView.state, strategy: [strategy] };
    for (let i = 0; i < frames; i++) {
      if (strategy === 'stock') engine.gpu.renderer.render(engine.world.scene, engine.liveScene.view.camera);
      else engine.painter.draw(engine.describeFrame(state, size));
    }
  },

  coplanarGrowth,
  mainThread,
  popping: () => measurePopping((shared ??= newHeadlessApp(1)), 12),
  plates: plateTest,
};
