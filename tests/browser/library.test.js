import { beforeAll, describe, expect, test } from 'vitest';
import { STRATEGY_NAMES } from '../../src/depth/strategies/index.ts';
import { useBrowser } from '../support/browser.js';
import { CASES } from './pages/cases.js';

const SPECS = [...STRATEGY_NAMES, 'reversed-float:path=frag-depth', 'reversed-float:infinite=true'];
/** Of 16,384. Where two surfaces meet, another depth curve may settle a pixel the other way. */
const STRAY_PIXELS = 4;

const session = useBrowser();
let page;
beforeAll(async () => {
  page = await session.open('pages:library.html');
});

describe('the same picture as stock three.js, under every strategy', () => {
  test.each(Object.keys(CASES))('%s', async (name) => {
    const { differences, afterwards, warnings, glError, colours } = await page.evaluate(
      (...args) => window.compare(...args),
      name,
      SPECS,
    );
    expect(colours).toBeGreaterThan(3);
    expect(Object.entries(differences).filter(([, pixels]) => pixels > STRAY_PIXELS)).toEqual([]);
    expect({ afterwards, glError, problems: page.problems.splice(0) }).toEqual({
      afterwards: 0,
      glError: 0,
      problems: [],
    });
    expect(warnings).toEqual(name.startsWith('MSAA') ? [expect.stringMatching(/MSAA.*fitted/)] : []);
  });
});

/** Runs `task(set, depth, warnings, ...values)` in the page, on a fresh set. */
const withSet = (task, ...values) =>
  page.evaluate(`(async () => {
    const set = rig.createSet(), warnings = [];
    const depth = new library.DepthRenderer(set.renderer, { onWarning: (warning) => warnings.push(warning) });
    try { return await (${task})(set, depth, warnings, ...${JSON.stringify(values)}); } finally { rig.discard(set); }
  })()`);
/* global THREE, library, rig */

test.each(SPECS)('viewDistanceGLSL decodes %s', async (spec) => {
  const decoded = await withSet(({ renderer, scene, camera, add }, depth, _, strategy) => {
    const distances = [0.8, 6, 90, 430];
    distances.forEach((z, i) => add(rig.plate(0xffffff, 0.1 * z), (0.166 * i - 0.332) * z, 0, 6 - z));
    depth.setStrategy(strategy);
    depth.render(scene, camera);
    const material = new THREE.ShaderMaterial({
      uniforms: { ...depth.uniforms, depths: { value: depth.depthTexture } },
      vertexShader: 'varying vec2 at; void main() { at = uv; gl_Position = vec4(position, 1.0); }',
      fragmentShader: `${library.viewDistanceGLSL} uniform highp sampler2D depths; varying vec2 at;
        void main() { float d = texture2D(depths, at).r; gl_FragColor = vec4(viewDistance(d), viewStep(d), isBackground(d), 1.0); }`,
    });
    const target = new THREE.WebGLRenderTarget(5, 1, { type: THREE.FloatType });
    const values = new Float32Array(20);
    renderer.setRenderTarget(target);
    renderer.render(Object.assign(rig.plate(material), { frustumCulled: false }), camera);
    renderer.readRenderTargetPixels(target, 0, 0, 5, 1, values);
    return {
      rows: distances.map((z, i) => [
        values[4 * i] / z,
        values[4 * i + 1] / depth.stepAt(z),
        values[4 * i + 2],
      ]),
      sky: values[18],
    };
  }, spec);
  expect(decoded).toEqual({ rows: Array(4).fill([expect.closeTo(1, 3), expect.closeTo(1, 1), 0]), sky: 1 });
});

test('large triangles through the near plane: only vertex-log bends them (three.js #13047, CesiumJS #6573)', async () => {
  const differences = await withSet(({ renderer, scene, camera, add }, depth, _, specs) => {
    add(rig.plate(0x40c060, 400), 0, -1, 0).rotateX(-Math.PI / 2);
    add(rig.plate(0xc03030, 3), 0, -1, 0);
    renderer.render(scene, camera);
    const stock = rig.read(renderer);
    return specs.map(
      (spec) => (
        depth.setStrategy(spec),
        depth.render(scene, camera),
        [spec, rig.countDifferent(stock, rig.read(renderer))]
      ),
    );
  }, SPECS);
  expect(differences.filter(([, pixels]) => pixels > STRAY_PIXELS).map(([spec]) => spec)).toEqual([
    'vertex-log',
  ]);
});

// Blended triangles cannot overlap at a boundary, so float32 clipping may miss or double a stray pixel there.
test.each([
  ['opaque', 4000, 0],
  ['transparent', 200, 26],
])('fitted leaves no seam in %s planes %i m wide that span slices', async (kind, size, strayPixels) => {
  const result = await withSet(
    ({ renderer, scene, camera, add }, depth, _, blended, width) => {
      renderer.setSize(512, 512);
      Object.assign(camera, { near: 0.01, far: 1e5 }).updateProjectionMatrix();
      scene.fog = new THREE.Fog(0x000000, 1, 3000);
      const material = new THREE.MeshBasicMaterial({
        transparent: blended,
        opacity: 0.5,
        side: THREE.DoubleSide,
        forceSinglePass: true,
      });
      add(rig.plate(material, width), 0, -0.03, 6).rotateX(-Math.PI / 2);
      add(rig.plate(material, width), 0, 2, 6).rotateX(-Math.PI / 2);
      depth.setStrategy('fitted');
      let worst = 0;
      for (let turn = 0; turn < 8; turn++) {
        camera.rotation.set(0.07 * turn - 0.2, 0.3 * turn, 0.11 * turn);
        renderer.render(scene, camera);
        const stock = rig.read(renderer);
        depth.render(scene, camera);
        const ours = rig.read(renderer);
        // A seam is a pixel that differs from stock although stock is smooth all round it.
        const smooth = (i) => [-2048, -4, 4, 2048].every((step) => Math.abs(stock[i + step] - stock[i]) < 9);
        let seams = 0;
        for (let i = 0; i < ours.length; i += 4) if (Math.abs(ours[i] - stock[i]) > 20 && smooth(i)) seams++;
        worst = Math.max(worst, seams);
      }
      return { worst, draws: renderer.info.render.calls };
    },
    kind === 'transparent',
    size,
  );
  expect(result.draws).toBeGreaterThan(4);
  expect(result.worst).toBeLessThanOrEqual(strayPixels);
});

test('only an infinite far plane draws beyond the camera’s', async () => {
  const seen = await withSet(({ renderer, scene, camera, add }, depth, _, specs) => {
    add(rig.plate(0xffffff, 9000), 0, 0, -600);
    return specs.filter(
      (spec) => (depth.setStrategy(spec), depth.render(scene, camera), rig.read(renderer)[0] > 0),
    );
  }, SPECS);
  expect(seen).toEqual(['reversed-float:infinite=true']);
});

test('Ysaneya’s offset moves the near clip', async () => {
  const seen = await withSet(({ renderer, scene, camera, add }, depth) => {
    add(rig.plate(0xffffff, 9), 0, 0, 5.3);
    const specs = ['vertex-log', 'fragment-log'].flatMap((name) =>
      [0.1, 0.5, 2].map((offset) => `${name}:curve=ysaneya:offset=${offset}`),
    );
    return specs.map(
      (spec) => (depth.setStrategy(spec), depth.render(scene, camera), rig.read(renderer)[0] > 0),
    );
  });
  expect(seen).toEqual([false, true, true, false, true, true]);
});

test('a second pass tests against the first, unless the strategy refits, which it says', async () => {
  const result = await withSet(({ renderer, scene, camera, add }, depth, warnings, specs) => {
    add(rig.plate(0x00ff00, 20));
    const behind = rig.plate(0xff0000, 20).translateZ(-1);
    renderer.autoClear = false;
    const lost = specs.filter((spec) => {
      depth.setStrategy(spec);
      renderer.clear();
      depth.render(scene, camera);
      depth.render(behind, camera);
      return rig.read(renderer)[0] > 0;
    });
    return { lost, warnings };
  }, SPECS);
  expect(result).toEqual({
    lost: ['fitted'],
    warnings: [expect.stringMatching(/"fitted" refits.*one scene/)],
  });
});

test('a material that writes its own depth gets one warning, with its name and the cure', async () => {
  const warnings = await withSet(({ scene, camera, add }, depth, said, specs) => {
    const fragmentShader = 'void main() { gl_FragDepth = 0.5; gl_FragColor = vec4(1.0); }';
    add(
      rig.plate(
        new THREE.ShaderMaterial({ name: 'impostor', vertexShader: rig.PLAIN_VERTEX, fragmentShader }),
      ),
    );
    for (const spec of [...specs, ...specs]) {
      depth.setStrategy(spec);
      depth.render(scene, camera);
    }
    return said;
  }, SPECS);
  expect(warnings).toEqual([expect.stringMatching(/ShaderMaterial "impostor" writes gl_FragDepth.*Remove/)]);
});

test('a camera that no strategy can serve is drawn as stock, with one warning', async () => {
  const result = await withSet(({ renderer, scene, camera, add }, depth, warnings) => {
    add(rig.plate(0x40c060));
    camera.projectionMatrix.elements[2] = 0.01;
    depth.render(scene, camera);
    depth.render(scene, camera);
    const ours = rig.read(renderer);
    renderer.render(scene, camera);
    return { different: rig.countDifferent(ours, rig.read(renderer)), warnings };
  });
  expect(result).toEqual({
    different: 0,
    warnings: [expect.stringMatching(/hand-made projection.*PerspectiveCamera/)],
  });
});

test('a bad spec is refused, and the strategy stays', async () => {
  const result = await withSet((_, depth) => {
    try {
      depth.setStrategy('fitted:d8');
    } catch (error) {
      return [error instanceof library.InputError, error.message, depth.strategy];
    }
  });
  expect(result).toEqual([true, expect.stringContaining('"d8"'), 'reversed-float']);
});

test('after dispose the renderer, the camera and the materials are as they were', async () => {
  const [before, after] = await withSet(({ renderer, scene, camera, add }, first, _, specs) => {
    first.dispose();
    const { material } = add(rig.plate(new THREE.MeshLambertMaterial()));
    renderer.render(scene, camera);
    const gl = renderer.getContext();
    const functions = (object) =>
      Object.values(object)
        .filter((value) => typeof value === 'function')
        .join();
    const snapshot = () => ({
      material: JSON.stringify([
        material,
        material.version,
        Object.keys(material),
        material._listeners.dispose.length,
      ]),
      camera: JSON.stringify([camera, camera.projectionMatrix, camera.reversedDepth]),
      hooks: [renderer, renderer.state, renderer.shadowMap].map(functions).join().length,
      gl: [gl.DEPTH_CLEAR_VALUE, gl.DEPTH_RANGE, 0x935d].map((name) => String(gl.getParameter(name))),
      resources: [
        renderer.info.memory.textures,
        renderer.info.memory.geometries,
        renderer.info.programs.length,
      ],
    });
    const initial = snapshot();
    const depth = new library.DepthRenderer(renderer);
    for (const spec of specs) {
      depth.setStrategy(spec);
      depth.render(scene, camera);
    }
    depth.dispose();
    return [initial, snapshot()];
  }, SPECS);
  expect(after).toEqual(before);
});
