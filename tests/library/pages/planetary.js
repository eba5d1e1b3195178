/* What a planet's app does around its frame: picking, frusta of its own, effects and edits. */
import * as THREE from 'three';
import { DepthRenderer } from '../../../dist/lib/index.js';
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
