import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { root } from '../../../scripts/sources.js';
import { PIXEL_DRIVERS, useBrowser } from '../../support/browser.js';
import { cli, reportIn, scratch, start } from '../../support/cli.js';
import { run } from '../../support/consumer.js';
import { doctor, doctorOnEach, fightsWithCure } from '../../support/doctor.js';
import { decode, shareOf } from '../../support/pictures.js';
import { serveDoctorPages } from '../../support/serveDoctorPages.js';

let site;
beforeAll(async () => void (site = await serveDoctorPages()));
afterAll(() => site.close());

const cure = (code, shareAfter = 0) => ({
  code: expect.stringContaining(code),
  shareAfter,
  changedElsewhere: expect.closeTo(0, 3.8),
});
const [LOGARITHM, OFFSET] = [cure('logarithmicDepthBuffer'), cure('polygonOffset: true')];
const court = (more) => [
  { objects: ['court', 'lawn'], cause: 'precision', gap: expect.closeTo(0.04, 3), cure: LOGARITHM, ...more },
];
const coplanar = (...objects) => ({ objects, cause: 'coplanar', gap: 0, cure: OFFSET });

const shaking = (name, where, code) => ({
  objects: [name],
  cause: 'jitter',
  jitter: { where },
  cure: cure(code),
});

/** A clean bill takes the whole of `--wait`. */
const SHORT_WAIT = ['--wait', '6'];

async function expectFights(expected, ...options) {
  const results = await doctorOnEach(site, Object.keys(expected), ...options);
  const found = Object.entries(results).map(([page, { report, stderr }]) => [
    page,
    report ? fightsWithCure(report) : stderr,
  ]);
  expect(Object.fromEntries(found)).toMatchObject(expected);
  return results;
}

test.each(PIXEL_DRIVERS)('on %s it tells each cause, and accuses no sound page', async (driver) => {
  const expected = {
    'park&aa': court({ distance: expect.closeTo(390, -2) }),
    'park&log': [],
    slabs: [coplanar('twin', 'crate'), coplanar('screed', 'slab')],
    'edges&aa': [coplanar('edges', 'tank')],
    survey: [{ cause: 'jitter', cure: cure('recentre(scene)') }],
    shaking: [shaking('kiosk', 'vertices', 'recentre(scene)')],
    'workshop&aa': [],
    restless: [],
  };
  await expectFights(
    expected,
    ...SHORT_WAIT,
    ...(driver === 'firefox' ? ['--browser', driver] : ['--gl', driver]),
  );
});

test('it runs in Firefox', () =>
  expectFights(
    { park: court(), slabs: [{ cure: cure('visible = false') }, { cure: OFFSET }] },
    '--browser',
    'firefox',
  ));

test('it finds the fight however the page draws', async () => {
  const pages = [
    'orbiting',
    'bloom',
    'bloom once',
    'effects',
    'mirror',
    'minimap',
    'two canvases',
    'in a frame',
    'late model',
    'under a weapon',
    'lost while loading',
    'offscreen',
    'second view',
    'sixteen textures',
  ];
  const results = await expectFights(
    Object.fromEntries(pages.map((page) => [page, court({ cure: cure('') })])),
  );
  expect(results.mirror.report.unexamined).toEqual([expect.stringContaining('mirror')]);
  expect(results.minimap.report.examined.views).toBe(2);
  expect(results['two canvases'].report).toMatchObject({
    canvas: expect.stringContaining('#view'),
    examined: { canvases: { length: 2 } },
  });
});

test('a clean bill waits for what a timer may still bring, or a turntable', () =>
  expectFights({ 'after a timer': court(), turntable: [coplanar('label', 'carton')] }, '--wait', '30'));

test('it names what fights, whatever it is made of', () =>
  expectFights({
    unnamed: court({ objects: ['sports.children[0]', 'scene.children[2]'] }),
    merged: court({ objects: ['site', 'site'] }),
    instances: court({ objects: ['courts[2]', 'lawn'] }),
    batched: court({ objects: ['courts[0]', 'lawn'] }),
    'raw shader': court({ cure: OFFSET }),
    'under glass': court(),
    transmission: court(),
    'blended court': court(),
    'vast slab': [coplanar('screed', 'slab')],
    'from above': court(),
    tank: [coplanar('tank', 'floor')],
    'sign on a wall': [{ cause: 'jitter', cure: OFFSET }],
    clones: [
      {
        objects: [
          expect.stringMatching(/^mesh_0 \(scene.children\[3/),
          expect.stringMatching(/^mesh_0 \(scene.children\[2/),
        ],
      },
    ],
    'shaking instances': [shaking('posts', 'instances', 'recentre(scene)')],
    'shaking shader': [shaking('pond', 'world space', 'position.sub(eye)')],
    'shaking map': [shaking('house', 'projection', 'projectionMatrix.multiply')],
    wireframe: [coplanar('wires', 'dome')],
  }));

test('it ends with one cure, the plainest that does no harm', async () => {
  const site = (cause, code) => [{ objects: ['site', 'site'], cause, cure: cure(code) }];
  const results = await expectFights({
    orthographic: court({ cure: OFFSET }),
    crosshair: court({ cure: { shareAfter: 0 } }),
    'own near': court(),
    'held tool': court(),
    'held sight': court(),
    'two gaps': [{ cure: LOGARITHM }, { cure: LOGARITHM }],
    graticule: [{ objects: ['graticule', 'globe'], cure: cure('polygonOffsetFactor: 1,') }],
    'two causes': [{ cure: OFFSET }, { cure: OFFSET }],
    'rug first&log': [{ cure: cure('position.add({ x: 0, y: 0.0') }],
    'cockpit, merged': site('precision', 'logarithmicDepthBuffer'),
    'own shader, merged': site('precision', "'reversed-float' }"),
    'handle over merged slabs': site('coplanar', "coplanar: 'last'"),
    'slabs under the library&aa': [coplanar('screed', 'slab')],
  });
  const prescriptions = Object.fromEntries(
    Object.entries(results).map(([page, { report }]) => [page, report.prescription]),
  );
  for (const { verdict, code } of Object.values(prescriptions)) {
    expect(verdict).toBe('proven');
    expect(code).not.toContain('camera.near');
  }
  expect(prescriptions).toMatchObject({
    orthographic: { cheaper: { code: expect.stringContaining('camera.far') } },
    'two gaps': { cheaper: { code: expect.stringContaining('camera.near = 20;') } },
    'own near': { cheaper: null },
    'held tool': { cheaper: null, install: null },
    'held sight': { cheaper: null },
  });

  const project = scratch({ 'package.json': '{}' });
  const [npm, ...words] = prescriptions['own shader, merged'].install
    .match(/"[^"]*"|\S+/g)
    .map((word) => word.replaceAll('"', ''));
  await run(project, npm, ...words, '--prefer-offline');
  const imported = "import('planet-depth-core').then((library) => console.log(typeof library.DepthRenderer))";
  expect(await run(project, process.execPath, '-e', imported)).toBe('function\n');
});

test('what nobody can see, or has been cured, is not listed', () => {
  const pages = [
    'cured&aa',
    'like colours',
    'fog',
    'covered',
    'decals done well',
    'painted in order',
    'own pre-pass',
    'far from the origin',
    'thicket',
    'rubble',
    'shared borders',
  ];
  return expectFights(Object.fromEntries(pages.map((page) => [page, []])), ...SHORT_WAIT);
});

test('a page that cannot be examined gets its reason, and never a clean bill', async () => {
  const reasons = {
    'no canvas': /no canvas after 3 s.*threw: the model is missing/,
    'flat canvas': /drew nothing on it with WebGL/,
    'never draws': /drew no scene/,
    'no depth test': /nothing that both tests and writes depth/,
    speck: /1×1: it is too small/,
    'old three': /three.js r89 is too old/,
    'lost under examination': /lost its WebGL context while/,
    'nothing in view': /nothing that it draws .* is in view/,
    'raw WebGL': /another engine/,
    WebGPU: /uses WebGPU/,
    worker: /hands its canvas to a worker/,
    'dead frame': /frame that cannot be reached/,
    hangs: /hangs/,
    'loses its context': /lost its WebGL context/,
    'broken shader': /no clean bill.*court/,
  };
  const results = await doctorOnEach(site, Object.keys(reasons), '--wait', '3');
  for (const [page, { code, stdout, stderr, out }] of Object.entries(results)) {
    expect(stderr).toMatch(reasons[page]);
    expect([page, code, stdout, readdirSync(out)]).toEqual([page, 1, '', []]);
  }
});

test('a bad address is named, without its key', async () => {
  const gone = await serveDoctorPages();
  gone.close();
  for (const [address, code, message] of [
    [`${gone.url}?key=hunter2`, 1, /could not be opened.*Is its server running/],
    [`${site.url}missing.html?key=hunter2`, 1, /HTTP 404/],
    ['index.html?key=hunter2', 2, /needs the address of a running page/],
  ]) {
    const result = await doctor(address);
    expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toContain('hunter2');
  }
});

describe('the report', () => {
  const session = useBrowser();
  const isMark = (r, g, b) => r === 255 && g === 0 && b === 255;
  const isCourt = (r, _, b) => r > 150 && b < 100;

  test('marks the fight and shows the cure, and --max-share sets the exit code', async () => {
    const { code, stdout, stderr, out } = await doctor(
      `${site.url}?page=below the fold`,
      '--max-share',
      '1%',
    );
    const [fight] = fightsWithCure(reportIn(out));
    const [before, marked, after] = ['before.png', 'marked.png', fight.cure.image].map((name) =>
      decode(readFileSync(join(out, name))),
    );
    // Its number covers a few.
    expect(shareOf(marked, isMark)).toBeCloseTo(fight.share, 2);
    expect(shareOf(after, isCourt)).toBeGreaterThan(1.2 * shareOf(before, isCourt));
    expect(fight.share / shareOf(after, isCourt)).toSatisfy((part) => part > 0.5 && part <= 1.01);
    expect(stdout).toMatch(
      /court and lawn: precision[^]*near 0.05 and far 5000[^]*proven[^]*camera.near = 10;/,
    );
    expect([code, stderr]).toEqual([1, expect.stringContaining('more than --max-share 1%')]);

    writeFileSync(join(out, 'marked.png'), 'mine');
    const again = await cli('doctor', `${site.url}?page=once`, '--out', out);
    expect(again).toMatchObject({ code: 2, stderr: expect.stringContaining('marked.png') });
    expect(readFileSync(join(out, 'marked.png'), 'utf8')).toBe('mine');
  });

  test('has a cure that shows a rug which comes before its floor, and counts fights too small to list', async () => {
    const { 'rug first': rug, pavers } = await doctorOnEach(site, ['rug first', 'pavers']);
    expect(fightsWithCure(rug.report)).toMatchObject([
      { objects: ['rug', 'floor'], cure: cure("getObjectByName('rug').material") },
    ]);
    expect(shareOf(decode(readFileSync(join(rug.out, 'after-1.png'))), isCourt)).toBeGreaterThan(0.05);
    expect(pavers.report.notes[0]).toMatch(/largest of 3\d\d pairs/);
    const isWhite = (...rgb) => Math.min(...rgb) === 255;
    const marked = shareOf(decode(readFileSync(join(pavers.out, 'marked.png'))), isWhite);
    expect(marked / pavers.report.share).toSatisfy((part) => part > 0.7 && part < 1);
    expect(pavers.report.prescription).toMatchObject({ verdict: 'proven', shareAfter: 0 });
  });

  test('keeps names as text, and keys out', async () => {
    const { code, stdout, stderr, out } = await doctor(
      `${site.url}?page=odd names&token=opensesame`,
      '--max-share',
      '50%',
    );
    const texts = ['report.json', 'index.html'].map((name) => readFileSync(join(out, name), 'utf8'));
    expect([code, readdirSync(out).sort().join(' ')]).toEqual([
      0,
      '.planet-depth.json after-1.png before.png fight-1-after.png fight-1-before.png index.html marked.png report.json',
    ]);
    expect(stdout).toContain('token=KEY');
    expect(stdout).not.toContain('\u001b');
    expect([stdout, stderr, ...texts].join()).not.toContain('opensesame');
    const page = await session.open(pathToFileURL(join(out, 'index.html')).href);
    expect(await page.$eval('h2', (node) => node.textContent)).toContain('<img src=x');
    expect(await page.$$eval('img', (images) => images.map((image) => image.naturalWidth))).toEqual([
      480, 384, 384, 480, 480,
    ]);
  });
});

test('--open has a bar that switches strategies in the live page, and examines it', async () => {
  const command = [process.execPath, join(root, 'dist/cli/main.js'), 'doctor', `${site.url}?page=visited`];
  const options = ['--open', '--json', '--size', '640x480', '--out', scratch()];
  const [program, ...args] = [
    ...(process.platform === 'linux' ? ['xvfb-run', '-a'] : []),
    ...command,
    ...options,
  ];
  const { code, stdout, stderr } = await start(program, args).done;
  expect(code, stderr).toBe(0);
  const fights = fightsWithCure(JSON.parse(stdout));
  expect(fights).toMatchObject(court({ objects: [expect.any(String), 'lawn'] }));
  const [stock, fitted, logarithmic, stockAgain, reversed] = fights[0].objects[0].split(',').map(Number);
  expect(fitted).toBeGreaterThan(1.2 * stock);
  expect([logarithmic, stockAgain, reversed]).toEqual([fitted, stock, fitted]);
});
