import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { canvasOf, difference, isSame, part, shareOf } from '../../support/pictures.js';
import { draw, sharedHeadlessApp } from '../../support/headless.js';

const SIZE = [320, 180];

describe('the world', () => {
  const session = useBrowser();
  let page;
  beforeEach(async () => void (page = await sharedHeadlessApp(session)));
  afterEach(() => expect(page.problems.splice(0)).toEqual([]));
  const show = (link) => draw(page, link, 'fitted', SIZE);
  /** The picture as it is, after `change` has been made to the world in the page. */
  const shownAfter = async (change) => {
    await page.evaluate(
      `(${change})(headless.engine.world), headless.engine.painter.draw(window.drawnFrame)`,
    );
    return canvasOf(page);
  };

  test('overcast has lit tops, shaded sides and gaps', async () => {
    const link = 'view=airliner&camera=47.5,18,9000,20,-25&quality=high';
    const cloudy = await show(`${link}&sun=14`);
    expect(shareOf(cloudy, (r) => r > 205)).toSatisfy((share) => share > 0.1 && share < 0.8);
    expect(shareOf(cloudy, (r, g, b) => r > 120 && r < 190 && b - r < 40)).toBeGreaterThan(0.05);
    // Flat cloud would keep its pattern of light and dark as the sun crosses the sky.
    const [morning, evening] = [await show(`${link}&sun=7.5`), await show(`${link}&sun=15.3`)];
    const darker = (a, b) =>
      a.data.filter((value, i) => i % 4 === 0 && value < b.data[i] - 12).length / (SIZE[0] * SIZE[1]);
    expect(Math.min(darker(morning, evening), darker(evening, morning))).toBeGreaterThan(0.1);
    expect(difference(cloudy, await show(`${link}&sun=14&hide=clouds`))).toBeGreaterThan(0.7);
  });

  test('hills shade the valleys to their west in the morning, and to their east in the evening', async () => {
    const shadeAt = async (hour) => {
      const whole = await show(`camera=46.2,7.5,9000,0,-90&hide=clouds&sun=${hour}`);
      const reliefs = await page.evaluateHandle(() =>
        window.headless.engine.world.streamer.meshes.map(({ node }) => node.textures[1]).filter(Boolean),
      );
      const kept = await reliefs.evaluateHandle((textures) => textures.map(({ image }) => image.data));
      await reliefs.evaluate((textures) => {
        // The last two channels are the horizons.
        for (const each of textures) {
          each.image.data = each.image.data.map((value, i) => (i % 4 < 2 ? value : 0));
          each.needsUpdate = true;
        }
      });
      const open = await shownAfter(() => {});
      await reliefs.evaluate(
        (textures, data) =>
          textures.forEach((each, i) => ((each.image.data = data[i]), (each.needsUpdate = true))),
        kept,
      );
      return Array.from(
        { length: whole.data.length / 4 },
        (_, i) => open.data[4 * i] - whole.data[4 * i] > 25,
      );
    };
    const [morning, evening] = [await shadeAt(6.3), await shadeAt(17.9)];
    const shareOnlyIn = (a, b) => a.filter((isShaded, i) => isShaded && !b[i]).length / a.length;
    expect(Math.min(shareOnlyIn(morning, evening), shareOnlyIn(evening, morning))).toBeGreaterThan(0.03);
  });

  test('the Arctic has pack ice, and the Atlantic none', async () => {
    const white = async (camera) =>
      shareOf(
        await show(`camera=${camera},300km,0,-90&hide=clouds&sun=12`),
        (r, g, b) => Math.min(r, g, b) > 140,
      );
    expect(await white('86,10')).toBeGreaterThan(0.8);
    expect(await white('66,0')).toBeLessThan(0.01);
  });

  test('from 20 km, cloud is soft: few neighbouring pixels inside it differ sharply', async () => {
    const { data } = part(await show('camera=50.16,68.3,20000,325,-28&sun=9'), [0, 0.4, 1, 1]);
    const steps = [];
    // Land and sea are darker in red than any shade in a cloud.
    for (let at = 0, below = 4 * SIZE[0]; below < data.length; at += 4, below += 4)
      if (Math.min(data[at], data[below]) > 130) steps.push(Math.abs(data[at] - data[below]));
    expect(steps.length).toBeGreaterThan(data.length / 4 / 3);
    expect(steps.filter((step) => step > 25).length / steps.length).toBeLessThan(0.12);
  });

  test('while two levels of cloud fade into each other, they cover as much as one', async () => {
    const whole = await show('camera=47.5,18,20000,325,-28&sun=14');
    await page.evaluate(() => {
      const { world, painter } = window.headless.engine;
      const { meshes } = world.streamer;
      for (const mesh of meshes.filter(({ materialName }) => materialName === 'cloud')) {
        mesh.opacity = 0.5;
        meshes.push(mesh);
      }
      painter.draw(window.drawnFrame);
    });
    expect(difference(await canvasOf(page), whole)).toBeLessThan(0.01);
  });

  test('dusk has colour: a sky that runs from orange near the sun to blue overhead', async () => {
    const look = (pitch) => show(`camera=44.3,8.8,300,-70,${pitch}&sun=18.85&fov=30&hide=clouds`);
    expect(
      shareOf(part(await look(0), [0.3, 0.36, 0.7, 0.44]), (r, g, b) => r > 200 && r - b > 40),
    ).toBeGreaterThan(0.8);
    expect(shareOf(await look(75), (r, g, b) => b > 90 && b - r > 15)).toBeGreaterThan(0.8);
  });

  test('the Himalaya has peaks near 8 km, over valleys kilometres deep', async () => {
    const [lowest, highest] = await page.evaluate(() => {
      const heights = Array.from({ length: 1e4 }, (_, i) =>
        window.headless.engine.world.ground.heightAt(
          {
            latitude: 27.7 + (i % 100) / 200,
            longitude: 86.5 + Math.floor(i / 100) / 120,
            altitude: 0,
          },
          null,
        ),
      );
      return [Math.min(...heights), Math.max(...heights)];
    });
    expect(highest).toSatisfy((height) => height > 7600 && height < 8850);
    expect(lowest).toBeLessThan(4000);
  });

  test('trees and grass stand on close ground', async () => {
    const whole = await show('view=street&camera=48.1,9,10,0,-5');
    const bare = await shownAfter((world) => (world.materials.plants.visible = false));
    await shownAfter((world) => (world.materials.plants.visible = true));
    expect(difference(whole, bare)).toBeGreaterThan(0.02);
  });

  test('small things shade the ground, to the other side as the sun moves', async () => {
    const shadeAt = async (hour) => {
      const whole = await show(`view=telescope&sun=${hour}`);
      const bare = await shownAfter((world) => (world.environment.uniforms.nearFocus.value.z = 0));
      return Array.from(
        { length: whole.data.length / 4 },
        (_, i) => bare.data[4 * i] - whole.data[4 * i] > 30,
      );
    };
    const [morning, afternoon] = [await shadeAt(9), await shadeAt(15)];
    const share = (test) => morning.filter((_, i) => test(morning[i], afternoon[i])).length / morning.length;
    expect(
      Math.min(
        share((a, b) => a && !b),
        share((a, b) => b && !a),
      ),
    ).toBeGreaterThan(0.01);
  });

  test('each layer can be hidden: without the sea, its bed no longer fights', async () => {
    const fight = async (link) => difference(await draw(page, link, 'standard', SIZE), await show(link));
    expect(await fight('view=low-orbit&hide=clouds')).toBeGreaterThan(
      4 * (await fight('view=low-orbit&hide=clouds,sea')),
    );
    for (const [view, layer] of [
      ['low-orbit', 'atmosphere'],
      ['telescope', 'city'],
    ])
      expect(
        difference(await show(`view=${view}`), await show(`view=${view}&hide=${layer}`)),
      ).toBeGreaterThan(0.3);
  });

  test('by night the hills and the water are not black', async () => {
    const night = await show('view=skyline&sun=22');
    for (const box of [
      [0, 0.3, 1, 0.45],
      [0.6, 0.9, 1, 1],
    ])
      expect(shareOf(part(night, box), (r, g, b) => r + g + b > 45)).toBeGreaterThan(0.8);
  });

  test('a change of detail is spread over frames, and ends in the picture that the link alone gives', async () => {
    const [far, near] = [5200, 3000].map((height) => `view=airliner&camera=44.44,8.76,${height},30,-60`);
    const wanted = await show(near);
    await show(far);
    const step = async (share) => {
      await page.evaluate((fade) => {
        const { engine } = window.headless;
        const { state, width, height } = window.drawnFrame;
        const lower = { ...state, camera: { ...state.camera, altitude: 3000 } };
        engine.world.streamer.setFadeStep(fade);
        engine.painter.draw(engine.describeFrame(lower, { width, height }));
      }, share);
      return canvasOf(page);
    };
    const frames = [await step(0)];
    while (await page.evaluate(() => window.headless.engine.world.streamer.isChangingLevel))
      frames.push(await step(1 / 16));
    await step(1);
    const atOnce = difference(frames[0], wanted);
    expect(atOnce).toBeGreaterThan(0.02);
    expect(Math.max(...frames.slice(1).map((frame, i) => difference(frame, frames[i])))).toBeLessThan(
      atOnce / 8,
    );
    expect(isSame(frames.at(-1), wanted)).toBe(true);
  });

  test('a tile that was passed through as a draft is finished before it is shown at rest', async () => {
    const link = 'view=airliner&camera=-33,20,30000,0,-90';
    await show('view=airliner&camera=-33,20,3000,0,-90');
    const afterDescent = await show(link);
    const fresh = await session.open('app:capture.html');
    expect(isSame(afterDescent, await draw(fresh, link, 'fitted', SIZE))).toBe(true);
  });
});
