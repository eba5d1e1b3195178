/* Scenes on which stock three.js is right, and in which the context is shared, or w is not the distance. */
import * as THREE from 'three';
import { Line2 } from 'three/addons/lines/Line2.js';
import { LineGeometry } from 'three/addons/lines/LineGeometry.js';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { around, ball, lambert, sandwich } from './props.js';
import { custom, plate, SIDE } from './rig.js';

const PROJECTED = 'projectionMatrix * modelViewMatrix * vec4(position, 1.0)';
const withMain = (body, before = '') =>
  around(() => ball(custom(0x40c060, `${before} void main() { ${body} }`)));

/** A stripe of colour and depth, by raw GL. */
function stripe(gl, y, depth) {
  gl.enable(gl.SCISSOR_TEST);
  gl.scissor(0, y, SIDE, 12);
  gl.clearColor(0.6, y / SIDE, 0.7, 1);
  gl.clearDepth(depth);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  gl.clearDepth(1);
  gl.disable(gl.SCISSOR_TEST);
}

/** Two layers of ours, with something of the host's between them. */
const layered = (makeBetween, renderer) => ({
  renderer,
  build(set) {
    sandwich(set, ball(lambert(0x40c060)));
    const [second, between] = [plate(0xffff00, 3).translateZ(-0.7), makeBetween(set)];
    set.renderer.autoClear = false;
    return (drawer) => {
      set.renderer.resetState();
      set.renderer.clear();
      drawer.render(set.scene, set.camera);
      between(set.renderer.getContext());
      set.renderer.resetState();
      drawer.render(second, set.camera);
    };
  },
});

const inHostFramebuffer = (samples, depthFormat) => ({
  build(set) {
    sandwich(set, ball(lambert(0x40c060)));
    const gl = set.renderer.getContext();
    const framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    for (const [point, format] of [
      [gl.COLOR_ATTACHMENT0, gl.RGBA8],
      [gl.DEPTH_ATTACHMENT, gl[depthFormat]],
    ]) {
      const buffer = gl.createRenderbuffer();
      gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
      gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, format, SIDE, SIDE);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, point, gl.RENDERBUFFER, buffer);
    }
    set.renderer.autoClear = false;
    return (drawer) => {
      set.renderer.resetState();
      gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      stripe(gl, 60, 0.895);
      drawer.render(set.scene, set.camera);
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
      gl.blitFramebuffer(0, 0, SIDE, SIDE, 0, 0, SIDE, SIDE, gl.COLOR_BUFFER_BIT, gl.NEAREST);
      gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    };
  },
});

export const GUEST_CASES = {
  'raw GL between two layers': layered(() => (gl) => stripe(gl, 56, 0.5)),
  'MSAA, with raw GL between two layers': layered(() => (gl) => stripe(gl, 56, 0.5), { antialias: true }),
  'a second renderer between two layers': layered(({ renderer, camera }) => {
    const other = new THREE.WebGLRenderer({ canvas: renderer.domElement, context: renderer.getContext() });
    const wall = plate(0xff00ff, 1).translateZ(0.8).translateX(0.8);
    other.autoClear = false;
    return () => (other.resetState(), other.render(wall, camera));
  }),
  'a host’s own framebuffer': inHostFramebuffer(0, 'DEPTH_COMPONENT16'),
  'MSAA in a host’s own framebuffer': inHostFramebuffer(4, 'DEPTH_COMPONENT32F'),
  'a host’s depth outside the range that it gives us, tested against afterwards': {
    build(set) {
      sandwich(set, ball(lambert(0x40c060)));
      const gl = set.renderer.getContext();
      const backdrop = plate(0x00ffff, 20).translateZ(-9);
      set.renderer.autoClear = false;
      return (drawer) => {
        set.renderer.clear();
        stripe(gl, 2, 0.95);
        stripe(gl, 70, 0.05);
        gl.depthRange(0.1, 0.9);
        drawer.render(set.scene, set.camera);
        gl.depthRange(0.97, 0.97);
        drawer.render(backdrop, set.camera);
      };
    },
  },
  'a depth range for one object': around(({ add, renderer }) => {
    const gl = renderer.getContext();
    Object.assign(add(ball(lambert(0xffff00), 0.8), -0.4, 0.3, -1), {
      onBeforeRender: () => gl.depthRange(0, 0.01),
      onAfterRender: () => gl.depthRange(0, 1),
    });
    return ball(lambert(0x40c060));
  }),
  'a sampler that is never set': around(() =>
    ball(
      Object.assign(custom(0), {
        fragmentShader:
          'uniform sampler2D map; void main() { gl_FragColor = vec4(0.2, 0.8, 0.4, 1.0) + texture2D(map, vec2(0.5)); }',
      }),
    ),
  ),
  'an sRGB canvas': around(({ renderer }) => {
    const gl = renderer.getContext();
    gl.drawingBufferStorage(gl.SRGB8_ALPHA8, SIDE, SIDE);
    renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
    return ball(lambert(0x102018));
  }),
  'a shader that divides by w': withMain(`vec4 clip = ${PROJECTED}; gl_Position = clip / clip.w;`),
  'a shader that divides by w, and culls by z': withMain(
    `vec4 clip = ${PROJECTED}; if (clip.z < 0.0) { gl_Position = vec4(0, 0, 2, 1); return; } gl_Position = vec4(clip.xyz / clip.w, 1.0);`,
  ),
  'a shader that divides by w, and cannot be run twice': withMain(
    `size += 0.5; vec4 clip = ${PROJECTED.replace('position', 'size * position')}; gl_Position = clip / clip.w;`,
    'float size = 0.5;',
  ),
  'a shader that takes z from another point': withMain(
    `vec4 clip = ${PROJECTED}, other = projectionMatrix * modelViewMatrix * vec4(0, 0, 2, 1); gl_Position = vec4(clip.xy, other.z / other.w * clip.w, clip.w);`,
  ),
  'a shader that holds z within the far plane': around(({ add }) => {
    const held = custom(
      0x604080,
      `void main() { gl_Position = ${PROJECTED}; gl_Position.z = min(gl_Position.z, 0.9999 * gl_Position.w); }`,
    );
    add(plate(held, 2000), 0, 0, -900).frustumCulled = false;
    return ball(lambert(0x40c060));
  }),
  'fat lines in world units': around(
    () =>
      new Line2(
        new LineGeometry().setPositions([-2, 0.6, 1.4, 0, 0.4, 1.4, 1.5, -1, -1.4]),
        new LineMaterial({ linewidth: 0.8, color: 0x40c060, worldUnits: true }),
      ),
  ),
};
