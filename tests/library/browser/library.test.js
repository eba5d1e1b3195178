import { beforeAll, describe, expect, test } from 'vitest';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { SPECS, STRAY_PIXELS } from '../../support/libraryCases.js';

describe.each(PIXEL_DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeAll(async () => {
    page = await session.open('pages:library.html');
  });

  /** Runs `task(set, depth, warnings, ...values)` in the page, on a fresh set. */
  const withSet = (task, ...values) =>
    page.evaluate(`(async () => {
    const set = rig.createSet(), warnings = [];
    const depth = new library.DepthRenderer(set.renderer, { onWarning: (warning) => warnings.push(warning) });
    try { return await (${task})(set, depth, warnings, ...${JSON.stringify(values)}); } finally { rig.discard(set); }
  })()`);
  /* global THREE, library, rig */

  test.each(['fragment-log', 'fitted'])(
    'after compileAsync, a frame under %s compiles none of its materials',
    async (spec) => {
      const sources = await withSet(async ({ renderer, scene, camera, add }, depth, _, strategy) => {
        add(rig.plate(0xffffff, 1), 0, 0, 0);
        depth.setStrategy(strategy);
        const gl = renderer.getContext();
        let count = 0;
        gl.shaderSource = (shader, text) => {
          if (/SHADER_TYPE Mesh/.test(text)) count++;
          WebGL2RenderingContext.prototype.shaderSource.call(gl, shader, text);
        };
        await depth.compileAsync(scene, camera);
        const ahead = count;
        depth.render(scene, camera);
        return { ahead, late: count - ahead, middle: rig.read(renderer)[4 * 128 * 64.5] };
      }, spec);
      expect(sources).toEqual({ ahead: expect.toSatisfy((count) => count >= 2), late: 0, middle: 255 });
    },
  );

  test('lastPrecision keeps its frame’s curve when later frames are drawn', async () => {
    const steps = await withSet(({ scene, camera, add }, depth) => {
      add(rig.plate(0xffffff, 1), 0, 0, -94);
      depth.setStrategy('fitted');
      const before = depth.lastPrecision();
      depth.render(scene, camera);
      const model = depth.lastPrecision();
      const then = depth.stepAt(100);
      depth.setStrategy('multi-frustum:d16');
      depth.render(scene, camera);
      return { before, kept: model.step(100) === then, changed: depth.stepAt(100) !== then };
    });
    expect(steps).toEqual({ before: null, kept: true, changed: true });
  });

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

  test('a mirror, glass and effects get the strategy too, where stock three.js fails', async () => {
    const reds = await page.evaluate(() => window.distant.redsByWay());
    for (const [way, { stock, ...ours }] of Object.entries(reds)) {
      expect(stock, way).toBeGreaterThan(100);
      expect(ours, way).toEqual({ 'reversed-float': 0, 'fragment-log': 0, fitted: 0 });
    }
  });

  test('with far at 1e27, and with no far plane, nothing distant is lost', async () => {
    const { lost, warnings } = await page.evaluate(
      (all) => window.distant.lostWhenVast(all),
      ['reversed-float', 'reversed-float:path=frag-depth', 'fragment-log', 'w-buffer:d32f', 'fitted'],
    );
    expect(lost).toEqual([]);
    expect(warnings).toEqual([expect.stringMatching(/"w-buffer" cannot span.*finite far/)]);
  });

  test('a shader on a mesh far from its origin is not taken for one with a z of its own', async () => {
    expect(await page.evaluate(() => window.distant.faultsOfOffsetMesh())).toEqual([0, 0, 0, 0, 0, 0]);
  });

  test('an exception inside a frame leaves the renderer whole', async () => {
    const result = await withSet(({ renderer, scene, camera, add }, depth) => {
      add(rig.plate(0x40c060));
      const faulty = add(rig.plate(0xc03030), 0.5, 0.5, -1);
      renderer.render(scene, camera);
      const [stock, hooks] = [rig.read(renderer), rig.methodsOf(renderer)];
      faulty.onBeforeRender = () => {
        renderer.setRenderTarget(new THREE.WebGLRenderTarget());
        depth.render(
          Object.assign(rig.plate(0), { frustumCulled: false, onBeforeRender: () => null.x }),
          camera,
        );
      };
      let message;
      try {
        depth.render(scene, camera);
      } catch (error) {
        message = error.name;
      }
      const moved = rig.methodsOf(renderer).filter((method, i) => method !== hooks[i]).length;
      const target = renderer.getRenderTarget();
      delete faulty.onBeforeRender;
      const after = [renderer, depth].map(
        (drawer) => (
          renderer.clear(),
          drawer.render(scene, camera),
          rig.countDifferent(stock, rig.read(renderer))
        ),
      );
      return { message, moved, target, after };
    });
    expect(result).toEqual({ message: 'TypeError', moved: 0, target: null, after: [0, 0] });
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

  test('a later pass keeps the first one’s precision, even across a stock pass', async () => {
    const lost = await withSet(({ renderer, camera }, depth) => {
      Object.assign(camera, { near: 0.1, far: 2e8, fov: 1e-4 }).updateProjectionMatrix();
      renderer.autoClear = false;
      return [
        ['reversed-float', 2e5, 0.2],
        ['fragment-log', 2e5, 2],
        ['fitted', 9e7, 0.001],
      ].flatMap(([spec, z, gap]) =>
        [gap, -gap]
          .filter((behind) => {
            depth.setStrategy(spec);
            renderer.clear();
            depth.render(rig.plate(0x00ff00, 200).translateZ(-z), camera);
            renderer.render(rig.plate(0x0000ff, 1e-7).translateZ(5), camera);
            // Something new in view has `fitted` change its curve.
            const late = [
              rig.plate(0xff0000, 200).translateZ(-z - behind),
              rig.plate(0, 1e-3).translateZ(-z / 9),
            ];
            depth.render(new THREE.Scene().add(...late), camera);
            return rig.read(renderer)[0] > 0 !== behind < 0;
          })
          .map((behind) => [spec, behind]),
      );
    });
    expect(lost).toEqual([]);
  });

  test('the step follows the format that the driver is said to store', async () => {
    const [asked, stored] = await withSet(({ scene, camera, add }, depth) => {
      add(rig.plate(0));
      depth.setStrategy('reversed-float:d24');
      return [{}, { d24: 'd32f' }].map((storedAs) => {
        Object.assign(depth, { storedAs }).render(scene, camera);
        return [depth.stepAt(300), depth.uniforms.pdSpacing.value];
      });
    });
    expect(asked[0]).toBeGreaterThan(100 * stored[0]);
    expect(asked[1]).toBeGreaterThan(0);
    expect(stored[1]).toBe(0);
  });

  test('a camera that no strategy can serve is drawn as stock, with one warning', async () => {
    const result = await withSet(({ renderer, scene, camera, add }, depth, warnings) => {
      add(rig.plate(0x40c060));
      camera.projectionMatrix.elements[10] *= -1;
      camera.projectionMatrix.elements[14] *= -1;
      depth.render(scene, camera);
      depth.render(scene, camera);
      const ours = rig.read(renderer);
      renderer.render(scene, camera);
      return { different: rig.countDifferent(ours, rig.read(renderer)), warnings };
    });
    expect(result).toEqual({
      different: 0,
      warnings: [expect.stringMatching(/projection whose depth.*near plane/)],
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
    const [before, after, during] = await withSet(({ renderer, scene, camera, add }, first, _, specs) => {
      first.dispose();
      const { material } = add(rig.plate(new THREE.MeshLambertMaterial()));
      renderer.render(scene, camera);
      const gl = renderer.getContext();
      const methods = rig.methodsOf(renderer);
      const snapshot = () => ({
        material: JSON.stringify([
          material,
          material.version,
          Object.keys(material),
          material._listeners.dispose.length,
        ]),
        camera: JSON.stringify([camera, camera.projectionMatrix, camera.reversedDepth]),
        movedMethods: rig.methodsOf(renderer).filter((method, i) => method !== methods[i]).length,
        gl: [gl.DEPTH_CLEAR_VALUE, gl.DEPTH_RANGE, 0x935d].map((name) => String(gl.getParameter(name))),
        resources: [
          renderer.info.memory.textures,
          renderer.info.memory.geometries,
          renderer.info.programs.length,
        ],
      });
      const initial = snapshot();
      const depth = new library.DepthRenderer(renderer);
      renderer.autoClear = false;
      for (const spec of specs) {
        depth.setStrategy(spec);
        depth.render(scene, camera);
      }
      const during = snapshot();
      depth.dispose();
      return [initial, snapshot(), during];
    }, SPECS);
    expect(during.resources).not.toEqual(before.resources);
    expect(after).toEqual(before);
  });
});
