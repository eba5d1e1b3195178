import * as THREE from 'three';
import { plateTest } from '../../../bench/pages/plates.js';
import { Referee } from '../../../src/app/truth/Referee.ts';
import * as library from '../../../dist/lib/index.js';
import { CASES } from './cases.js';
import * as coplanar from './coplanar.js';
import { compareCoplanarScene } from './coplanarScenes/compare.js';
import * as distant from './distant.js';
import * as faults from './faults.js';
import * as generated from './generated.js';
import { GUEST_CASES } from './guestCases.js';
import * as guest from './guest.js';
import * as jitter from './jitter.js';
import * as layers from './layers.js';
import { compareRandomScenes } from './random.js';
import { compareSpaceScene } from './spaceScenes.js';
import * as planetary from './planetary.js';
import * as rig from './rig.js';
import { shadowErrors } from './shadows.js';

/** Draws a case with stock three.js and then under each spec, and says how the pictures differ. The rest is what a host has set. */
function compare(name, specs, { range, ...flags } = {}) {
  const { renderer: options, build } = CASES[name] ?? GUEST_CASES[name];
  const set = rig.createSet({ ...options, ...flags });
  if (range) set.renderer.getContext().depthRange(...range);
  const draw = build(set) ?? ((drawer) => drawer.render(set.scene, set.camera));
  const picture = (drawer) => (draw(drawer), rig.read(set.renderer));
  // Twice, for the sake of cases that change between frames.
  const stock = (picture(set.renderer), picture(set.renderer));
  const warnings = [];
  const depth = new library.DepthRenderer(set.renderer, { onWarning: (warning) => warnings.push(warning) });
  const differences = specs.map((spec) => {
    depth.setStrategy(spec);
    // Otherwise the canvas and the case's targets would still hold the right picture. A composer has two, and uses them by turns.
    set.scene.position.x += 0.7;
    draw(set.renderer);
    draw(set.renderer);
    set.scene.position.x -= 0.7;
    return [spec, rig.countDifferent(stock, picture(depth))];
  });
  depth.dispose();
  const afterwards = rig.countDifferent(stock, picture(set.renderer));
  const glError = set.renderer.getContext().getError();
  rig.discard(set);
  return {
    differences: Object.fromEntries(differences),
    afterwards,
    warnings,
    glError,
    colours: new Set(new Uint32Array(stock.buffer)).size,
  };
}

Object.assign(window, {
  THREE,
  library,
  rig,
  jitter,
  layers,
  guest,
  coplanar,
  faults,
  generated,
  distant,
  compare,
  compareCoplanarScene,
  compareRandomScenes,
  compareSpaceScene,
  planetary,
  plateTest,
  shadowErrors,
  Referee,
});
