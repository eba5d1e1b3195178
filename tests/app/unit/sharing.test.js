import { expect, test } from 'vitest';
import { readPageOptions } from '../../../src/app/page/pageOptions.ts';
import { pictureName } from '../../../src/app/page/ui/pictureName.ts';
import { readLinkStrictly } from '../../../src/app/state/link.ts';

test('a bad option of the page is named, and the other is kept', () => {
  expect(readPageOptions('?embed=yes&tour=TRUE')).toEqual({
    options: { embed: false, tour: true },
    faults: [expect.stringContaining('embed "yes"')],
  });
});

test.each([
  ['view=low-orbit', 'low-orbit-reversed-float'],
  ['view=low-orbit&camera=44.4,8.8,2000,90,-30&strategy=standard:d16', '2km-standard_d16'],
  ['view=street&camera=0,0,1e8,0,-90&overlay=errors', '100000km-reversed-float-errors'],
  ['view=skyline&strategy=standard&strategy=fitted&layout=wipe', 'skyline-standard-vs-fitted'],
  ['view=skyline&strategy=standard&strategy=fitted&strategy=w-buffer', 'skyline-grid'],
  ['view=model&model=mon modèle <b>:*.glb', 'mon-modèle-b-reversed-float'],
  [`view=model&model=${'塔'.repeat(200)}.glb`, `${'塔'.repeat(30)}-reversed-float`],
  ['tiles=https://example.org/genoa/tileset.json?key=secret', 'genoa-reversed-float'],
])('a picture is named for what it shows: %#', (link, name) => {
  expect(pictureName(readLinkStrictly(link))).toBe(`planet-depth-${name}`);
});
