import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { OutputFolder } from '../../src/cli/output/OutputFolder.ts';
import { cli, contentsOf, scratch } from '../support/cli.js';
import { copyOf } from '../support/released.js';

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

const PICTURES = { replaces: /\.png$/ };
const namesIn = (folder) =>
  Object.keys(contentsOf(folder))
    .filter((name) => name !== '.planet-depth.json')
    .sort();

function stage(folder, names, options) {
  const out = new OutputFolder(folder, names, options);
  for (const name of names) out.write(name, name);
  return out;
}
const publish = (...args) => stage(...args).publish();

/** Leaves files waiting, as a process that has been killed would. */
function abandon(folder, names) {
  const { pid } = spawnSync(process.execPath, ['-v']);
  const spy = vi.spyOn(process, 'pid', 'get').mockReturnValue(pid);
  const { stagingFolder } = stage(folder, names);
  spy.mockRestore();
  return stagingFolder;
}

test('a header can be filled in last, and the file replaced by a later run', () => {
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

test('an earlier run’s pictures go, but not the user’s, a changed one, or another command’s file', () => {
  const folder = scratch({ 'b/mine.png': 'mine' });
  publish(folder, ['a/1.png', 'b/1.png', 'c/1.png', 'd/1.png', 'tour.mp4']);
  writeFileSync(join(folder, 'c/1.png'), 'retouched');
  publish(folder, ['d/1.png'], PICTURES);
  expect(namesIn(folder)).toEqual(['b/mine.png', 'c/1.png', 'd/1.png', 'tour.mp4']);
  expect(readdirSync(folder)).not.toContain('a');
});

test('one folder can be published twice, with fewer files', () => {
  const folder = scratch();
  const out = stage(folder, ['1.png', '2.png'], PICTURES);
  out.publish();
  out.write('1.png', 'again');
  out.publish();
  expect(namesIn(folder)).toEqual(['1.png']);
});

test('nothing outside the folder is removed, whatever its record says', () => {
  const hash = createHash('sha256').update('mine').digest('hex');
  const outer = scratch({
    'mine.png': 'mine',
    'out/.planet-depth.json': JSON.stringify({ version: 1, files: { '../mine.png': [hash] } }),
  });
  const folder = join(outer, 'out');
  publish(folder, ['moved/1.png']);
  renameSync(join(folder, 'moved'), join(outer, 'moved'));
  symlinkSync(join(outer, 'moved'), join(folder, 'moved'), 'junction');
  publish(folder, ['1.png'], PICTURES);
  expect([readdirSync(outer).sort(), readdirSync(join(outer, 'moved'))]).toEqual([
    ['mine.png', 'moved', 'out'],
    ['1.png'],
  ]);
});

test('what a killed run left waiting goes, unless it was changed; a living run’s stays', () => {
  const folder = scratch({ 'unfinished-novel/1.png': 'mine' });
  abandon(folder, ['a/1.png', 'report.json']);
  const touched = abandon(folder, ['1.png', '2.png']);
  writeFileSync(join(touched, '2.png'), 'retouched');
  const living = stage(folder, ['later.png']);
  publish(folder, ['now.png']);
  living.publish();
  expect(readdirSync(touched)).toEqual(['2.png']);
  expect(readdirSync(folder).filter((name) => name.startsWith('unfinished-'))).toHaveLength(2);
  expect(namesIn(folder)).toEqual(expect.arrayContaining(['later.png', 'now.png', 'unfinished-novel/1.png']));
  // Neither run has dropped the other's file from the record.
  expect(() => publish(folder, ['now.png', 'later.png'])).not.toThrow();
});

test.each([
  ['f0f5405/capture', ['doctor', 'http://127.0.0.1:1'], /holds a report of capture/],
  ['f0f5405/doctor', ['capture'], /holds a report of doctor/],
])('the report in %s is not replaced by the other command’s', async (sample, args, message) => {
  const out = copyOf(sample);
  const before = contentsOf(out);
  expect(await cli(...args, '--out', out)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  expect(contentsOf(out)).toEqual(before);
});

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
  const out = new OutputFolder(folder, ['1.png', '2.png'], PICTURES);
  out.write('1.png', 'new');
  failOnce(writeFileSync, 'ENOSPC');
  out.write('2.png', 'new');
  expect(() => out.publish()).toThrow(/could not be written.*the disk is full/);
  expect(contentsOf(folder)).toEqual(before);
});

test('finished files that cannot be moved into place are kept', () => {
  const out = stage(scratch(), ['1.png']);
  failOnce(renameSync, 'EBUSY');
  expect(() => out.publish()).toThrow(/another program has a file open/);
  expect(namesIn(out.stagingFolder)).toContain('1.png');
});
