import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';

/* global THREE, library, rig */
describe.each(PIXEL_DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeAll(async () => {
    page = await session.open('pages:library.html');
  });
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));

  test('the last one installed draws, and each dispose undoes its own part', async () => {
    const result = await page.evaluate(() => {
      const set = rig.createSet();
      const { renderer, scene, camera, add } = set;
      Object.assign(camera, { near: 0.1, far: 1e8 }).updateProjectionMatrix();
      add(rig.plate(0x00ff00, 1e5), 0, 0, -5e4).rotateX(0.3);
      add(rig.plate(0xff0000, 1e5), 0, 0, -5e4 - 0.02).rotateX(0.3).renderOrder = 1;
      const isRight = () => (
        renderer.render(scene, camera),
        rig.read(renderer).every((x, i) => i % 4 > 0 || x === 0)
      );
      const before = rig.methodsOf(renderer);
      const steps = [isRight()];
      const first = new library.DepthRenderer(renderer, { strategy: 'fitted' }).install();
      steps.push(isRight());
      const second = new library.DepthRenderer(renderer, { strategy: 'standard' }).install();
      steps.push(isRight());
      second.dispose();
      steps.push(isRight());
      first.dispose();
      steps.push(isRight());
      const isRestored = rig.methodsOf(renderer).every((method, i) => method === before[i]);
      rig.discard(set);
      return { steps, isRestored };
    });
    expect(result).toEqual({ steps: [false, true, false, true, false], isRestored: true });
  });

  test('it can be installed again after its render was wrapped and it was disposed', async () => {
    const green = await page.evaluate(() => {
      const set = rig.createSet();
      const { renderer, scene, camera, add } = set;
      add(rig.plate(0x00ff00, 100));
      const first = new library.DepthRenderer(renderer).install();
      const inner = renderer.render;
      renderer.render = (...args) => inner.apply(renderer, args);
      first.dispose();
      new library.DepthRenderer(renderer).install();
      renderer.render(scene, camera);
      const pixel = rig.read(renderer)[1];
      rig.discard(set);
      return pixel;
    });
    expect(green).toBe(255);
  });

  test('it draws the same after a lost context has come back', async () => {
    const different = await page.evaluate(async () => {
      const set = rig.createSet();
      const { renderer, scene, camera, add } = set;
      Object.assign(camera, { near: 0.1, far: 1e8 }).updateProjectionMatrix();
      add(rig.plate(0x00ff00, 1e5), 0, 0, -5e4).rotateX(0.3);
      add(rig.plate(0xff0000, 1e5), 0, 0, -5e4 - 1).rotateX(0.3).renderOrder = 1;
      new library.DepthRenderer(renderer, { strategy: 'reversed-float' }).install();
      const picture = () => (renderer.render(scene, camera), rig.read(renderer));
      const before = picture();
      for (const [event, cause] of [
        ['webglcontextlost', 'forceContextLoss'],
        ['webglcontextrestored', 'forceContextRestore'],
      ]) {
        await new Promise((resolve) => {
          renderer.domElement.addEventListener(event, () => setTimeout(resolve, 50));
          renderer[cause]();
        });
      }
      const count = rig.countDifferent(before, picture());
      rig.discard(set);
      return { count, green: before[1] };
    });
    page.problems.length = 0;
    expect(different).toEqual({ count: 0, green: 255 });
  });

  test('a full-screen pass costs no further draw, copy or framebuffer', async () => {
    const [stock, installed] = await page.evaluate(() => {
      const set = rig.createSet();
      const { renderer } = set;
      const [quad, camera] = [rig.plate(0x3060c0), new THREE.OrthographicCamera(-1, 1, 1, -1, 0, 1)];
      const gl = renderer.getContext();
      let calls;
      for (const name of [
        'drawArrays',
        'drawElements',
        'blitFramebuffer',
        'copyTexSubImage2D',
        'createFramebuffer',
        'createProgram',
      ])
        gl[name] = (...args) => (calls.push(name), Object.getPrototypeOf(gl)[name].apply(gl, args));
      const pass = () => ((calls = []), renderer.render(quad, camera), calls);
      const plain = (pass(), pass());
      new library.DepthRenderer(renderer, { strategy: 'fitted', shadows: true }).install();
      const both = [plain, pass()];
      rig.discard(set);
      return both;
    });
    expect([stock, installed]).toEqual([['drawElements'], ['drawElements']]);
  });

  test.each([
    ['lacks a part', (renderer) => delete renderer.renderLists],
    ['draws by another way', (renderer) => (renderer.shadowMap = { render() {} })],
  ])('a three.js that %s gets an error', async (_, change) => {
    const message = await page.evaluate(`(() => {
      const set = rig.createSet();
      (${change})(set.renderer);
      try { new library.DepthRenderer(set.renderer).render(set.scene, set.camera); } catch (error) { return error.message; } finally { rig.discard(set); }
    })()`);
    expect(message).toMatch(/does not recognise the internals of this three\.js, r\d+/);
  });

  test.each([
    ['SpotLight', 5000, 'PCFShadowMap', 'fitted'],
    ['SpotLight', 5000, 'BasicShadowMap', 'standard'],
    ['PointLight', 600, 'PCFShadowMap', 'reversed-float'],
    ['PointLight', 600, 'BasicShadowMap', 'fragment-log'],
  ])('shadows: a %s at %i m, with %s, under %s', async (...args) => {
    const { stock, ours, afterwards, warnings } = await page.evaluate(
      (...all) => window.shadowErrors(...all),
      ...args,
    );
    // Before r182 a point light's map is linear, and needs no cure.
    const isLinear = args[0] === 'PointLight' && (await page.evaluate(() => parseInt(THREE.REVISION) < 182));
    if (!isLinear) expect(stock).toBeGreaterThan(0.05);
    expect({ afterwards, warnings }).toEqual({ afterwards: stock, warnings: [] });
    expect(ours).toBeLessThan(0.005);
  });

  test('shadows: VSM keeps stock depth, with a warning', async () => {
    const { stock, ours, warnings } = await page.evaluate(() =>
      window.shadowErrors('SpotLight', 5000, 'VSMShadowMap', 'fitted'),
    );
    expect([ours, warnings]).toEqual([
      expect.closeTo(stock, 3),
      [expect.stringMatching(/keep stock depth.*PCFShadowMap/)],
    ]);
  });
});
