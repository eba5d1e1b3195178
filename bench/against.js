// Times two builds by turns: this checkout or a commit, and another commit.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { loadSource } from '../scripts/loadSource.js';
import { root } from '../scripts/sources.js';
import { raceLibraries } from './raceLibraries.js';
import { timeCommand } from './timeCommand.js';

export const BUILD_PARTS = ['capture', 'load', 'frame', 'mainThread'];
/** Named here, since a later build may capture more views by default. */
const VIEWS = 'street wall skyline airliner telescope low-orbit deep-space far-telescope'.split(' ');
export const LOADED = ['low-orbit', 'street', 'skyline'];
export const DRAWN = [...LOADED, 'airliner'];
export const SIZE = { width: 1280, height: 720 };
const FRAMES_PER_ROUND = 5;

const git = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();

/** The folder of a commit, checked out and built in .cache. */
export function buildOf(commit) {
  let hash;
  try {
    hash = git(root, 'rev-parse', '--verify', '--end-of-options', `${commit}^{commit}`);
  } catch {
    throw new Error(`"${commit}" is not a commit of this repository.`);
  }
  const folder = join(root, '.cache', 'builds', hash);
  if (!existsSync(join(folder, 'package.json'))) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    git(root, 'clone', '--shared', '--no-checkout', root, folder);
    git(folder, 'checkout', '--detach', hash);
  }
  execFileSync(process.execPath, ['scripts/setup.js'], { cwd: folder, stdio: ['ignore', 2, 2] });
  return folder;
}

/** The order flips every round. `time` yields a measurement of `ours` or the `peer`. */
export async function byTurns(rounds, time) {
  const times = { ours: [], peer: [] };
  for (let round = 0; round < rounds; round++)
    for (const side of round % 2 ? ['peer', 'ours'] : ['ours', 'peer']) times[side].push(await time(side));
  return times;
}

/** Runs in capture.html: loads a view, and defines `timeFrame`, which gives the milliseconds to aim and draw it. */
export async function prepareFrames(link, size) {
  // The second name of each pair is that of the release that we race, 8c21f1a.
  const app = window.headless ?? window.studio;
  const engine = app.engine ?? app.stage;
  const view = await app.open(link, [], size.width, size.height);
  window.timeFrame = () => {
    const start = performance.now();
    const state = { ...view.state, strategy: ['reversed-float'] };
    const description = (engine.describeFrame ?? engine.shotOf).call(engine, state, size);
    (engine.liveScene ?? engine.rig).aim(description.panes[0]);
    return performance.now() - start + engine.painter.timeDraw(description);
  };
}

/** In a context of its own, so that no page finds another's files in the cache. `prelude` runs before the page's scripts. */
export async function openPage(browser, url, prelude) {
  const page = await (await browser.createBrowserContext()).newPage();
  await page.setViewport(SIZE);
  if (prelude) await page.evaluateOnNewDocument(prelude);
  const start = performance.now();
  await page.goto(url);
  return { page, start, close: () => page.browserContext().close() };
}

/** Milliseconds from opening a link to its final picture. */
export async function timeLoad(browser, url, prelude) {
  const { page, start, close } = await openPage(browser, url, prelude);
  await page.waitForFunction(() => window.planetDepth?.loop.isAtRest, { polling: 50, timeout: 0 });
  const ms = performance.now() - start;
  await close();
  return ms;
}

/** `folders` holds a build for `ours` and one for the `peer`. Returns the device, and the times by key. */
export async function raceBuilds(folders, options) {
  const { launch } = await loadSource('cli/launch.ts');
  const { serveFolder } = await loadSource('cli/serve.ts');
  const { parts, rounds } = options;
  const races = {};
  const sites = {};
  for (const [side, folder] of Object.entries(folders))
    sites[side] = await serveFolder(join(folder, 'dist/app'));
  const browser = await launch(options);
  const open = (side, path) => openPage(browser, sites[side].url + path);
  try {
    const first = await open('ours', 'capture.html');
    const device = await first.page.evaluate(() => window.headless.engine.gpu.device);
    await first.close();
    for (const view of parts.includes('load') ? LOADED : []) {
      console.error(`Measuring: loading ${view}`);
      races[`load ${view}`] = await byTurns(rounds, (side) =>
        timeLoad(browser, `${sites[side].url}?view=${view}`),
      );
    }
    if (parts.includes('frame')) {
      const pages = { ours: await open('ours', 'capture.html'), peer: await open('peer', 'capture.html') };
      const frame = (side) => pages[side].page.evaluate(() => window.timeFrame());
      for (const view of DRAWN) {
        console.error(`Measuring: frames of ${view}`);
        for (const { page } of Object.values(pages)) await page.evaluate(prepareFrames, `view=${view}`, SIZE);
        await byTurns(2, frame);
        races[`frame ${view}`] = await byTurns(FRAMES_PER_ROUND * rounds, frame);
      }
      for (const { close } of Object.values(pages)) await close();
    }
    if (parts.includes('mainThread')) {
      console.error('Measuring: the main thread');
      Object.assign(races, await raceLibraries(folders, browser, rounds));
    }
    if (parts.includes('capture')) {
      console.error('Measuring: the default capture');
      races.capture = await byTurns(rounds, (side) =>
        timeCommand(folders[side], ['capture', '--view', ...VIEWS], options),
      );
    }
    return { device, races };
  } finally {
    await browser.close();
    for (const site of Object.values(sites)) site.close();
  }
}
