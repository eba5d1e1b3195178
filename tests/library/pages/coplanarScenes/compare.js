import { DepthRenderer } from '../../../../dist/lib/index.js';
import * as rig from '../rig.js';
import { SCENES } from './index.js';
import { sheetOf } from './sheet.js';
import { Stage } from './Stage.js';

/** A scene that stands still is drawn twice, since the second frame may rest on what the first has kept. */
const STILL = [() => {}, () => {}];

/** One for each set of options, and no material is disposed of, so that each program is compiled once. */
const renderers = new Map();

function rendererFor(options) {
  const key = JSON.stringify(options);
  if (!renderers.has(key)) {
    const { renderer } = rig.createSet(options);
    // Never disposed of: the library's programs last only while some DepthRenderer does.
    new DepthRenderer(renderer);
    renderers.set(key, renderer);
  }
  return renderers.get(key);
}

/** Builds a version of a scene, and returns its picture in each frame and the calls of its callbacks. */
function film(renderer, drawer, build, version) {
  const stage = new Stage(version);
  const pictures = (build(stage) ?? STILL).map((change) => {
    change();
    // Or a frame that drew nothing would leave the right picture there.
    renderer.setClearColor(0xff00ff);
    renderer.clear();
    renderer.setClearColor(0x000000);
    drawer.render(stage.scene, stage.camera);
    return rig.read(renderer);
  });
  stage.scene.traverse(({ geometry }) => geometry?.dispose());
  return { pictures, calls: stage.calls.join(), hasHidden: stage.hasHidden };
}

/** `rig.countDifferent`, but quick over the pixels that are equal, which at 1280×720 is seconds saved. */
function countWrong(right, ours) {
  const [a, b] = [right, ours].map(({ buffer }) => new Uint32Array(buffer));
  let count = 0;
  for (let i = 0; i < a.length; i++)
    if (a[i] !== b[i])
      count += rig.countDifferent(right.subarray(4 * i, 4 * i + 4), ours.subarray(4 * i, 4 * i + 4));
  return count;
}

/**
 * Draws a named scene under a strategy. Returns its wrong pixels in each frame: with the switch `off`, with it `on`,
 * and `leaked` by stock three.js from what is hidden. The warnings are those that only the switch brings.
 */
export function compareCoplanarScene(name, spec, { wantsSheet } = {}) {
  const { build, options = {}, size = [rig.SIDE, rig.SIDE] } = SCENES[name];
  const renderer = rendererFor(options);
  renderer.setSize(...size);
  const right = film(renderer, renderer, build, 'right');
  const leaky = right.hasHidden ? film(renderer, renderer, build, 'leaky') : right;
  const [off, on] = ['off', 'last'].map((coplanar) => {
    const warnings = [];
    const depth = new DepthRenderer(renderer, {
      strategy: spec,
      coplanar,
      onWarning: (text) => warnings.push(text),
    });
    try {
      return { ...film(renderer, depth, build, 'given'), warnings };
    } finally {
      depth.dispose();
    }
  });
  const wrongIn = ({ pictures }) => pictures.map((pixels, i) => countWrong(right.pictures[i], pixels));
  return {
    off: wrongIn(off),
    on: wrongIn(on),
    leaked: wrongIn(leaky),
    warnings: on.warnings.filter((text) => !off.warnings.includes(text)),
    hasStockCalls: on.calls === right.calls,
    glError: renderer.getContext().getError(),
    sheet: wantsSheet && sheetOf({ right: right.pictures, off: off.pictures, on: on.pictures }, size),
  };
}
