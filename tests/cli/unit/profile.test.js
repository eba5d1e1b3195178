import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { Profile } from '../../../src/cli/Profile.ts';
import { checkSandbox } from '../../../src/cli/sandbox.ts';
import { scratch } from '../../support/cli.js';

afterEach(() => vi.unstubAllEnvs());

function useAs(names, folder) {
  for (const name of names) vi.stubEnv(name, folder);
  return folder;
}
const asTemporary = (folder) => useAs(['TMPDIR', 'TEMP', 'TMP'], folder);

test('a new profile removes those of dead runs, and no other', () => {
  const { pid: dead } = spawnSync(process.execPath, ['-v']);
  const owned = (pid, host = hostname()) => JSON.stringify({ host, pid });
  const folder = asTemporary(
    scratch({
      'planet-depth-profile-dead/planet-depth-owner.json': owned(dead),
      'planet-depth-profile-dead/Default/Cookies é': 'login',
      'planet-depth-profile-living/planet-depth-owner.json': owned(process.pid),
      'planet-depth-profile-elsewhere/planet-depth-owner.json': owned(dead, 'another machine'),
      'planet-depth-profile-old/Cookies': 'login',
      'planet-depth-profile-new/Cookies': 'login',
      'mine/planet-depth-owner.json': owned(dead),
    }),
  );
  utimesSync(join(folder, 'planet-depth-profile-old'), 0, 0);
  new Profile(process.execPath).remove();
  expect(
    readdirSync(folder)
      .map((name) => name.split('-').at(-1))
      .sort(),
  ).toEqual(['elsewhere', 'living', 'mine', 'new']);
});

test('a snap gets its profile where both it and we can see it', () => {
  const home = useAs(
    ['HOME', 'USERPROFILE'],
    scratch({ 'chromium-browser': '#!/bin/sh\n\nexec /snap/bin/chromium "$@"\n' }),
  );
  const profile = new Profile(join(home, 'chromium-browser'));
  expect(dirname(profile.folder)).toBe(join(home, 'snap', 'chromium', 'common'));
  profile.remove();
  expect(existsSync(profile.folder)).toBe(false);
});

test('a browser that is denied its sandbox has the cause and the cure named', () => {
  const printing = (line) => {
    const script = join(scratch({ 'browser.cjs': `console.error(${JSON.stringify(line)})` }), 'browser.cjs');
    return () => checkSandbox({ path: process.execPath }, [script]);
  };
  expect(printing('[FATAL:zygote_host_impl_linux.cc] No usable sandbox!')).toThrow(
    /AppArmor.*snap install chromium/,
  );
  expect(printing('Segmentation fault')).not.toThrow();
});
