import { once } from 'node:events';
import { createServer } from 'node:http';
import fc from 'fast-check';
import sirv from 'sirv';
import { expect, onTestFinished, test } from 'vitest';
import { textOf, useBrowser } from '../../support/browser.js';
import { idle, messageOn } from '../../support/page.js';
import { canvasOf, colourCount, isSame } from '../../support/pictures.js';
import { sharedHeadlessApp } from '../../support/headless.js';

const session = useBrowser();
const SMALL = { width: 320, height: 180 };

test('a lost context comes back with the same frame', async () => {
  const page = await session.open(
    'app:?view=deep-space&strategy=reversed-float&strategy=fitted&overlay=precision',
    { width: 640, height: 360 },
  );
  await idle(page);
  const before = await canvasOf(page);
  expect(colourCount(before)).toBeGreaterThan(5);
  await page.evaluate(async () => {
    const { canvas, renderer } = window.planetDepth.engine.gpu;
    const extension = renderer.getContext().getExtension('WEBGL_lose_context');
    await new Promise(
      (resolve) => (
        canvas.addEventListener('webglcontextlost', () => setTimeout(resolve, 200)),
        extension.loseContext()
      ),
    );
    await new Promise(
      (resolve) => (canvas.addEventListener('webglcontextrestored', resolve), extension.restoreContext()),
    );
  });
  await idle(page);
  expect(isSame(before, await canvasOf(page))).toBe(true);
});

/** Opens the app from a server that lets `handle(response, serve)` decide on the requests that match. */
async function openWithServer(query, pattern, handle) {
  const files = sirv('dist/app');
  const server = createServer((request, response) => {
    const serve = () => files(request, response);
    return pattern.test(request.url) ? handle(response, serve) : serve();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const page = await session.open(`http://127.0.0.1:${server.address().port}/${query}`, SMALL);
  onTestFinished(() => server.close().closeAllConnections());
  return page;
}

test.each([
  ['the land image', /\/land-(?!preview)/, /full-size land image did not load/],
  ['every image', /\.(png|jpg|bin)$/, /height map did not load/],
  ['the builders’ worker', /builder\.worker/, /worker failed/],
  ['the classifier’s worker', /classifier\.worker/, /Ground truth is not available/],
])('without %s there is a message and a planet', async (_, pattern, message) => {
  const page = await openWithServer('?view=deep-space&layout=wipe', pattern, (response) =>
    response.writeHead(500).end(),
  );
  await messageOn(page);
  await idle(page);
  expect(await textOf(page, '#messages')).toMatch(message);
  expect(colourCount(await canvasOf(page))).toBeGreaterThan(500);
});

test('a first picture, with progress, comes before the full-size imagery', async () => {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const page = await openWithServer('?view=deep-space', /\/land-(?!preview)/, (_, serve) =>
    released.then(serve),
  );
  await expect.poll(async () => colourCount(await canvasOf(page)), { timeout: 60e3 }).toBeGreaterThan(2000);
  await page.waitForSelector('#loading progress', { visible: true });
  const preview = await canvasOf(page);
  release();
  await idle(page);
  expect(isSame(preview, await canvasOf(page))).toBe(false);
});

test('random poses give no NaN, GL error or hole in the planet', async () => {
  const page = await sharedHeadlessApp(session);
  const between = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((n) => n / 1000);
  const poses = fc.record({
    latitude: fc.oneof(fc.constantFrom(90, -90, 35.264, 0), between(-90, 90)),
    longitude: fc.oneof(fc.constantFrom(180, -180, 45), between(-180, 180)),
    altitude: between(0, 8).map((power) => 10 ** power),
    heading: between(-180, 180),
    pitch: fc.oneof(fc.constant(-90), between(-90, -5)),
    fov: fc.oneof(
      fc.constantFrom(120, 0.00001),
      between(-5, 2).map((power) => 10 ** power),
    ),
    strategy: fc.constantFrom('reversed-float', 'fragment-log', 'fitted'),
  });
  let covered = 0;
  for (const { fov, strategy, ...pose } of fc.sample(poses, { seed: 6, numRuns: 24 })) {
    const link = `camera=${[pose.latitude, pose.longitude, pose.altitude, pose.heading, pose.pitch]}&fov=${fov}&overlay=depth`;
    const result = await page.evaluate(
      async (query, spec) => {
        const { headless } = window;
        const { engine } = headless;
        const [width, height] = [96, 54];
        const description = (await headless.open(query, [spec], width, height)).description(spec, 'depth');
        const { altitude } = description.panes[0].sceneLayout.pose;
        const clouds = engine.world.surfaces.filter(({ name }) => name === 'cloud');
        clouds.forEach((mesh) => (mesh.visible = false));
        engine.painter.draw(description);
        clouds.forEach((mesh) => (mesh.visible = true));
        const gl = engine.gpu.renderer.getContext();
        const pixels = new Uint8Array(4 * width * height);
        gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
        // The depth overlay is black where nothing was drawn. No ray that dips well below sea level may be.
        const { camera, roundEye } = engine.liveScene.view;
        const core =
          6378137 - Math.max(10, 0.5 * engine.liveScene.view.pixelAngle * altitude + altitude / 500);
        let [onPlanet, holes] = [0, 0];
        for (let i = 0; i < width * height; i++) {
          const ray = roundEye
            .clone()
            .set((2 * (i % width) + 1) / width - 1, (2 * Math.floor(i / width) + 1) / height - 1, 0)
            .unproject(camera);
          ray.z *= 6378137 / 6356752.314;
          if (ray.normalize().dot(roundEye) > 0 || ray.cross(roundEye).length() > core) continue;
          onPlanet++;
          if (pixels[4 * i] + pixels[4 * i + 2] === 0) holes++;
        }
        const numbers = engine.world.surfaces.flatMap((mesh) => [
          ...mesh.matrixWorld.elements,
          mesh.geometry.boundingSphere?.radius ?? 0,
        ]);
        return { onPlanet, holes, finite: numbers.every(Number.isFinite), glError: gl.getError() };
      },
      link,
      strategy,
    );
    expect(result, `${link} ${strategy}`).toMatchObject({ holes: 0, finite: true, glError: 0 });
    covered += result.onPlanet;
  }
  expect(covered).toBeGreaterThan(50e3);
  expect(page.problems).toEqual([]);
});

test('a canvas of no size, and a huge one, do no harm', async () => {
  const page = await session.open('app:?view=deep-space', SMALL);
  await idle(page);
  const before = await canvasOf(page);
  for (const size of [
    'width: 0; height: 0',
    'width: 300px; height: 0',
    'width: 40000px; height: 900px',
    '',
  ]) {
    await page.evaluate(async (style) => {
      document.querySelector('#canvas').style = style;
      await new Promise((resolve) => setTimeout(resolve, 300));
    }, size);
    await idle(page);
    expect(
      await page.evaluate(() => window.planetDepth.engine.gpu.renderer.getContext().getError()),
      size,
    ).toBe(0);
  }
  expect(isSame(before, await canvasOf(page))).toBe(true);
  expect(page.problems).toEqual([]);
});
