import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../../scripts/sources.js';
import { textOf, useBrowser } from '../../support/browser.js';
import { scratch, start } from '../../support/cli.js';
import { platesGlb } from '../../support/models.js';
import { drop, idle, reduceMotion, setState } from '../../support/page.js';
import { canvasOf, colourCount } from '../../support/pictures.js';

/* Faults that would make a figure or a label untrue. Each is a script that runs before the page's own. */

const session = useBrowser();
const SMALL = { width: 320, height: 180 };
const WIPE = 'view=deep-space&layout=wipe';

const rewritingShaders = (from, to) => `{
  const { shaderSource } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.shaderSource = function (shader, text) {
    shaderSource.call(this, shader, text.replaceAll(${JSON.stringify(from)}, ${JSON.stringify(to)}));
  };
}`;

const SCRAMBLING_READS = `WebGL2RenderingContext.prototype.readPixels = (...args) => {
  const bytes = new Uint8Array(args[6].buffer);
  for (let i = 0; i < bytes.length; i++) bytes[i] = 256 * Math.random();
};`;

const STANDARD_ON_THE_CANVAS = `addEventListener('load', () => {
  const { depth } = (window.headless ?? window.planetDepth).engine.gpu;
  const render = depth.render.bind(depth);
  depth.render = (...view) => {
    if (!depth.renderer.getRenderTarget()) depth.setStrategy('standard');
    render(...view);
  };
});`;

const NOT_AS_JUDGED = /The picture is not the one that was judged.*"reversed-float"/;
const FAULTS = [
  [
    'a shader that does not compile',
    rewritingShaders('float underside', 'flaot underside'),
    /the material "cloud" does not compile.*underside/s,
  ],
  [
    'vertices numbered in 16 bits',
    rewritingShaders('gl_VertexID', '(gl_VertexID & 65535)'),
    /fails a test with a known answer/,
  ],
  ['scrambled reads', SCRAMBLING_READS, /fails a test with a known answer/],
  ['colour drawn under another strategy', STANDARD_ON_THE_CANVAS, NOT_AS_JUDGED],
  [
    'a black hand-back',
    rewritingShaders('colour = texelFetch(', 'colour = 0.0 * texelFetch('),
    NOT_AS_JUDGED,
  ],
];

test.each(FAULTS)('with %s the page has a message and no figures', async (name, script, message) => {
  const prepare = (page) => page.evaluateOnNewDocument(script);
  const page = await session.open(`app:?${WIPE}`, { ...SMALL, prepare });
  await idle(page);
  expect(await textOf(page, '#messages')).toMatch(message);
  expect(await textOf(page, '#panes')).not.toMatch(/%/);
  if (!name.includes('black')) expect(colourCount(await canvasOf(page))).toBeGreaterThan(500);
});

test('the figures come back when the model whose shader failed is replaced', async () => {
  const prepare = async (page) => {
    await reduceMotion(page);
    await page.evaluateOnNewDocument(rewritingShaders('#define USE_MAP\n', '#error too many maps\n'));
  };
  const page = await session.open(`app:?${WIPE}`, { ...SMALL, prepare });
  const polled = (selector) => expect.poll(() => textOf(page, selector), { timeout: 60e3 });
  await drop(page, { 'textured.glb': await platesGlb({ textured: true }) });
  await polled('#messages').toMatch(/does not compile.*too many maps/s);
  await idle(page);
  expect(await textOf(page, '#panes')).not.toMatch(/%/);
  await drop(page, { 'plain.glb': await platesGlb() });
  await polled('#panes').toMatch(/% wrong/);
});

test.each(FAULTS)('with %s the command exits 1, and writes no report', async (_, script, message) => {
  const copy = scratch({ 'package.json': '{"type": "module"}' });
  cpSync(join(root, 'dist'), join(copy, 'dist'), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'), 'junction');
  const page = join(copy, 'dist/app/capture.html');
  writeFileSync(page, readFileSync(page, 'utf8').replace('<script', `<script>${script}</script><script`));
  const args = 'dist/cli/main.js capture --view deep-space --strategy reversed-float --size 160x90 --out out';
  const { code, stdout, stderr } = await start(process.execPath, args.split(' '), { cwd: copy }).done;
  expect(stderr).toMatch(message);
  expect(code).toBe(1);
  expect(stdout).toBe('');
  expect(existsSync(join(copy, 'out/report.json'))).toBe(false);
});

test('where d16 is stored as a float, the pane, the step and the report say so', async () => {
  const prepare = async (page) => {
    await reduceMotion(page);
    await page.evaluateOnNewDocument(() => {
      const gl = WebGL2RenderingContext.prototype;
      for (const name of ['texStorage2D', 'renderbufferStorage']) {
        const original = gl[name];
        gl[name] = function (...args) {
          const at = name === 'texStorage2D' ? 2 : 1;
          original.apply(
            this,
            args[at] === gl.DEPTH_COMPONENT16 ? args.with(at, gl.DEPTH_COMPONENT32F) : args,
          );
        };
      }
    });
  };
  const page = await session.open('app:?lesson=6&strategy=standard:d16&strategy=reversed-float', {
    ...SMALL,
    prepare,
  });
  await idle(page);
  const labels = await page.$$eval('#panes .card', (cards) => cards.map((card) => card.textContent));
  expect(labels.map((label) => label.includes('d16 is stored as d32f'))).toEqual([true, false]);
  expect(await textOf(page, '#lesson .notice')).toMatch(/d16 is stored as d32f/);
  await setState(page, { strategy: ['reversed-float', 'fitted'] });
  expect(await textOf(page, '#lesson .notice')).toBe('');
  await page.goto(new URL('capture.html', page.url()).href);
  expect(await page.evaluate(() => window.headless.deviceReport())).toMatchObject({
    storedAs: { d16: 'd32f' },
  });
});
