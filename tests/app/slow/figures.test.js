import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { cli, reportIn, scratch } from '../../support/cli.js';
import { platesGlb } from '../../support/models.js';
import { decode, isGreen, part, shareOf } from '../../support/pictures.js';
import { sharedHeadlessApp } from '../../support/headless.js';

const session = useBrowser();

test('capture takes --msaa and a near for each strategy, and --truth shows what none of them does', async () => {
  const folder = scratch({ 'plates.glb': await platesGlb() });
  const out = join(folder, 'out');
  // Far cuts the plates off, and at this distance reversed-float cannot part them either.
  const options =
    '--strategy standard standard --near 1 2 --far 1km --distance 100000km --size 64x48 --msaa --truth';
  const { code, stdout } = await cli(
    'capture',
    '--model',
    join(folder, 'plates.glb'),
    '--out',
    out,
    ...options.split(' '),
  );
  expect(code).toBe(0);
  expect(stdout).toContain('standard, near 2 m');
  const { results } = reportIn(out);
  const asked = results.map(({ near, url }) => [
    near,
    ...['near', 'msaa'].map((key) => new URLSearchParams(url).get(key)),
  ]);
  expect(asked).toEqual([
    [1, '1', 'true'],
    [2, '2', 'true'],
  ]);
  const sheet = decode(readFileSync(join(out, 'model/sheet.png')));
  const [first, truth] = [part(sheet, [0, 0, 1 / 3, 1]), part(sheet, [2 / 3, 0, 1, 1])];
  expect(shareOf(truth, isGreen)).toBeGreaterThan(0.05);
  expect(shareOf(truth, (r, g, b) => r === 255 && g === 0 && b === 255)).toBe(0);
  expect(shareOf(first, isGreen)).toBeLessThan(shareOf(truth, isGreen) / 2);
});

test('a sheet’s heading gives the distance, the lens, near and far, and each pane is judged with its own near', async () => {
  const page = await sharedHeadlessApp(session);
  const { texts, missing } = await page.evaluate(async () => {
    const link = 'view=blueprint&fov=40&far=9km&strategy=fitted&strategy=fitted&near=1&near=8km';
    const view = await window.headless.open(link, ['fitted', 'fitted'], 48, 27);
    const { prototype } = CanvasRenderingContext2D;
    const { fillText } = prototype;
    const written = [];
    prototype.fillText = (text) => written.push(text);
    await view.sheet('house').finally(() => Object.assign(prototype, { fillText }));
    return { texts: written, missing: (await view.scoresAt(0)).map((score) => score.missing > 0) };
  });
  expect(texts[1]).toMatch(/^house · [\d.]+ m away · 40° lens · near 1 m \/ 8 km · far 9 km$/);
  expect(texts).toContain('fitted, near 8 km');
  expect(missing).toEqual([false, true]);
});

test('a fault behind a cloud is counted, since it may show through a gap', async () => {
  const page = await sharedHeadlessApp(session);
  const behind = await page.evaluate(async () => {
    const { engine } = window.headless;
    const view = await window.headless.open('view=low-orbit', ['standard'], 96, 54);
    const [{ verdicts }] = await view.scoresAt(0);
    const clouds = engine.liveScene.judgedMeshes.filter(({ material }) => material.transparent);
    const solid = await (await engine.referee()).verdictsBehind(clouds, 'standard');
    const counted = [...verdicts].filter((_, at) => solid[at] === 1);
    return {
      clouds: clouds.length,
      wrong: counted.length,
      missed: counted.filter((verdict) => verdict === 0).length,
    };
  });
  expect(behind.clouds).toBeGreaterThan(0);
  expect(behind.wrong).toBeGreaterThan(500);
  expect(behind.missed).toBe(0);
});
