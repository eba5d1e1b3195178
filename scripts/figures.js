// Captures the pictures in docs/figures, and the link preview, with the product itself. Run it after `npm run build`.
// With names as arguments, only those. It uses the GPU if there is one.
import { execFile } from 'node:child_process';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import jpeg from 'jpeg-js';
import { PNG } from 'pngjs';
import { serveDoctorPages } from '../tests/support/serveDoctorPages.js';
import { town, zip } from '../tests/support/tilesets.js';
import { fittedFigure } from './fittedFigure.js';
import { loadSource } from './loadSource.js';
import { root } from './sources.js';

/** Each is a view's sheet, or its animation when the name ends in .gif. */
const FIGURES = {
  'low-orbit.png': 'low-orbit --strategy standard fragment-log:d16 --size 720x405',
  'telescope.gif':
    'telescope --strategy standard fragment-log reversed-float fitted --size 440x248 --animate',
  'airliner.png': 'airliner --strategy standard reversed-float --size 560x315',
  'wall.png': 'wall --strategy vertex-log vertex-log:mirror=true hybrid-log fragment-log --size 480x270',
  'street.png': 'street --strategy w-buffer w-buffer:d32f --size 560x315',
  'offset.png':
    'wall --strategy fragment-log:curve=ysaneya:c=0.1:offset=0.5 fragment-log:curve=ysaneya:c=0.1:offset=1 --size 560x315',
  'far-telescope.png': 'far-telescope --strategy reversed-float fitted --size 560x315',
  'floodlight.png': 'floodlight --strategy standard fragment-log --size 560x315',
  'blueprint.png': 'blueprint --strategy fitted --size 560x315',
  'blueprint-ordered.png': 'blueprint --strategy fitted --coplanar last --size 560x315',
  'shimmer.png': 'shimmer --origin earth camera --size 560x360',
  'precision.png': 'skyline --strategy standard fragment-log --overlay precision --size 560x315',
};

/** With the views' own near plane of 10 cm, a pane this small would show no fault between the street and 3 km. */
const FILM =
  '--strategy standard reversed-float vertex-log fragment-log --layout grid --near 0.002 --quality high --seconds 12 --fps 6 --size 720x446';

/** For the README. */
const STILLS = {
  'street.jpg': 'view=street',
  'port.jpg': 'camera=44.4105,8.818,420,-52,-9&fov=50&sun=15.8',
  'alps.jpg': 'camera=46.5,8.0,4300,130,-10&fov=50&sun=8.8',
  'amazon.jpg': 'camera=-0.69807,-75.19454,900,-23,-8&fov=55&sun=14',
};

const out = join(root, '.cache', 'figures');
const figure = (name) => join(root, 'docs/figures', name);
const isWanted = (name) => process.argv.length < 3 || process.argv.includes(name);

async function runTo(destination, ...args) {
  rmSync(out, { recursive: true, force: true });
  const command = [join(root, 'dist/cli/main.js'), ...args, '--out', destination];
  console.log((await promisify(execFile)(process.execPath, command)).stdout);
}

const run = (...args) => runTo(out, ...args);

for (const [name, line] of Object.entries(FIGURES).filter(([each]) => isWanted(each))) {
  const [view, ...options] = line.split(' ');
  await run('capture', '--view', view, ...options);
  copyFileSync(join(out, view, name.endsWith('.gif') ? 'drift.gif' : 'sheet.png'), figure(name));
}

if (isWanted('fitted.svg')) writeFileSync(figure('fitted.svg'), fittedFigure());

if (isWanted('film.gif')) {
  // Every frame of a GIF is stored whole, so a README can afford only a few, and small.
  await runTo(join(out, 'film.gif'), 'record', ...FILM.split(' '));
  copyFileSync(join(out, 'film.gif'), figure('film.gif'));
}

if (isWanted('tiles.png')) {
  const path = join(root, '.cache', 'generated-town.zip');
  writeFileSync(path, await zip(town(4, [40.7, -74.01, -30])));
  const options = '--camera 40.6965,-74.0078,210,-25,-22 --fov 48 --strategy standard fitted --size 560x315';
  await run('capture', '--tiles', path, ...options.split(' '));
  copyFileSync(join(out, 'tiles/sheet.png'), figure('tiles.png'));
}

if (isWanted('sweep.png')) {
  await run('sweep');
  copyFileSync(join(out, 'sweep.png'), figure('sweep.png'));
}

if (isWanted('doctor.png')) {
  const site = await serveDoctorPages();
  const [width, height, gap] = [400, 260, 6];
  await run('doctor', `${site.url}?page=airfield&aa`, '--size', `${width}x${height}`);
  site.close();
  const strip = new PNG({ width: 3 * width + 2 * gap, height });
  ['before.png', 'marked.png', 'after-1.png'].forEach((name, i) =>
    PNG.bitblt(
      PNG.sync.read(readFileSync(join(out, name))),
      strip,
      0,
      0,
      width,
      height,
      i * (width + gap),
      0,
    ),
  );
  writeFileSync(figure('doctor.png'), PNG.sync.write(strip));
}

for (const [name, link] of Object.entries(STILLS).filter(([each]) => isWanted(each))) {
  await promisify(execFile)(process.execPath, [
    join(root, 'scripts/contactSheet.js'),
    '--size',
    '1600x900',
    '--out',
    out,
    link,
  ]);
  writeFileSync(figure(name), jpeg.encode(PNG.sync.read(readFileSync(join(out, '1.png'))), 86).data);
}

/** The page itself, for links to unfold with. */
const SCREENSHOTS = [{ name: 'preview.jpg', folder: 'assets/public', width: 1200, height: 630 }];

for (const { name, folder, width, height } of SCREENSHOTS.filter((each) => isWanted(each.name))) {
  const site = await (await loadSource('cli/serve.ts')).serveFolder(join(root, 'dist/app'));
  const browser = await (await loadSource('cli/launch.ts')).launch({});
  const page = await browser.newPage();
  await page.setViewport({ width, height });
  await page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }]);
  await page.goto(`${site.url}?lesson=5&quality=high`);
  await page.waitForFunction(() => window.planetDepth?.isIdle, { timeout: 0 });
  await page.screenshot({ path: join(root, folder, name), quality: 88 });
  await browser.close();
  site.close();
}
