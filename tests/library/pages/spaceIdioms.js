/* Ways in which planetary and space code bends depth. Each makes something behind a ship and a planet, 30 to 60 m off. */
import * as THREE from 'three';
import { Line2 } from 'three/addons/lines/Line2.js';
import { LineGeometry } from 'three/addons/lines/LineGeometry.js';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';

const PROJECT = 'gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);';
const LOGARITHM = {
  vertex: ['#include <common>\n#include <logdepthbuf_pars_vertex>\n', '\n#include <logdepthbuf_vertex>\n'],
  fragment: ['#include <logdepthbuf_pars_fragment>\n', '\n#include <logdepthbuf_fragment>\n'],
};

function shader(vertex, { fragment = '', hasChunks = false, head = '', ...settings } = {}) {
  const wrap = (stage, body) => {
    const [before, after] = hasChunks ? LOGARITHM[stage] : ['', ''];
    return stage === 'vertex'
      ? `${before}${head} void main() { ${body} ${after}}`
      : `${before} void main() { ${after}${body} }`;
  };
  return new THREE.ShaderMaterial({
    vertexShader: wrap('vertex', `gl_PointSize = 3.0; ${vertex}`),
    fragmentShader: wrap('fragment', `gl_FragColor = vec4(0.6, 0.1, 0.7, 1.0); ${fragment}`),
    side: THREE.DoubleSide,
    ...settings,
  });
}

const wall = (material, distance = 50) =>
  new THREE.Mesh(
    new THREE.PlaneGeometry(0.7 * distance, 0.5 * distance, 4, 4).translate(0, 0, -distance),
    material,
  );
const screenQuad = (material) => new THREE.Mesh(new THREE.PlaneGeometry(1.6, 1.2), material);

function stars(material, distance = 50) {
  const points = Array.from({ length: 100 }, (_, i) =>
    new THREE.Vector3(((i % 10) - 4.4) * 0.071, (Math.floor(i / 10) - 4.4) * 0.071, -1).multiplyScalar(
      distance,
    ),
  );
  return new THREE.Points(new THREE.BufferGeometry().setFromPoints(points), material);
}

const clamped = (share) => `${PROJECT} gl_Position.z = min(gl_Position.z, gl_Position.w * ${share});`;

/** Each is given the camera. */
export const SPACE_IDIOMS = {
  'a sky beyond far': ({ far }) => wall(new THREE.MeshBasicMaterial({ color: 0x9020b0 }), 4 * far),
  'a sky that its shader scales beyond far': ({ far }) =>
    wall(
      shader(
        `gl_Position = projectionMatrix * modelViewMatrix * vec4(position * ${(far / 12).toExponential(3)}, 1.0);`,
        { hasChunks: true },
      ),
    ),
  // Its ends are out of view: at 3e12, stock three.js on SwiftShader draws their round caps askew.
  'a fat orbit beyond far': ({ far }) =>
    new Line2(
      new LineGeometry().setPositions([-2 * far, -0.45 * far, -3 * far, 2 * far, 0.55 * far, -3 * far]),
      new LineMaterial({ linewidth: 6, resolution: new THREE.Vector2(128, 128) }),
    ),
  'stars as directions': () =>
    stars(shader('gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 0.0);')),
  'stars as directions, through a variable': () =>
    stars(shader('vec4 seen = viewMatrix * vec4(position, 0.); gl_Position = projectionMatrix * seen;')),
  'stars with a w of one half': () =>
    stars(
      shader('vec4 seen = modelViewMatrix * vec4(position, 0.1); gl_Position = projectionMatrix * seen;'),
      3,
    ),
  'stars with their w in an attribute': () => {
    const points = stars(
      shader('gl_Position = projectionMatrix * modelViewMatrix * star;', { head: 'attribute vec4 star;' }),
      1,
    );
    const { position } = points.geometry.attributes;
    const homogeneous = Array.from({ length: position.count }, (_, i) => [
      ...position.array.slice(3 * i, 3 * i + 3),
      0.02,
    ]);
    points.geometry.setAttribute('star', new THREE.Float32BufferAttribute(homogeneous.flat(), 4));
    return points;
  },
  'a sky box with xyww': () =>
    wall(shader('gl_Position = (projectionMatrix * vec4(mat3(viewMatrix) * position, 1.0)).xyww;'), 1),
  'a dome a hair inside far': () => wall(shader(`${PROJECT} gl_Position.z = gl_Position.w * 0.999999;`), 1),
  'a vast dome a hair inside far': () =>
    wall(shader(`${PROJECT} gl_Position.z = gl_Position.w * 0.999999;`), 1e5),
  'a pinned dome with three.js’s chunks': () =>
    wall(shader(`${PROJECT} gl_Position.z = gl_Position.w;`, { hasChunks: true }), 1),
  'mountains clamped to far': ({ far }) => wall(shader(clamped('0.999999')), 5 * far),
  'mountains clamped to far, with three.js’s chunks': ({ far }) =>
    wall(shader(clamped('0.999999'), { hasChunks: true }), 5 * far),
  'a built-in material clamped to far': ({ far }) => {
    const material = new THREE.MeshBasicMaterial({ color: 0x9020b0 });
    material.onBeforeCompile = (source) => {
      const clamp = 'gl_Position.z = min(gl_Position.z, gl_Position.w * 0.999999);';
      source.vertexShader = source.vertexShader.replace('#include <project_vertex>', `$&\n${clamp}`);
    };
    return wall(material, 5 * far);
  },
  'a scaled clip space': () => wall(shader(`${PROJECT} gl_Position *= 0.015625;`)),
  'a position that is divided by w': () => stars(shader(`${PROJECT} gl_Position /= gl_Position.w;`)),
  'a quad over the screen at far': () => screenQuad(shader('gl_Position = vec4(position.xy, 1.0, 1.0);')),
  'a quad over the screen just inside far': () =>
    screenQuad(shader('gl_Position = vec4(position.xy, 0.999999, 1.0);')),
  'a sky that writes the far depth': () => wall(shader(PROJECT, { fragment: 'gl_FragDepth = 1.0;' }), 1),
  'a shader that edits three.js’s logarithm': () =>
    wall(
      shader(PROJECT, {
        hasChunks: true,
        fragment: '\n#ifdef USE_LOGARITHMIC_DEPTH_BUFFER\ngl_FragDepth *= 1.001;\n#endif\n',
      }),
    ),
  'scaled space, drawn nearer along its rays': () =>
    wall(
      shader(
        'vec4 seen = modelViewMatrix * vec4(position, 1.0); seen.xyz *= 1e-7; gl_Position = projectionMatrix * seen;',
        { hasChunks: true },
      ),
      4e8,
    ),
  'a premultiplied matrix of the app’s own': ({ projectionMatrix }) =>
    wall(
      shader('gl_Position = toClip * vec4(position, 1.0);', {
        head: 'uniform mat4 toClip;',
        uniforms: { toClip: { value: projectionMatrix } },
        hasChunks: true,
      }),
    ),
};
