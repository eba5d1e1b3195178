// Draws 24 seeded places, heights and hours from all over the globe, for judging the planet's look.
// Usage: node scripts/contactSheet.js [--city] [--seed 1] [--quality high] [--size 960x540] [--out captures/contact] [LINK...]
// With --city, the places are in and over the city. With links, it draws those instead. It writes each frame, sheet.png and links.txt.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { loadSource } from './loadSource.js';
import { root } from './sources.js';

const { Random } = await loadSource('common/maths.ts');
const { looking } = await loadSource('app/camera/views.ts');
const { CITY_ORIGIN, CityLayout } = await loadSource('app/world/city/CityLayout.ts');
const { launch } = await loadSource('cli/launch.ts');
const { serveFolder } = await loadSource('cli/serve.ts');

const FRAMES = 24;
const SHEET_WIDTH = 1920;
/** In metres above the ground. The frames rise evenly through these, by ratio. */
const HEIGHTS = { low: 2, high: 2e7 };

const text = (fallback) => ({ type: 'string', default: fallback });
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    city: { type: 'boolean' },
    seed: text('1'),
    quality: text('high'),
    size: text('960x540'),
    out: text('captures/contact'),
    gl: text('auto'),
  },
});
const [width, height] = options.size.split('x').map(Number);

/** On land, since open sea looks the same everywhere. Most are by day, and each sixth has a low sun. */
async function seededLink(page, frame) {
  const random = new Random(Number(options.seed), frame);
  const above = HEIGHTS.low * (HEIGHTS.high / HEIGHTS.low) ** ((frame + random.between()) / FRAMES);
  for (;;) {
    const latitude = (Math.asin(random.between(-0.85, 0.93)) * 180) / Math.PI;
    const longitude = random.between(-180, 180);
    const ground = await page.evaluate((place) => window.headless.engine.world.ground.heightAt(place, null), {
      latitude,
      longitude,
      altitude: 0,
    });
    if (ground <= 0) continue;
    const dip = (Math.acos(6.371e6 / (6.371e6 + above)) * 180) / Math.PI;
    const pitch = above > 4e6 ? -90 : -dip - random.between(5, above < 300 ? 12 : 26);
    const localHour = frame % 6 === 4 ? random.pick([6.8, 17.3]) : random.between(8, 16);
    const sun = (localHour - (longitude - CITY_ORIGIN.longitude) / 15 + 48) % 24;
    const camera = [latitude, longitude, ground + above, random.between(-180, 180), pitch];
    return `camera=${camera.map((value) => value.toFixed(5))}&sun=${sun.toFixed(2)}&fov=55`;
  }
}

/** Half stand in a street, and the rest rise from the roofs to 2 km. Each sixth is at dusk or by night. */
function seededCityLink(frame) {
  const [city, random] = [new CityLayout(), new Random(Number(options.seed), frame)];
  for (;;) {
    const [i, j, side] = [random.between(-24, 24), random.between(0, 26), random.between(0, 4)].map(
      Math.floor,
    );
    if (!city.district(i, j)) continue;
    const outline = city.outline(i, j);
    const [from, to] = [outline[side], outline[(side + 1) % 4]];
    const along = (share, aside = 0) =>
      [0, 1].map(
        (axis) =>
          from[axis] + share * (to[axis] - from[axis]) + aside * (outline[(side + 2) % 4][axis] - to[axis]),
      );
    const above =
      frame < FRAMES / 2 ? 1.8 : 35 * 57 ** ((2 * frame) / FRAMES - 1 + random.between(0, 2 / FRAMES));
    const camera =
      above < 2
        ? looking([...along(0.12), above], [...along(1, 0.12), 9])
        : looking([...along(-above / 55), above], [...along(0.5), 0]);
    const sun = frame % 6 === 4 ? random.pick([18.2, 21.5]) : random.between(9, 16);
    const { latitude, longitude, altitude, heading, pitch } = camera;
    return `camera=${[latitude, longitude, altitude, heading, pitch].map((value) => value.toFixed(7))}&sun=${sun.toFixed(2)}&fov=55`;
  }
}

/** Runs in the page. Draws a link, adds it to the sheet, and returns it as a PNG's address. */
async function drawFrame(link, place, size, cell) {
  const { headless } = window;
  const view = await headless.open(link, ['fitted'], size.width, size.height);
  headless.engine.painter.draw(view.description('fitted'));
  const { canvas } = headless.engine.gpu.snapshot();
  const sheet = window.sheet.getContext('2d');
  const [x, y] = [(place % cell.columns) * cell.width, Math.floor(place / cell.columns) * cell.height];
  sheet.imageSmoothingQuality = 'high';
  sheet.drawImage(canvas, x, y, cell.width - 2, cell.height - 2);
  Object.assign(sheet, { font: 'bold 16px sans-serif', fillStyle: 'yellow' }).fillText(
    place + 1,
    x + 5,
    y + 18,
  );
  return canvas.toDataURL();
}

const site = await serveFolder(join(root, 'dist/app'));
const browser = await launch(options);
try {
  const page = await browser.newPage();
  await page.goto(`${site.url}capture.html`);
  await page.evaluate(() => window.headless.engine.world.streamer.started);
  const links = [...positionals];
  for (let frame = 0; positionals.length === 0 && frame < FRAMES; frame++)
    links.push(options.city ? seededCityLink(frame) : await seededLink(page, frame));
  const columns = Math.min(Math.ceil(Math.sqrt(links.length)), 4);
  const cell = { columns, width: SHEET_WIDTH / columns, height: (SHEET_WIDTH / columns) * (height / width) };
  await page.evaluate((size) => void (window.sheet = Object.assign(document.createElement('canvas'), size)), {
    width: SHEET_WIDTH,
    height: Math.ceil(links.length / columns) * cell.height,
  });
  mkdirSync(options.out, { recursive: true });
  const save = (name, address) => writeFileSync(join(options.out, name), address.split(',')[1], 'base64');
  for (const [place, link] of links.entries()) {
    const whole = `quality=${options.quality}&msaa=${options.quality === 'high'}&${link}`;
    save(`${place + 1}.png`, await page.evaluate(drawFrame, whole, place, { width, height }, cell));
  }
  save('sheet.png', await page.evaluate(() => window.sheet.toDataURL()));
  writeFileSync(
    join(options.out, 'links.txt'),
    links.map((link, place) => `${place + 1} ${link}\n`).join(''),
  );
  for (const fault of await page.evaluate(() => window.headless.faults)) console.error(fault);
} finally {
  await browser.close();
  site.close();
}
