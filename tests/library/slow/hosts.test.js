import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { buildPages } from '../../../scripts/buildPages.js';
import { sidePackages } from '../../../scripts/sidePackages.js';
import { root } from '../../../scripts/sources.js';
import { serveFolder } from '../../../src/cli/serve.ts';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { scratch } from '../../support/cli.js';
import { CONSUMER, run } from '../../support/consumer.js';

const HOSTS = {
  three: '0.187.0',
  postprocessing: '6.39.6',
  n8ao: '2.1.0',
  '@react-three/fiber': '9.8.2',
  '@react-three/drei': '10.7.9',
  '@react-three/postprocessing': '3.2.2',
  react: '19.3.1',
  'react-dom': '19.3.1',
  'globe.gl': '2.46.2',
  'maplibre-gl': '5.6.0',
  '3d-tiles-renderer': '0.5.3',
};

/** Each block of docs/recipes.md as a module. Plain ones become a function of what they use, which returns what they define. */
function writeRecipes(folder) {
  mkdirSync(folder);
  const text = readFileSync(join(root, 'docs/recipes.md'), 'utf8').replaceAll('\r', '');
  for (const [, title, kind, code] of text.matchAll(/^## (.+)\n\n```(jsx?)\n([^]*?)```/gm)) {
    const [imports, body] = code.split(/\n\n([^]*)/);
    const defined = [...body.matchAll(/^const (\w+)/gm)].map(([, name]) => name);
    const wrapped = `${imports}\nexport default ({ renderer, scene, camera, element, url, map, place }) => {\n${body}\nreturn { ${defined} };\n};`;
    writeFileSync(
      join(folder, `${title.toLowerCase().replaceAll(' ', '-')}.${kind}`),
      kind === 'js' ? wrapped : code,
    );
  }
}

let site;
beforeAll(async () => {
  const folder = sidePackages('hosts', HOSTS);
  // The pages use what `npm run pack:core` packs.
  execFileSync(process.execPath, [join(root, 'scripts/pack.js')]);
  for (const path of ['pages', 'node_modules/planet-depth-core'])
    rmSync(join(folder, path), { recursive: true, force: true });
  cpSync(join(root, '.cache/core'), join(folder, 'node_modules/planet-depth-core'), { recursive: true });
  cpSync(join(root, 'tests/library/hosts'), join(folder, 'pages'), { recursive: true });
  writeRecipes(join(folder, 'pages/recipes'));
  // Under vitest this is a development build, in which StrictMode runs every effect twice.
  site = await serveFolder(await buildPages('host-pages', join(folder, 'pages'), ['index.html']));
});
afterAll(() => site?.close());

describe.each(PIXEL_DRIVERS)('on %s', (driver) => {
  const session = useBrowser(driver);
  async function trial(...args) {
    const page = await session.open(site.url, { width: 300, height: 300 });
    const result = await page.evaluate((...values) => window.trial(...values), ...args);
    expect(
      page.problems.filter((text) => !/deprecated|limited support|Context Lost|CONTEXT_LOST/.test(text)),
    ).toEqual([]);
    await page.close();
    return result;
  }
  /** The plates fight without the cure. With it the front one has all their pixels: none is red, and none is a hole. */
  function expectCured({ without, with: cured }) {
    const area = without.green + without.red;
    expect(area).toBeGreaterThan(2000);
    expect(without.red / area).toBeGreaterThan(0.1);
    expect(cured.red / area).toBeLessThan(0.001);
    expect(cured.green / area).toBeGreaterThan(0.995);
  }

  test.each([
    ['three.js’s own composer', 'plain.trial.js', 'composer'],
    ['a distant spot light', 'plain.trial.js', 'shadows'],
    ['postprocessing, multisampled', 'effects.trial.js', 'fight'],
    ['globe.gl', 'globe.trial.js', 'fight'],
  ])('%s fights without the recipe, and not with it', async (_, file, name) => {
    expectCured(await trial(file, name));
  });

  test.each(['nothing', 'GizmoHelper', 'EffectComposer', 'effects that read depth'])(
    '<Depth> cures a canvas under StrictMode, on demand, with %s',
    async (part) => expectCured(await trial('react.trial.jsx', 'fight', part)),
  );

  test('a MapLibre layer is cured, and hides and is hidden by the map’s own buildings', async () => {
    const { blue, ...counts } = await trial('maplibre.trial.js', 'fight');
    expectCured(counts);
    expect(blue.without).toBeGreaterThan(1000);
    expect(blue.with).toBeCloseTo(blue.without, -1.5);
    expect(blue.alone).toBeGreaterThan(blue.with + 500);
  });

  test.each(['vertices', 'shader', 'skeleton', 'map'])(
    'jitter in a %s ends with its recipe',
    async (name) => {
      const wrong = await trial('jitter.trial.js', name);
      expect(wrong.without).toBeGreaterThan(300);
      expect(wrong.with).toBeLessThan(5);
    },
  );

  test('fading 3D Tiles are cured, with one draw more than stock', async () => {
    const { draws, stockDraws, ...counts } = await trial('tiles.trial.js', 'fight');
    expectCured(counts);
    expect([stockDraws, draws - stockDraws]).toEqual([18, expect.toSatisfy((more) => more <= 1)]);
  });

  test.each(
    ['occlusion', 'focus', 'haze'].flatMap((effect) => [5e3, 400e3].map((distance) => [effect, distance])),
  )('%s at %i m looks as it does with a tight near plane', async (effect, distance) => {
    const { ours, stock, noEffect } = await trial('effects.trial.js', 'compare', effect, distance);
    expect(noEffect).toBeGreaterThan(1);
    expect(ours).toBeLessThan(Math.min(stock, noEffect) / 5);
  });
});

// In this file because it packs into .cache/core too, and two files may run at once.
test('planet-depth-core installs beside the oldest three.js with nothing else, and type-checks', async () => {
  const tarball = (await run(root, 'npm', 'run', '-s', 'pack:core')).trim().split('\n').at(-1);
  const folder = scratch({
    'package.json': '{ "type": "module" }',
    'main.ts': CONSUMER.replaceAll("'planet-depth", "'planet-depth-core"),
  });
  await run(folder, 'npm', 'install', '--prefer-offline', 'three@0.168.0', tarball);
  expect(readdirSync(join(folder, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
    'planet-depth-core',
    'three',
  ]);
  await run(folder, 'npm', 'install', '--prefer-offline', '@types/three@0.168.0');
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  await run(folder, process.execPath, tsc, '--strict', '--skipLibCheck', '--module', 'nodenext', 'main.ts');
  expect(await run(folder, process.execPath, 'main.js')).toBe('function 0.0281\n');
});
