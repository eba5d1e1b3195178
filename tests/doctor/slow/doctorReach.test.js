/* How far the doctor's "no fight" reaches, and the pages that take some getting to. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { contentsOf, reportIn, scratch, startCli } from '../../support/cli.js';
import { doctor, doctorOnEach } from '../../support/doctor.js';
import { colourCount, decode, shareOf } from '../../support/pictures.js';
import { selfSigned } from '../../support/selfSigned.js';
import { serveDoctorPages } from '../../support/serveDoctorPages.js';

let site;
beforeAll(async () => void (site = await serveDoctorPages()));
afterAll(() => site.close());

const COURT = [{ objects: ['court', 'lawn'] }];

test('--max-share fails a fight on any canvas, and a canvas that could not be examined', async () => {
  const results = await doctorOnEach(
    site,
    ['second canvas', 'beside raw WebGL'],
    '--max-share',
    '0.1%',
    '--wait',
    '4',
  );
  expect(results).toMatchObject({
    'second canvas': { code: 1, report: { fights: [{ ...COURT[0], canvas: 'canvas 2, 240×270' }] } },
    'beside raw WebGL': {
      code: 1,
      stderr: expect.stringContaining('examined only in part'),
      report: { fights: [], unexamined: [expect.stringContaining('canvas 2')] },
    },
  });
});

test('--explore finds what is not yet on screen, and where it begins', async () => {
  const address = `${site.url}?page=sound until further off`;
  const [still, explored] = await Promise.all(
    [[], ['--explore']].map((more) => doctor(address, '--json', '--wait', '3', ...more)),
  );
  expect(still.report.fights).toEqual([]);
  const vantages = Object.fromEntries(
    explored.report.fights.map(({ objects, vantage }) => [objects[0], vantage]),
  );
  // The camera stands 84 from the middle of the lawn. A step of depth reaches the gap at about 180.
  expect(vantages.court).toMatchObject({
    degrees: 0,
    distance: expect.toSatisfy((value) => value > 100 && value < 220),
  });
  expect(vantages.plaque.degrees).toBeGreaterThan(0);
  expect(explored.stderr).toContain('not yet on screen');
  expect(explored.report.prescription).toMatchObject({
    verdict: 'proven',
    code: expect.stringContaining('polygonOffset'),
  });
  expect(still.report.examined.cameras).toHaveLength(1);
  expect(still.report.forecast.map(({ gap }) => gap)).toEqual([0.001, 0.05, 1]);
  expect(explored.report.examined.cameras).toHaveLength(explored.report.examined.vantages + 1);
});

test('--explore climbs from a runway, and finds a road that is out of sight', async () => {
  const { report } = await doctor(`${site.url}?page=on the runway`, '--json', '--wait', '2', '--explore');
  expect(report.fights).toMatchObject([{ objects: ['road', 'ground'], cause: 'precision' }]);
  expect(report.fights[0].vantage.position[1]).toBeGreaterThan(100);
});

test('a larger near leads only if the user’s own cameras bear it out', async () => {
  const from = (pose) => doctor(`${site.url}?page=park`, '--json', '--camera', pose);
  const poses = ['-200,300,-100,0,0,0', '0,12,0,1,0,1', '0,0.2,0,5,0,5', '1,2,3'];
  const [afar, low, close, bad] = await Promise.all(poses.map(from));
  expect(afar.report.prescription.code).not.toContain('camera.near');
  expect(afar.report.prescription.cheaper.code).toContain('camera.near');
  expect(afar.stdout + afar.stderr).toContain('from 1 other camera.');
  expect(low.report.prescription).toMatchObject({
    verdict: 'proven',
    code: expect.stringContaining('camera.near'),
  });
  expect(close.report.prescription).toMatchObject({ verdict: 'proven', cheaper: null });
  expect(close.report.prescription.code).not.toContain('camera.near');
  expect(close.report.examined.cameras[1]).toEqual({ position: [0, 0.2, 0], target: [5, 0, 5] });
  expect(bad).toMatchObject({ code: 2, stderr: expect.stringContaining('six numbers') });
});

test('a cure holds behind bloom, in 16 bits and for a wide orbit, and none is proven that a later frame undoes', async () => {
  const pages = [
    'strong bloom',
    'depth effect',
    'sixteen bits',
    'wide orbit',
    'rug that is put back&log',
    'under a dialog',
  ];
  const results = await doctorOnEach(site, pages);
  const proven = (code) => ({ verdict: 'proven', code: expect.stringContaining(code) });
  expect(pages.map((page) => results[page].report.prescription)).toMatchObject([
    proven('logarithmicDepthBuffer'),
    { ...proven('polygonOffset'), passedOver: [expect.stringContaining('logarithmicDepthBuffer')] },
    proven('UnsignedIntType'),
    proven('recentre(scene, { beyond: 100 })'),
    { verdict: 'not enough', summary: expect.stringContaining('came back') },
    proven('logarithmicDepthBuffer'),
  ]);
  expect(results['sixteen bits'].report.fights).toMatchObject([{ cause: 'precision', depthBits: 16 }]);
  const before = decode(readFileSync(join(results['under a dialog'].out, 'before.png')));
  expect(shareOf(before, (...rgb) => Math.min(...rgb) === 255)).toBe(0);
});

test('--click presses each button in turn, and names one that is not there', async () => {
  const address = `${site.url}?page=press play`;
  const [played, missed] = await Promise.all([
    doctor(address, '--json', '--click', '#agree', '--click', '#play'),
    doctor(address, '--click', '#play', '--wait', '2'),
  ]);
  expect(played.report.fights).toMatchObject(COURT);
  expect(missed).toMatchObject({ code: 1, stderr: expect.stringContaining('"#play" matched nothing') });
});

test('a clean bill that rests on the driver says so', async () => {
  const { report } = await doctor(
    `${site.url}?page=park&rev`,
    '--json',
    '--wait',
    '3',
    '--gl',
    'swiftshader',
  );
  expect(report).toMatchObject({
    fights: [],
    device: { renderer: expect.stringContaining('SwiftShader'), storedAs: { d24: 'd32f' } },
    notes: [expect.stringMatching(/may not hold elsewhere.*reversedDepthBuffer/)],
  });
});

test('the picture of a cure keeps the antialiasing of a page that draws once', async () => {
  const { 'slabs&aa': smooth, slabs: jagged } = await doctorOnEach(site, ['slabs&aa', 'slabs']);
  const coloursOf = ({ out }) => colourCount(decode(readFileSync(join(out, 'after-1.png'))));
  expect(coloursOf(smooth)).toBeGreaterThan(2 * coloursOf(jagged));
});

test('a page is examined while a script never arrives, and another engine is refused without the wait', async () => {
  const [stuck, other] = await Promise.all([
    doctor(`${site.url}stuck.html?page=park`, '--json', '--wait', '4'),
    // The test would time out first.
    doctor(`${site.url}engine.html`, '--wait', '3600'),
  ]);
  expect(stuck.report).toMatchObject({
    fights: COURT,
    notes: [expect.stringContaining('still waiting for 1')],
  });
  expect(other.stderr).toContain('another engine');
});

test('a self-signed page on this machine is opened, and its login goes nowhere else', async () => {
  const seenElsewhere = [];
  const elsewhere = await serveDoctorPages(undefined, {
    guard({ headers }, response) {
      seenElsewhere.push(headers.authorization ?? 'none');
      return response.writeHead(401, { 'WWW-Authenticate': 'Basic' }).end();
    },
  });
  const guarded = await serveDoctorPages(undefined, {
    tls: selfSigned(),
    guard({ url, headers }, response) {
      if (headers.authorization !== `Basic ${btoa('visitor:open sesame')}`)
        return response.writeHead(401, { 'WWW-Authenticate': 'Basic' }).end();
      return url === '/slow' && response.writeHead(302, { Location: elsewhere.url }).end();
    },
  });
  onTestFinished(() => [guarded, elsewhere].forEach(({ close }) => close()));
  const address = `${guarded.url}?page=logo from elsewhere`;
  const [without, within] = await Promise.all([
    doctor(address),
    doctor(address.replace('//', '//visitor:open%20sesame@'), '--json'),
  ]);
  expect(without).toMatchObject({ code: 1, stderr: expect.stringContaining('needs a login') });
  expect(within.report.fights).toMatchObject(COURT);
  expect(new Set(seenElsewhere)).toEqual(new Set(['none']));
  const written = Object.values(contentsOf(within.out)).map((file) => atob(file));
  expect([within.stdout, within.stderr, ...written].join()).not.toMatch(/sesame|visitor/);
});

test('the findings are printed before any cure is tried, and an interruption keeps them', async () => {
  const out = scratch();
  const { interrupt, printed, done } = startCli([
    'doctor',
    `${site.url}?page=slow to cure`,
    '--size',
    '240x135',
    '--out',
    out,
  ]);
  await printed(/court and lawn: precision[^]*Trying cure 1/);
  interrupt();
  await done;
  expect(reportIn(out)).toMatchObject({ fights: COURT, prescription: null });
});

test('on a full disk, the report is still printed', async () => {
  const args = ['doctor', `${site.url}?page=park`, '--json', '--size', '240x135', '--out', scratch()];
  const { code, stdout, stderr } = await startCli(args, { preload: 'fullDisk.js' }).done;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/the disk is full/)]);
  expect(JSON.parse(stdout)).toMatchObject({ fights: COURT, prescription: { verdict: 'proven' } });
});
