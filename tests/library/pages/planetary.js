/* What a planet's app does around its frame: picking, frusta of its own, effects and edits. */
import * as THREE from 'three';
import { DepthRenderer, viewDistanceGLSL } from '../../../dist/lib/index.js';
import * as rig from './rig.js';

function withSet(options, task) {
  const set = rig.createSet(options);
  try {
    return task(set);
  } finally {
    rig.discard(set);
  }
}

const lens = (camera, near, far) => Object.assign(camera, { near, far }).updateProjectionMatrix();

/** The distance that a shader finds by reading three.js's logarithmic gl_FragDepth back. */
export const pickedDistance = (strategy, distance) =>
  withSet({ logarithmicDepthBuffer: true }, ({ renderer, scene, camera, add }) => {
    const far = 6.4e7;
    lens(camera, 0.5, far);
    const material = new THREE.ShaderMaterial({
      vertexShader: `#include <common>\n#include <logdepthbuf_pars_vertex>\n${rig.PLAIN_VERTEX.replace('}', '\n#include <logdepthbuf_vertex>\n}')}`,
      fragmentShader: `#include <logdepthbuf_pars_fragment>
        void main() {\n#include <logdepthbuf_fragment>\n gl_FragColor = vec4(floor(gl_FragDepth * 255.0) / 255.0, fract(gl_FragDepth * 255.0), 0.0, 1.0); }`,
    });
    add(rig.plate(material, 2 * distance), 0, 0, 6 - distance);
    new DepthRenderer(renderer, { strategy }).render(scene, camera);
    const [high, low] = rig.read(renderer);
    return (1 + far) ** ((high + low / 255) / 255) - 1;
  });

/** The pixels in which a white ground, drawn in three abutting frusta under MSAA, differs from the same in one. */
export const seamPixels = (strategy) =>
  withSet({ antialias: true }, ({ renderer, scene, camera, add }) => {
    add(rig.plate(0xffffff, 2e4), 0, -300, 0).rotateX(-Math.PI / 2);
    camera.rotation.set(-0.5, 0, 0.2);
    renderer.autoClear = false;
    const draw = (drawer, frusta) => {
      renderer.clear();
      for (const planes of frusta) {
        renderer.clearDepth();
        lens(camera, ...planes);
        drawer.render(scene, camera);
      }
      return rig.read(renderer);
    };
    const whole = draw(renderer, [[100, 1e5]]);
    const depth = new DepthRenderer(renderer, { strategy, onWarning() {} });
    const joined = draw(depth, [
      [1200, 1e5],
      [600, 1200],
      [100, 600],
    ]);
    return whole.filter((value, i) => i % 4 === 0 && value === 255 && joined[i] < 250).length;
  });

/** Quads over the screen, each of which should show between a cage of lines and the plate behind it. */
const SCREEN_PASSES = {
  /** As eye-dome lighting puts a point cloud back: through an orthographic camera, with the depth of a distance. */
  'written depth': (stockDepth) => ({
    vertexShader: rig.PLAIN_VERTEX,
    fragmentShader: `void main() { gl_FragColor = vec4(1.0); gl_FragDepth = ${stockDepth.toFixed(7)}; }`,
  }),
  'own z': (stockDepth, isReversed) => ({
    vertexShader: `void main() { gl_Position = vec4(position.xy, ${(isReversed ? stockDepth : 2 * stockDepth - 1).toFixed(7)}, 1.0); }`,
    fragmentShader: 'void main() { gl_FragColor = vec4(1.0); }',
    depthWrite: false,
  }),
  /** This one shows only where there is nothing else. */
  sky: (_, isReversed) => ({ ...SCREEN_PASSES['own z'](isReversed ? 0 : 1, isReversed), depthWrite: true }),
};

/** For each of those passes, drawn after the scene under MSAA, the pixels that differ from stock's in the second frame. */
export function fringePixels(strategy, { isOrthographic, isTarget, ...flags }) {
  const draw = (passFor, install) =>
    withSet({ antialias: !isTarget, ...flags }, ({ renderer, scene, camera: perspective, add }) => {
      const camera = isOrthographic
        ? new THREE.OrthographicCamera(-2.5, 2.5, 2.5, -2.5, 2, 500)
        : perspective;
      camera.position.z = 6;
      lens(camera, 2, 500);
      const cage = new THREE.LineSegments(new THREE.EdgesGeometry(new THREE.BoxGeometry(2, 2, 2)));
      add(cage).rotation.set(0.4, 0.5, 0.3);
      cage.material.color.set(0xff0000);
      add(rig.plate(0x0000ff, 3), 1, 0, -6).rotateZ(0.3);
      const target = isTarget ? new THREE.WebGLRenderTarget(rig.SIDE, rig.SIDE, { samples: 4 }) : null;
      renderer.setRenderTarget(target);
      install(renderer);
      renderer.render(scene, camera);

      const isReversed = camera.reversedDepth === true;
      const { z } = new THREE.Vector3(0, 0, -9).applyMatrix4(camera.projectionMatrix);
      const isLogarithm = flags.logarithmicDepthBuffer && !isOrthographic;
      const stockDepth = isLogarithm ? Math.log2(1 + 9) / Math.log2(1 + 500) : isReversed ? z : (z + 1) / 2;
      const quad = rig.plate(new THREE.ShaderMaterial(passFor(stockDepth, isReversed)));
      const screen = new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1);
      for (let frame = 0; frame < 2; frame++) {
        renderer.autoClear = true;
        renderer.render(scene, camera);
        renderer.autoClear = false;
        renderer.render(quad, screen);
      }
      if (!target) return rig.read(renderer);
      const pixels = new Uint8Array(4 * rig.SIDE ** 2);
      renderer.readRenderTargetPixels(target, 0, 0, rig.SIDE, rig.SIDE, pixels);
      return pixels;
    });
  const install = (renderer) => new DepthRenderer(renderer, { strategy, onWarning() {} }).install();
  return Object.values(SCREEN_PASSES).map((passFor) =>
    rig.countDifferent(
      draw(passFor, () => {}),
      draw(passFor, install),
    ),
  );
}

/** The distance that `depthTexture` gives for a plate 6 m away, after each of some effects has drawn over it under MSAA. */
export const distancesAfterEffects = () =>
  withSet({ antialias: true }, ({ renderer, scene, camera, add }) => {
    add(rig.plate(0xffffff, 20));
    const depth = new DepthRenderer(renderer).install();
    const quadOf = (fragmentShader, settings) =>
      rig.plate(
        new THREE.ShaderMaterial({
          vertexShader: 'void main() { gl_Position = vec4(position.xy, 0.0, 1.0); }',
          fragmentShader,
          ...settings,
        }),
      );
    const reader = quadOf(
      `${viewDistanceGLSL}
      uniform highp sampler2D depths;
      void main() { gl_FragColor = vec4(viewDistance(texelFetch(depths, ivec2(9), 0).r) / 255.0); }`,
      { uniforms: { ...depth.uniforms, depths: { value: null } }, depthTest: false },
    );
    const effects = [
      quadOf('void main() { gl_FragColor = vec4(0.5); }'),
      quadOf('void main() { gl_FragColor = vec4(0.5); gl_FragDepth = 0.5; }', {
        depthFunc: THREE.AlwaysDepth,
      }),
    ];
    return effects.map((effect) => {
      renderer.autoClear = true;
      renderer.render(scene, camera);
      renderer.autoClear = false;
      reader.material.uniforms.depths.value = depth.depthTexture;
      for (const quad of [effect, reader]) renderer.render(quad, new THREE.Camera());
      return rig.read(renderer)[0];
    });
  });

/** The calls that set a uniform in one frame of a crowd of distant boxes, beyond those of stock three.js, for each box. */
export const extraUniformCalls = (strategy) =>
  withSet({}, ({ renderer, scene, camera, add }) => {
    const boxes = 200;
    lens(camera, 0.1, 1e8);
    for (let i = 0; i < boxes; i++)
      add(
        new THREE.Mesh(new THREE.BoxGeometry(), new THREE.MeshBasicMaterial()),
        0,
        0,
        -1000 * (1 + ((i * 37) % 41)),
      );
    const gl = renderer.getContext();
    let calls = 0;
    for (const name of Object.keys(Object.getPrototypeOf(gl)).filter((key) => key.startsWith('uniform'))) {
      const set = gl[name].bind(gl);
      gl[name] = (...args) => (calls++, set(...args));
    }
    const callsOf = (drawer) => {
      drawer.render(scene, camera);
      calls = 0;
      drawer.render(scene, camera);
      return calls;
    };
    return (callsOf(new DepthRenderer(renderer, { strategy })) - callsOf(renderer)) / boxes;
  });

/** For each kind of later render, whether `depthTexture` is still the picture's. */
export const keepsDepthThrough = () =>
  withSet({}, ({ renderer, scene, camera, add }) => {
    for (const x of [-1, 1]) add(rig.plate(0x00ff00), x);
    const depth = new DepthRenderer(renderer).install();
    const [large, small] = [rig.SIDE, 16].map((side) => new THREE.WebGLRenderTarget(side, side));
    const after = (target, render) => {
      renderer.setRenderTarget(null);
      renderer.render(scene, camera);
      const { depthTexture } = depth;
      renderer.setRenderTarget(target);
      render();
      return depth.depthTexture === depthTexture;
    };
    return {
      mask: after(large, () => {
        scene.overrideMaterial = new THREE.MeshDepthMaterial();
        renderer.render(scene, camera);
        scene.overrideMaterial = null;
      }),
      minimap: after(small, () => renderer.render(scene, camera.clone())),
      gizmo: after(large, () => renderer.render(new THREE.Scene().add(rig.plate(0xff0000)), camera)),
      nextFrame: after(large, () => renderer.render(scene, camera)),
    };
  });

/** The GL error after a DepthRenderer has been disposed of, and another has drawn. */
export const errorAfterReinstalling = () =>
  withSet({}, ({ renderer, scene, camera, add }) => {
    add(rig.plate(0x00ff00));
    renderer.autoClear = false;
    for (let i = 0; i < 2; i++) {
      const depth = new DepthRenderer(renderer, { strategy: 'fitted' }).install();
      renderer.render(scene, camera);
      depth.dispose();
    }
    return renderer.getContext().getError();
  });

/** Under coplanar: 'last', the pixels that differ from stock's in see-through cards of one mesh, two of which share a plane. */
export const blendedDifferences = () =>
  withSet({}, ({ renderer, scene, camera, add }) => {
    const cards = add(
      new THREE.InstancedMesh(
        new THREE.PlaneGeometry(),
        new THREE.MeshBasicMaterial({ transparent: true }),
        4,
      ),
    );
    const places = [
      [0xff0000, 0.3, 0.3, 2],
      [0x0000ff, 0.5, 0.5, 0],
      [0x00ff00, -1.5, -1.5, 0],
      [0x00ff00, -1.2, -1.5, 0],
    ];
    places.forEach(([colour, ...at], i) => {
      cards.setMatrixAt(i, new THREE.Matrix4().setPosition(...at));
      cards.setColorAt(i, new THREE.Color(colour));
    });
    renderer.render(scene, camera);
    const stock = rig.read(renderer);
    new DepthRenderer(renderer, { coplanar: 'last' }).render(scene, camera);
    return rig.countDifferent(stock, rig.read(renderer));
  });
