import { expect, test } from 'vitest';
import { idle, textOf, useBrowser } from '../support/browser.js';
import { reduceMotion } from '../support/page.js';
import { canvasOf, colourCount } from '../support/pictures.js';

/* Devices that would make a figure or a label untrue. Each is made by changing WebGL under the page. */

const session = useBrowser();
const SMALL = { width: 320, height: 180 };
const WIPE = 'view=deep-space&layout=wipe';

const rewritingShaders = (from, to) => (page) =>
  page.evaluateOnNewDocument(
    (...change) => {
      const { shaderSource } = WebGL2RenderingContext.prototype;
      WebGL2RenderingContext.prototype.shaderSource = function (shader, text) {
        shaderSource.call(this, shader, text.replaceAll(...change));
      };
    },
    from,
    to,
  );

const scramblingReads = (page) =>
  page.evaluateOnNewDocument(() => {
    WebGL2RenderingContext.prototype.readPixels = (...args) => {
      const bytes = new Uint8Array(args[6].buffer);
      for (let i = 0; i < bytes.length; i++) bytes[i] = 256 * Math.random();
    };
  });

const FAULTS = [
  [
    'a shader that does not compile',
    rewritingShaders('float soaked', 'flaot soaked'),
    /the material "cloud" does not compile.*soaked/s,
  ],
  [
    'vertices numbered in 16 bits',
    rewritingShaders('gl_VertexID', '(gl_VertexID & 65535)'),
    /fails a test with a known answer/,
  ],
  ['scrambled reads', scramblingReads, /fails a test with a known answer/],
];

test.each(FAULTS)('with %s the planet flies, with a message and no figures', async (_, prepare, message) => {
  const page = await session.open(`app:?${WIPE}`, { ...SMALL, prepare });
  await idle(page);
  expect(await textOf(page, '#messages')).toMatch(message);
  expect(await textOf(page, '#panes')).not.toMatch(/%/);
  expect(colourCount(await canvasOf(page))).toBeGreaterThan(500);
  await page.close();
});

test.each(FAULTS)('with %s the command line gets an error', async (_, prepare, message) => {
  const page = await session.open('app:capture.html', { prepare });
  const errors = await page.evaluate(async () => {
    const steps = { open: ['view=deep-space', ['standard'], 64, 36], measure: [0], capture: [0] };
    for (const step of Object.entries(steps)) {
      const { error } = await window.callStudio(...step, '');
      if (error) return error;
    }
  });
  expect(errors).toMatch(message);
  await page.close();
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
  await page.evaluate(() => window.planetDepth.store.set({ strategy: ['reversed-float', 'fitted'] }));
  expect(await textOf(page, '#lesson .notice')).toBe('');
  await page.goto(new URL('capture.html', page.url()).href);
  expect(await page.evaluate(() => window.studio.deviceReport())).toMatchObject({
    storedAs: { d16: 'd32f' },
  });
  await page.close();
});
