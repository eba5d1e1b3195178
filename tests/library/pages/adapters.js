import { createRoot } from '@react-three/fiber';
import { Effect, EffectAttribute, EffectComposer, EffectPass, RenderPass } from 'postprocessing';
import { createElement, useEffect } from 'react';
import { Scene } from 'three';
import { DepthRenderer } from '../../../dist/lib/index.js';
import { DepthRenderPass } from '../../../dist/lib/postprocessing.js';
import { Depth } from '../../../dist/lib/react.js';
import { createSet, discard, plate, read } from './rig.js';

/** Stock depth steps by over a kilometre there, and no step falls near it. */
const DISTANCE = 4.9e4;

/** A green plate that fills the frame, and a red one 1 m behind it, which wins the tie that stock depth makes of that. */
function fightingSet() {
  const set = createSet();
  Object.assign(set.camera, { near: 0.1, far: 1e8 }).updateProjectionMatrix();
  set.camera.position.z = DISTANCE;
  set.add(plate(0x00ff00, 2 * DISTANCE));
  set.add(plate(0xff0000, 2 * DISTANCE), 0, 0, -1).renderOrder = 1;
  return set;
}

const colourOf = ({ renderer }) => [...read(renderer).subarray(0, 3)];

/** The colour of a canvas before `<Depth>` is mounted, while it is, and after. */
async function underReact() {
  const set = fightingSet();
  const { renderer, scene, camera } = set;
  const root = createRoot(renderer.domElement);
  const size = { width: renderer.domElement.width, height: renderer.domElement.height, top: 0, left: 0 };
  await root.configure({ gl: renderer, size, frameloop: 'never', flat: true });
  const colours = [];
  for (const child of [null, createElement(Depth, { strategy: 'fitted' }), null]) {
    await new Promise((resolve) => root.render(createElement(Committed, { resolve }, child)));
    renderer.render(scene, camera);
    colours.push(colourOf(set));
  }
  root.unmount();
  return colours;
}

/** Calls `resolve` once React has run the effects of its children. */
function Committed({ resolve, children }) {
  useEffect(() => resolve(), [resolve]);
  return children;
}

/** Blue is added where depth says that the surface is within 10 m of the plates. */
const MARK_BY_DEPTH = `void mainImage(const in vec4 colour, const in vec2 uv, const in float depth, out vec4 result) {
  result = vec4(colour.rg, step(abs(getViewZ(depth) + ${DISTANCE}.0), 10.0), 1.0);
}`;

/** The colour that a composer draws with its own RenderPass, and with ours. */
function underPostprocessing() {
  return [false, true].map((isOurs) => {
    const set = fightingSet();
    const { renderer, scene, camera } = set;
    const composer = new EffectComposer(renderer);
    composer.addPass(
      isOurs
        ? new DepthRenderPass(new DepthRenderer(renderer), scene, camera)
        : new RenderPass(scene, camera),
    );
    const effect = new Effect('mark', MARK_BY_DEPTH, { attributes: EffectAttribute.DEPTH });
    composer.addPass(new EffectPass(camera, effect));
    // The near plane is moved from the second frame on.
    composer.render();
    composer.render();
    const result = { colour: colourOf(set), near: camera.near };
    discard(set);
    return result;
  });
}

/** Red is the share of a mist from 100 to 900 m that a ray from the near plane passes through. */
const MIST = `void mainImage(const in vec4 colour, const in vec2 uv, const in float depth, out vec4 result) {
  result = vec4(max(min(-getViewZ(depth), 900.0) - max(cameraNear, 100.0), 0.0) / 800.0, 0.0, 0.0, 1.0);
}`;

/** The colours of three frames, with a later pass that draws something red in front of all the scene. */
function withSomethingNearer(kind) {
  const set = fightingSet();
  const { renderer, scene, camera } = set;
  const composer = new EffectComposer(renderer);
  composer.addPass(new DepthRenderPass(new DepthRenderer(renderer), scene, camera));
  if (kind === 'cockpit') {
    const cockpit = new Scene().add(plate(0xff0000, 9).translateZ(DISTANCE - 2));
    composer.addPass(Object.assign(new RenderPass(cockpit, camera), { clear: false }));
  }
  const effect = kind === 'mist' ? MIST : MARK_BY_DEPTH.replace(/step\(.*\), 1/, '0.0, 1');
  composer.addPass(new EffectPass(camera, new Effect(kind, effect, { attributes: EffectAttribute.DEPTH })));
  const colours = [0, 1, 2].map(() => (composer.render(), colourOf(set)));
  discard(set);
  return colours;
}

Object.assign(window, { underReact, underPostprocessing, withSomethingNearer });
