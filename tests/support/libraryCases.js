import { createHash } from 'node:crypto';
import { beforeAll, describe, expect, test } from 'vitest';
import { STRATEGY_PATHS } from '../../src/library/strategies/index.ts';
import { PIXEL_DRIVERS, useBrowser } from './browser.js';

export const SPECS = [...STRATEGY_PATHS, 'reversed-float:infinite=true'];
/** Of 16,384. Where two surfaces meet, another depth curve may settle a pixel the other way. */
export const STRAY_PIXELS = 4;
/** The vertex logarithm sags between vertices, which these cases would show. */
const BENT_BY_VERTEX_LOG = /the same ball again|a z beyond the far plane/;

/**
 * One of each way through the GPU, and one of the others: every spec for every case takes too long to compile.
 * The case's name chooses that one, so adding or moving a case changes nothing for the rest.
 */
export function specsFor(name) {
  const always = ['reversed-float', 'fragment-log', 'fitted'];
  const others = SPECS.filter(
    (spec) => !always.includes(spec) && !(spec === 'vertex-log' && BENT_BY_VERTEX_LOG.test(name)),
  );
  const hash = createHash('sha256').update(name).digest().readUInt32BE();
  return [...always, others[hash % others.length]];
}

/** Checks what `compare`, on library.html, says of a case. */
export function expectAsStock(name, { differences, afterwards, warnings, glError, colours }) {
  expect(colours).toBeGreaterThan(2);
  expect(Object.entries(differences).filter(([, pixels]) => pixels > STRAY_PIXELS)).toEqual([]);
  expect({ afterwards, glError }).toEqual({ afterwards: 0, glError: 0 });
  expect(warnings).toEqual(
    name.startsWith('MSAA') ? [expect.stringMatching(/antialiasing.*clip-control/)] : [],
  );
}

/** A test of each of these cases, on each driver. */
export function testAsStock(names) {
  describe.each(PIXEL_DRIVERS)(
    'on %s, the same picture as stock three.js, under the strategies',
    (driver) => {
      const session = useBrowser(driver);
      let page;
      beforeAll(async () => void (page = await session.open('pages:library.html')));

      test.each(names)('%s', async (name) => {
        expectAsStock(name, await page.evaluate((...args) => window.compare(...args), name, specsFor(name)));
        expect(page.problems.splice(0)).toEqual([]);
      });
    },
  );
}
