/* Unusual things that a host may do to a DepthRenderer, or to its context. */
import * as THREE from 'three';
import { DepthRenderer } from '../../../dist/lib/index.js';
import { ball, lambert, sandwich } from './props.js';
import * as rig from './rig.js';

const STENCIL_STATE = [
  'FUNC',
  'REF',
  'VALUE_MASK',
  'FAIL',
  'PASS_DEPTH_FAIL',
  'PASS_DEPTH_PASS',
  'WRITEMASK',
];
/** The one that the library uses. */
const BLOCK_POINT = 23;

/** The state that a host has set for each face apart, and a range of a uniform buffer, after a frame. */
export function separateStateAfter(strategy) {
  const set = rig.createSet({ stencil: true });
  const gl = set.renderer.getContext();
  const drawer = strategy ? new DepthRenderer(set.renderer, { strategy }) : set.renderer;
  const stencilled = ball(
    lambert(0x40c060, { stencilWrite: true, stencilRef: 3, stencilZPass: THREE.ReplaceStencilOp }),
  );
  sandwich(set, stencilled);
  const buffer = gl.createBuffer();
  gl.bindBuffer(gl.UNIFORM_BUFFER, buffer);
  gl.bufferData(gl.UNIFORM_BUFFER, 1024, gl.STATIC_DRAW);
  gl.bindBuffer(gl.UNIFORM_BUFFER, null);
  gl.bindBufferRange(gl.UNIFORM_BUFFER, BLOCK_POINT, buffer, 256, 512);
  // With a callback its bounds are not known, so `fitted` reads its curve from a uniform buffer.
  stencilled.onBeforeRender = () => gl.flush();
  stencilled.renderOrder = 1;
  set.camera.far = 1e6;
  set.camera.updateProjectionMatrix();
  set.add(rig.plate(0xffffff, 100), 0, 0, -1e4);
  stencilled.onAfterRender = () => {
    gl.stencilFuncSeparate(gl.BACK, gl.GREATER, 5, 0x0f);
    gl.stencilOpSeparate(gl.FRONT, gl.ZERO, gl.INVERT, gl.INCR_WRAP);
    gl.stencilOpSeparate(gl.BACK, gl.INCR, gl.DECR, gl.DECR_WRAP);
    gl.stencilMaskSeparate(gl.BACK, 0x33);
  };
  drawer.render(set.scene, set.camera);
  const state = {
    stencil: ['STENCIL_', 'STENCIL_BACK_'].map((face) =>
      STENCIL_STATE.map((name) => gl.getParameter(gl[face + name])),
    ),
    isBound: gl.getParameter(gl.UNIFORM_BUFFER_BINDING) === buffer,
    range: [gl.UNIFORM_BUFFER_START, gl.UNIFORM_BUFFER_SIZE].map((name) =>
      gl.getIndexedParameter(name, BLOCK_POINT),
    ),
    error: gl.getError(),
  };
  rig.discard(set);
  return state;
}

/** Disposes of an installed DepthRenderer from a callback of the scene, or of the object in the middle of the order. */
export function disposeInside(owner, callback) {
  const set = rig.createSet();
  const { renderer, scene, camera } = set;
  const middle = ball(lambert(0x40c060));
  sandwich(set, middle);
  set.add(rig.plate(lambert(0xffffff, { transparent: true, opacity: 0.5 }), 1), 1, 1, 1);
  const picture = () => (renderer.clear(), renderer.render(scene, camera), rig.read(renderer));
  const stock = picture();
  const methods = rig.methodsOf(renderer);
  const depth = new DepthRenderer(renderer, { strategy: 'fitted' }).install();
  picture();
  (owner === 'scene' ? scene : middle)[callback] = () => depth.dispose();
  const result = {
    different: [picture(), picture()].map((each) => rig.countDifferent(stock, each)),
    isAsItWas: rig.methodsOf(renderer).every((method, i) => method === methods[i]),
    error: renderer.getContext().getError(),
  };
  rig.discard(set);
  return result;
}

/** The path of a DepthRenderer that was made while the context was lost, and of one made after it returned. */
export async function madeWhileLost() {
  const set = rig.createSet();
  const { renderer, scene, camera } = set;
  sandwich(set, ball(lambert(0x40c060)));
  const extension = renderer.getContext().getExtension('WEBGL_lose_context');
  const after = (name, action) =>
    new Promise((resolve) => {
      renderer.domElement.addEventListener(name, () => setTimeout(resolve), { once: true });
      extension[action]();
    });
  await after('webglcontextlost', 'loseContext');
  const early = new DepthRenderer(renderer);
  await after('webglcontextrestored', 'restoreContext');
  const [ours, stock] = [early, renderer].map((drawer) => (drawer.render(scene, camera), rig.read(renderer)));
  const result = {
    paths: [early.path, new DepthRenderer(renderer).path],
    different: rig.countDifferent(stock, ours),
  };
  rig.discard(set);
  return result;
}
