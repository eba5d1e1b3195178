import { createHash } from 'node:crypto';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join, posix } from 'node:path';
import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { OutputFolder } from '../../../src/cli/output/OutputFolder.ts';
import { contentsOf, scratch } from '../../support/cli.js';
import { copyOf } from '../../support/released.js';

// Permissions do not bind root, and no test can fill a disk, so those failures are put into these calls.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  return {
    ...fs,
    mkdtempSync: vi.fn(fs.mkdtempSync),
    renameSync: vi.fn(fs.renameSync),
    writeFileSync: vi.fn(fs.writeFileSync),
  };
});
const failOnce = (call, code) =>
  call.mockImplementationOnce(() => {
    throw Object.assign(new Error(code), { code });
  });

const FRAMES = { series: /^\d\.png$/ };
const namesIn = (folder) =>
  Object.keys(contentsOf(folder))
    .filter((name) => name !== '.planet-depth.json')
    .sort();
const textOf = (...path) => readFileSync(join(...path), 'utf8');

let printed;
beforeEach(() => {
  printed = [];
  const spy = vi.spyOn(console, 'error').mockImplementation((line) => printed.push(line));
  return () => spy.mockRestore();
});

/** `files` are contents by path, or paths that are their own contents. */
function stage(folder, files, naming) {
  const entries = Array.isArray(files) ? files.map((name) => [name, name]) : Object.entries(files);
  const out = new OutputFolder(
    folder,
    entries.map(([name]) => name),
    naming,
  );
  for (const [name, content] of entries) out.write(name, content);
  return out;
}
const publish = (...args) => stage(...args).publish();

/** Some pictures, with a report and a page that name them. */
const run = (pictures, frameMs = 1) => ({
  ...pictures,
  'report.json': JSON.stringify({ images: Object.keys(pictures), frameMs }),
  'index.html': `<body>${Object.keys(pictures)
    .map((name) => `<img src="${name}">`)
    .join('')}</body>`,
});

const linksIn = (folder, page) =>
  [...textOf(folder, page).matchAll(/(?:href|src)="([^":]+)"/g)].map(([, link]) =>
    posix.join(posix.dirname(page), decodeURIComponent(link)),
  );

/** The page links to every file, and no page links to a file that is not there. */
function expectWholeIndex(folder) {
  const names = namesIn(folder);
  expect([...new Set([...linksIn(folder, 'index.html'), 'index.html', 'report.json'])].sort()).toEqual(names);
  for (const page of names.filter((name) => name.endsWith('index.html')))
    expect(names).toEqual(expect.arrayContaining(linksIn(folder, page)));
}

test('a header can be filled in last, and a later run knows the file for ours', () => {
  const folder = scratch();
  const out = new OutputFolder(folder, ['a.mp4']);
  out.writeAt('a.mp4', 0, Buffer.from('....body'));
  out.writeAt('a.mp4', 0, Buffer.from('head'));
  out.publish();
  expect(readFileSync(join(folder, 'a.mp4'), 'utf8')).toBe('headbody');
  expect(() => publish(folder, ['a.mp4'])).not.toThrow();
});

test('a discarded clip leaves none of the folders that were made for it', () => {
  const folder = scratch();
  const out = new OutputFolder(join(folder, 'talk', 'clips'), ['a.gif']);
  out.writeAt('a.gif', 0, Buffer.from('half'));
  out.discard();
  expect(readdirSync(folder)).toEqual([]);
});

test('another view leaves the first in place, and the page reaches both', () => {
  const folder = scratch();
  publish(folder, run({ 'a/1.png': 'a' }));
  publish(folder, run({ 'b/1.png': 'b' }));
  expect([textOf(folder, 'a/1.png'), JSON.parse(textOf(folder, 'report.json')).images]).toEqual([
    'a',
    ['b/1.png'],
  ]);
  expect(JSON.parse(textOf(folder, 'earlier/1/report.json')).images).toEqual(['a/1.png']);
  expectWholeIndex(folder);
});

test('another result under the same name keeps the first, and says where', () => {
  const folder = scratch();
  publish(folder, run({ 'a/1.png': 'north' }));
  publish(folder, run({ 'a/1.png': 'south' }));
  expect([textOf(folder, 'a/1.png'), textOf(folder, 'earlier/1/a/1.png')]).toEqual(['south', 'north']);
  expect(printed).toEqual([expect.stringContaining(join(folder, 'earlier', '1'))]);
});

test('the same frame made again replaces itself, as does a file whose name the user typed', () => {
  const folder = scratch();
  for (const frameMs of [1, 2]) publish(folder, run({ 'a/1.png': 'same' }, frameMs));
  for (const film of ['first', 'second']) publish(folder, { 'film.mp4': film }, { isUsersChoice: true });
  expect([namesIn(folder), textOf(folder, 'film.mp4'), printed]).toEqual([
    ['a/1.png', 'film.mp4', 'index.html', 'report.json'],
    'second',
    [],
  ]);
  expectWholeIndex(folder);
});

test('a shorter clip’s frames are not mixed with the last one’s, and the user’s stay', () => {
  const folder = scratch({ '9.png': 'mine' });
  publish(folder, ['1.png', '2.png'], FRAMES);
  publish(folder, ['1.png'], FRAMES);
  expect(namesIn(folder)).toEqual(['1.png', '9.png', 'earlier/1/1.png', 'earlier/1/2.png']);
});

test('no sequence of runs loses a picture, even if they overlap', () => {
  const pictures = fc.dictionary(
    fc.constantFrom('a/1.png', 'a/2.png', 'b/1.png', '1.png', '2.png'),
    fc.constantFrom('x', 'y', 'z'),
    { minKeys: 1 },
  );
  const runs = fc.array(fc.record({ pictures, hasReport: fc.boolean(), isLate: fc.boolean() }), {
    maxLength: 6,
  });
  const property = fc.property(runs, (all) => {
    const folder = scratch();
    publish(folder, run({ 'c/1.png': 'first' }));
    const made = [];
    const late = all.flatMap(({ pictures, hasReport, isLate }) => {
      const files = Object.fromEntries(Object.entries(pictures).map(([name, mark]) => [name, name + mark]));
      made.push(...Object.values(files));
      // A page's own pictures are never part of another command's series.
      const isPageless = !hasReport && Object.keys(files).every((name) => !name.includes('/'));
      const prefixed = Object.fromEntries(
        Object.entries(files).map(([name, content]) => [`v${name}`, content]),
      );
      const out = isPageless ? stage(folder, files, FRAMES) : stage(folder, run(prefixed));
      return isLate ? out : (out.publish(), []);
    });
    for (const out of late) out.publish();
    expect(namesIn(folder).map((name) => textOf(folder, name))).toEqual(expect.arrayContaining(made));
    expectWholeIndex(folder);
  });
  fc.assert(property, { seed: 38, numRuns: 60 });
});

test('a run waits while another holds the folder, but not for one that was killed', () => {
  const folder = scratch();
  const lock = join(folder, '.planet-depth.lock');
  mkdirSync(lock);
  const halfSecondFromStale = new Date(Date.now() - 59.5e3);
  utimesSync(lock, halfSecondFromStale, halfSecondFromStale);
  publish(folder, ['1.png']);
  expect(Date.now() - halfSecondFromStale).toBeGreaterThanOrEqual(60e3);
  expect(readdirSync(folder).sort()).toEqual(['.planet-depth.json', '1.png']);
});

test('nothing outside the folder is touched, whatever its record says', () => {
  const hashOf = (text) => [createHash('sha256').update(text).digest('hex')];
  const report = JSON.stringify({ image: '../mine.png' });
  const files = { '../mine.png': hashOf('mine'), 'report.json': hashOf(report) };
  const outer = scratch({
    'mine.png': 'mine',
    'out/report.json': report,
    'out/.planet-depth.json': JSON.stringify({ version: 1, files }),
  });
  publish(join(outer, 'out'), run({ '1.png': 'new' }), { series: /\.png$/ });
  expect(namesIn(outer).filter((name) => name.includes('mine'))).toEqual(['mine.png']);
});

test.each(['capture', '6455f58', 'f0f5405/capture', 'f0f5405/doctor', '6f652d2/doctor'])(
  'the released folder %s is kept whole',
  (sample) => {
    const folder = copyOf(sample);
    const before = contentsOf(folder);
    delete before['.planet-depth.json'];
    publish(folder, run({ 'model/fitted.png': 'new', 'before.png': 'new' }));
    expect(contentsOf(join(folder, 'earlier/1'))).toEqual(before);
    expectWholeIndex(folder);
  },
);

test.each([
  ['EACCES', /no permission/],
  ['EROFS', /read-only/],
  ['ENOSPC', /disk is full/],
])('%s is found before any work, and named', (code, message) => {
  const folder = scratch();
  failOnce(mkdtempSync, code);
  expect(() => new OutputFolder(join(folder, 'out'), ['a.png'])).toThrow(message);
});

test('a disk that fills up is named at the end, and the earlier files stay', () => {
  const folder = scratch();
  publish(folder, ['1.png', '2.png', '3.png']);
  const before = contentsOf(folder);
  const out = new OutputFolder(folder, ['1.png', '2.png'], FRAMES);
  out.write('1.png', 'new');
  failOnce(writeFileSync, 'ENOSPC');
  out.write('2.png', 'new');
  expect(() => out.publish()).toThrow(/could not be written.*the disk is full/);
  expect(contentsOf(folder)).toEqual(before);
});

test.each([0, 1, 2])('a clip is kept, with the one before it, if rename %i fails', (succeeding) => {
  const folder = scratch();
  publish(folder, { 'tour.mp4': 'old' });
  const out = stage(folder, { 'tour.mp4': 'new' });
  for (let i = 0; i < succeeding; i++) renameSync.mockImplementationOnce(renameSync.getMockImplementation());
  failOnce(renameSync, 'EBUSY');
  let message;
  try {
    out.publish();
  } catch (error) {
    ({ message } = error);
  }
  out.discard();
  expect(textOf(/another program has a file open.* is kept in (.*)/.exec(message)[1])).toBe('new');
  expect(namesIn(folder).map((name) => textOf(folder, name))).toContain('old');
  expect(() => publish(folder, ['tour.mp4'])).not.toThrow();
});
