/* What the library does to a context, and ranges that stock three.js cannot draw. */
import * as THREE from 'three';
import { DepthRenderer } from '../../../dist/lib/index.js';
import { ball, checks, lambert, sandwich } from './props.js';
import * as rig from './rig.js';

/** A scene with a texture, a stencil and a polygon offset, which is drawn in `layers` renders. */
function busySet(options, layers) {
  const set = rig.createSet(options);
  const look = {
    map: checks(),
    stencilWrite: true,
    stencilRef: 3,
    stencilZPass: THREE.ReplaceStencilOp,
    polygonOffset: true,
    polygonOffsetUnits: 2,
  };
  sandwich(set, ball(lambert(0x40c060, look)));
  set.add(rig.plate(lambert(0xffffff, { transparent: true, opacity: 0.5 }), 1), 1, 1, 1);
  set.draw = () => {
    for (let layer = 0; layer < layers; layer++) {
      set.renderer.autoClear = layer === 0;
      set.renderer.render(set.scene, set.camera);
    }
  };
  return set;
}

const STATE =
  `ACTIVE_TEXTURE ARRAY_BUFFER_BINDING BLEND BLEND_DST_RGB BLEND_SRC_RGB COLOR_CLEAR_VALUE COLOR_WRITEMASK CULL_FACE
  DEPTH_CLEAR_VALUE DEPTH_FUNC DEPTH_RANGE DEPTH_TEST DEPTH_WRITEMASK DRAW_BUFFER0 DRAW_FRAMEBUFFER_BINDING FRONT_FACE
  POLYGON_OFFSET_FACTOR POLYGON_OFFSET_FILL POLYGON_OFFSET_UNITS READ_FRAMEBUFFER_BINDING RENDERBUFFER_BINDING
  SAMPLE_ALPHA_TO_COVERAGE SCISSOR_BOX SCISSOR_TEST STENCIL_FUNC STENCIL_PASS_DEPTH_PASS STENCIL_REF STENCIL_TEST
  STENCIL_VALUE_MASK STENCIL_WRITEMASK UNIFORM_BUFFER_BINDING VERTEX_ARRAY_BINDING VIEWPORT`.split(/\s+/);

/** GL's state after a frame, by stock three.js if there is no strategy. */
export function stateAfter(strategy, options, layers) {
  const set = busySet(options, layers);
  const gl = set.renderer.getContext();
  if (strategy) new DepthRenderer(set.renderer, { strategy, onWarning() {} }).install();
  gl.depthRange(0, 0.9);
  set.draw();
  const state = Object.fromEntries(STATE.map((name) => [name, String(gl.getParameter(gl[name]))]));
  const clip = gl.getExtension('EXT_clip_control');
  state.clip = clip && gl.getParameter(clip.CLIP_DEPTH_MODE_EXT);
  state.block = String(gl.getIndexedParameter(gl.UNIFORM_BUFFER_BINDING, 23));
  for (let unit = 0; unit < 8; unit++) {
    gl.activeTexture(gl.TEXTURE0 + unit);
    state[`unit ${unit}`] = String(gl.getParameter(gl.TEXTURE_BINDING_2D));
  }
  state.error = gl.getError();
  rig.discard(set);
  return state;
}

/** Every call of a task, as its name and arguments. */
function callsOf(gl, task) {
  const calls = [];
  for (const name in gl) {
    const method = gl[name];
    if (typeof method === 'function')
      gl[name] = (...args) => (calls.push([name, ...args]), method.apply(gl, args));
  }
  task();
  return [...calls];
}

export function steadyCalls(strategy, options, layers) {
  const set = busySet(options, layers);
  new DepthRenderer(set.renderer, { strategy, onWarning() {} }).install();
  set.draw();
  set.draw();
  const calls = callsOf(set.renderer.getContext(), set.draw);
  rig.discard(set);
  return {
    waits: calls
      .map(([name]) => name)
      .filter((name) => /^(get|is(?!ContextLost)|check|read|finish|clientWait)/.test(name)),
    blits: calls.filter(([name]) => name === 'blitFramebuffer').map((call) => call[9]),
    invalidated: calls.filter(([name]) => name === 'invalidateFramebuffer').flatMap((call) => call[2]).length,
  };
}

export async function linksAfter(method, strategy, options) {
  const set = busySet(options, 2);
  new DepthRenderer(set.renderer, { strategy, onWarning() {} }).install();
  const result = await set.renderer[method](set.scene, set.camera);
  const calls = callsOf(set.renderer.getContext(), set.draw).map(([name]) => name);
  rig.discard(set);
  return {
    links: calls.filter((name) => name === 'linkProgram').length,
    draws: calls.filter((name) => name === 'drawElements').length,
    isAsStock: method === 'compile' ? result.has(set.scene.children.at(-1).material) : result === set.scene,
  };
}

/** Draws a shader that leaves so many of the device's fragment uniform vectors unused. */
export function withSpareUniforms(spare, strategy) {
  const set = rig.createSet();
  const { renderer, scene, camera, add } = set;
  const count = renderer.capabilities.maxFragmentUniforms - spare;
  const material = new THREE.RawShaderMaterial({
    name: 'greedy',
    glslVersion: THREE.GLSL3,
    vertexShader: `uniform mat4 projectionMatrix, modelViewMatrix; in vec3 position;
      void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(2.0 * position, 1.0); }`,
    fragmentShader: `precision highp float; uniform vec4 table[${count}]; out vec4 colour;
      void main() { colour = vec4(0, 1, 0, 1) + table[int(gl_FragCoord.x)] + table[${count - 1}]; }`,
    uniforms: { table: { value: new Float32Array(4 * count) } },
  });
  add(rig.plate(material, 4000), 0, 0, -1000);
  Object.assign(camera, { far: 1e6 }).updateProjectionMatrix();
  const warnings = [];
  new DepthRenderer(renderer, { strategy, onWarning: (text) => warnings.push(text) }).render(scene, camera);
  const green = rig.read(renderer)[1];
  rig.discard(set);
  return { green, warnings };
}

const countNotGreen = (renderer) =>
  rig.read(renderer).filter((green, i) => i % 4 === 1 && green < 250).length;

/** Green 1 cm before red, in strips at several distances, through a view 10 m high. */
export function deepOrthographic(strategy, options, { distances, isBent, passes = 1 }) {
  const set = rig.createSet(options);
  const { renderer } = set;
  const camera = new THREE.OrthographicCamera(-5, 5, 5, -5, -1e5, 1e9);
  const scenes = [new THREE.Scene(), new THREE.Scene()];
  const bent =
    'void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position + 0.0 * normal, 1.0); }';
  distances.forEach((distance, i) => {
    for (const [layer, colour] of [0x00ff00, 0xff0000].entries()) {
      const mesh = rig.plate(isBent ? rig.custom(colour, bent) : colour, 1).rotateX(0.3);
      mesh.scale.set(10 / distances.length, 12, 1);
      mesh.position.set((10 * (i + 0.5)) / distances.length - 5, 0, -distance - 0.01 * layer);
      mesh.renderOrder = layer;
      scenes[layer % passes].add(mesh);
    }
  });
  if (strategy) new DepthRenderer(renderer, { strategy, onWarning() {} }).install();
  renderer.render(scenes[0], camera);
  renderer.autoClear = false;
  if (passes > 1) renderer.render(scenes[1], camera);
  const count = countNotGreen(renderer);
  rig.discard(set);
  return count;
}

/** Green 1% before red, both filling the picture, at every third power of ten. */
export function astronomical(strategy) {
  const set = rig.createSet();
  const { renderer, scene, camera, add } = set;
  renderer.setSize(700, 700);
  camera.position.z = 0;
  Object.assign(camera, { near: 1e-6, far: 1e27 }).updateProjectionMatrix();
  const depth = new DepthRenderer(renderer, { strategy });
  const plates = [0x00ff00, 0xff0000].map((colour, renderOrder) =>
    Object.assign(add(rig.plate(colour)), { renderOrder }),
  );
  const failing = [-5, -2, 1, 4, 7, 10, 13, 16, 19, 22, 25].filter((power) => {
    plates.forEach((mesh, i) => {
      mesh.position.z = -(10 ** power) * (1 + i / 100);
      mesh.scale.setScalar(10 ** power);
    });
    depth.render(scene, camera);
    return countNotGreen(renderer) > 0;
  });
  rig.discard(set);
  return failing;
}

/** A splat shader's quads 3 km away, before and behind a plate by 30 cm, where stock z has no digits left. */
export function distantSplats(strategy) {
  const set = rig.createSet();
  const { renderer, scene, camera, add } = set;
  Object.assign(camera, { near: 0.1, far: 1e8 }).updateProjectionMatrix();
  const splat = (colour, x) =>
    rig.custom(
      colour,
      `void main() { vec4 clip = projectionMatrix * modelViewMatrix * vec4(0, 0, 0, 1);
      gl_Position = vec4(position.x + ${x}, position.y, clip.z / clip.w, 1.0); }`,
    );
  add(rig.plate(splat(0x00ff00, '-1.0')), 0, 0, -2999.7).renderOrder = -1;
  add(rig.plate(splat(0xff0000, '1.0')), 0, 0, -3000.3).renderOrder = 1;
  add(rig.plate(0xff0000, 4000), -2000, 0, -3000);
  add(rig.plate(0x00ff00, 4000), 2000, 0, -3000);
  new DepthRenderer(renderer, { strategy }).render(scene, camera);
  const count = countNotGreen(renderer);
  rig.discard(set);
  return count;
}

/** The red of a plate on a half-float canvas, drawn over twice. */
export function brightRed(strategy) {
  const set = rig.createSet();
  const { renderer, scene, camera, add } = set;
  const [gl, read] = [renderer.getContext(), new Float32Array(4)];
  const depth = new DepthRenderer(renderer, { strategy });
  add(rig.plate(new THREE.MeshBasicMaterial({ color: new THREE.Color(4, 0, 0) })));
  renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
  depth.render(scene, camera);
  gl.drawingBufferStorage(gl.RGBA16F, rig.SIDE, rig.SIDE);
  depth.render(scene, camera);
  renderer.autoClear = false;
  depth.render(rig.plate(0, 0.1).translateX(2), camera);
  gl.readPixels(64, 64, 1, 1, gl.RGBA, gl.FLOAT, read);
  rig.discard(set);
  return read[0];
}
