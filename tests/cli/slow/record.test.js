import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useBrowser } from '../../support/browser.js';
import { cli, contentsOf, scratch, startCli } from '../../support/cli.js';
import { clipOf, framesOf, play } from '../../support/clips.js';
import { atRest, press, skipWarmUp, stateOf } from '../../support/page.js';
import { colourCount, isSame } from '../../support/pictures.js';
import { sharedHeadlessApp } from '../../support/headless.js';

const session = useBrowser();
const SMALL = ['record', '--view', 'blueprint', '--strategy', 'fitted', '--size', '96x54'];

test('frames fade, and are the same whether their tiles had to be built or were there', async () => {
  const page = await sharedHeadlessApp(session);
  // The second step's motion, far from any view that another test has loaded.
  const link = 'lesson=2&overlay=none&strategy=fitted&camera=-20,135,200km,0,-90';
  const clip = clipOf(link, { subject: 'lesson', seconds: 0.3, width: 320, height: 180 });
  await page.evaluate(() => {
    const { painter, world } = window.headless.engine;
    window.fading = 0;
    painter.draw = (...args) => {
      window.fading += world.streamer.meshes.filter(({ opacity }) => opacity < 1).length;
      Object.getPrototypeOf(painter).draw.apply(painter, args);
    };
  });
  const cold = await framesOf(page, clip).finally(() =>
    page.evaluate(() => delete window.headless.engine.painter.draw),
  );
  expect(await page.evaluate(() => window.fading)).toBeGreaterThan(0);
  const warm = await framesOf(page, clip);
  expect(cold.map((frame, i) => isSame(frame, warm[i]))).not.toContain(false);
  // The clip ends in mid-fade, which must not leave the next view's ground to be judged as glass.
  const writesDepth = await page.evaluate(async () => {
    await window.headless.open('view=low-orbit', ['standard'], 96, 54);
    const solids = window.headless.engine.world.streamer.meshes.filter(
      ({ material }) => !material.transparent,
    );
    return solids.map(({ material }) => material.depthWrite);
  });
  expect(new Set(writesDepth)).toEqual(new Set([true]));
});

test('the command writes a clip, keeps it if a later run is interrupted, and spares a file of the user’s', async () => {
  const folder = scratch();
  const out = join(folder, 'clip.gif');
  const { code, stdout } = await cli(...SMALL, '--seconds', '0.1', '--out', out);
  expect({ code, stdout }).toEqual({ code: 0, stdout: `${out}\n` });
  // Three frames, of 3, 4 and 3 hundredths of a second.
  const delays = [...readFileSync(out, 'hex').matchAll(/21f904..(..)00/g)].map(([, delay]) => delay);
  expect(delays).toEqual(['03', '04', '03']);

  const before = contentsOf(folder);
  const { interrupt, printed, done } = startCli([...SMALL, '--seconds', '30', '--out', out]);
  await printed(/left\] frame/);
  interrupt();
  expect((await done).code).toBe(130);
  expect(contentsOf(folder)).toEqual(before);
  expect(readdirSync(folder)).toHaveLength(2);

  writeFileSync(out, 'mine');
  expect(await cli(...SMALL, '--out', out)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/in the way/),
  });
});

test('Save clip names another format for a missing codec, can be cancelled, and downloads a clip', async () => {
  const prepare = (page) =>
    page.evaluateOnNewDocument(() => {
      const isSupported = VideoEncoder.isConfigSupported.bind(VideoEncoder);
      VideoEncoder.isConfigSupported = async (config) =>
        config.codec.startsWith('avc') ? { supported: false } : isSupported(config);
    });
  const page = await session.open('app:?view=blueprint&strategy=fitted', { prepare });
  await skipWarmUp(page);
  await atRest(page);
  const folder = scratch();
  const client = await page.createCDPSession();
  await client.send('Page.setDownloadBehavior', { behavior: 'allow', downloadPath: folder });
  async function record(format, seconds) {
    await page.locator('#clip [name=seconds]').fill(seconds);
    await page.select('#clip [name=size]', '640×360');
    await page.select('#clip [name=format]', format);
    await press(page, 'Record');
  }
  const before = await stateOf(page);

  await page.keyboard.press('k');
  await record('mp4', '1');
  await page.waitForSelector('#clip ::-p-text(Choose WebM)');
  await record('webm', '60');
  await page.waitForSelector('#clip ::-p-text(left)');
  // The page must leave the engine to the recorder, even when its window changes.
  const drawn = await page.evaluate(() => window.planetDepth.loop.frames);
  await page.setViewport({ width: 600, height: 400 });
  const status = await page.$eval('#clip progress', (bar) => bar.value);
  await page.waitForFunction(
    (was) => document.querySelector('#clip progress').value > was + 0.002,
    {},
    status,
  );
  expect(await page.evaluate(() => window.planetDepth.loop.frames)).toBe(drawn);
  await page.keyboard.press('2');
  await press(page, 'Cancel');
  await page.waitForSelector('#clip', { hidden: true });

  await page.keyboard.press('k');
  await record('webm', '0.1');
  const name = 'planet-depth-blueprint.webm';
  await expect.poll(() => readdirSync(folder), { timeout: 120e3 }).toEqual([name]);
  const { duration, picture } = await play(page, readFileSync(join(folder, name)), 0.05);
  expect([duration.toFixed(2), picture.width]).toEqual(['0.10', 640]);
  expect(colourCount(picture)).toBeGreaterThan(100);
  await atRest(page);
  expect(await stateOf(page)).toEqual(before);
  expect(page.problems).toEqual([]);
});
