/* global THREE, library, rig, Referee */
import { beforeAll, describe, expect, test } from 'vitest';
import { DRIVERS, useBrowser } from '../../support/browser.js';

describe.each(DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);
  let page;
  beforeAll(async () => {
    page = await session.open('pages:library.html');
  });

  /**
   * Counts pixels in a 100×100 picture of a 40×40 square before a backdrop, with three 10×10 instances.
   * `fault` breaks the strategy: it inverts the depth test, or drops the first triangle of one mesh.
   */
  const count = (fault) =>
    page.evaluate(async (kind) => {
      const set = rig.createSet();
      const { renderer, scene, add } = set;
      const camera = new THREE.PerspectiveCamera(90, 1, 0.1, 100);
      const square = add(rig.plate(0xffffff, 1), 0, 0, -5);
      square.scale.set(4, 4, 1);
      const backdrop = add(rig.plate(0xffffff, 20), 0, 0, -10);
      const instances = new THREE.InstancedMesh(new THREE.PlaneGeometry(), square.material, 3);
      for (let i = 0; i < 3; i++)
        instances.setMatrixAt(i, new THREE.Matrix4().makeTranslation(2 * i - 2, 3.5, -5));
      add(instances);
      scene.updateMatrixWorld();
      const meshes = [square, backdrop, instances];
      meshes.forEach((mesh, i) => (mesh.renderOrder = i));

      const depth = new library.DepthRenderer(renderer, { strategy: 'standard' });
      const render = depth.render.bind(depth);
      depth.render = (ids, view) => {
        if (kind === 'inverted') ids.children[0].material.depthFunc = THREE.GreaterDepth;
        if (kind === 'inverted') renderer.state.buffers.depth.setClear(0);
        if (typeof kind === 'number') ids.children[kind].geometry.setDrawRange(3, 3);
        render(ids, view);
      };
      const referee = new Referee(depth);
      referee.setScene(meshes, camera, 100, 100);
      const [{ wrong, missing, undecidable }] = await referee.measure(['standard']);
      rig.discard(set);
      return Object.fromEntries(
        Object.entries({ wrong, missing, undecidable }).map(([name, share]) => [
          name,
          Math.round(share * 1e4),
        ]),
      );
    }, fault);

  test('a sound strategy has no wrong pixel', async () => {
    expect(await count('none')).toEqual({ wrong: 0, missing: 0, undecidable: 0 });
  });

  test('an inverted test is wrong wherever anything hides the backdrop', async () => {
    expect(await count('inverted')).toEqual({ wrong: 40 * 40 + 3 * 10 * 10, missing: 0, undecidable: 0 });
  });

  test('a dropped triangle is missing geometry, although the backdrop shows in its place', async () => {
    // 780 pixel centres lie inside the triangle, and 40 on its diagonal, which the fill rule gives to one side.
    const { wrong, missing, undecidable } = await count(0);
    expect([780, 820]).toContain(wrong);
    expect(missing).toBeGreaterThanOrEqual(780);
    expect(undecidable).toBe(0);
  });

  test('the snapping is measured, not taken from SUBPIXEL_BITS', async () => {
    const { name, snapping } = await page.evaluate(() => window.layers.device());
    if (/llvmpipe/.test(name)) expect(snapping).toMatchObject({ bits: 8, depthInside: 'exact' });
    else if (/SwiftShader/.test(name)) expect(snapping).toMatchObject({ bits: 4, depthInside: 'snapped' });
    else expect(snapping.bits).toBeGreaterThanOrEqual(4);
  });

  test('in seeded layered scenes, the count is the number of pixels at which a covered layer shows', async () => {
    const rows = await page.evaluate(() => window.layers.trials(40));
    for (const { seed, strategy, shown, wrong, undecidable, gapInSteps } of rows) {
      const where = `seed ${seed}, ${strategy}`;
      expect(wrong, where).toBeLessThanOrEqual(shown + 1);
      expect(wrong + undecidable, where).toBeGreaterThanOrEqual(shown - 1);
      // Snapping moves each layer by at most one step of its grid, along both axes together.
      if (gapInSteps > 2.5) expect(undecidable, where).toBeLessThanOrEqual(2);
      // Where it can close the gap, it leaves a few pixels with less than any buffer's step between the layers.
      if (strategy === 'fitted') expect(wrong, where).toBeLessThanOrEqual(gapInSteps > 2.5 ? 1 : 5);
    }
    // Thin decals, under an eighth of a pixel's depth, must be among those that fight and are counted.
    expect(
      rows.filter(({ wrong, gapInPixels }) => wrong > 500 && gapInPixels < 1 / 8).length,
    ).toBeGreaterThan(5);
    expect(rows.filter(({ shown }) => shown === 0).length).toBeGreaterThan(20);
  });

  test('a fight counts through glass, and two panes that write no depth cannot fight', async () => {
    const { bare, glazed, panes } = await page.evaluate(() => window.layers.glass());
    expect(bare).toBeGreaterThan(1000);
    expect([glazed, panes]).toEqual([bare, 0]);
  });
});
