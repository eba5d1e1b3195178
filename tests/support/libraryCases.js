import { expect } from 'vitest';
import { STRATEGY_PATHS } from '../../src/depth/strategies/index.ts';
import { CASES } from '../browser/pages/cases.js';

export const SPECS = [...STRATEGY_PATHS, 'reversed-float:infinite=true'];
/** Of 16,384. Where two surfaces meet, another depth curve may settle a pixel the other way. */
export const STRAY_PIXELS = 4;
/** The vertex logarithm sags between vertices, which these cases would show. */
const BENT_BY_VERTEX_LOG = /the same ball again|a z beyond the far plane/;

/** One of each way through the GPU, and the others by turns: every spec for every case takes too long to compile. */
export function specsFor(name) {
  const always = ['reversed-float', 'fragment-log', 'fitted'];
  const others = SPECS.filter(
    (spec) => !always.includes(spec) && !(spec === 'vertex-log' && BENT_BY_VERTEX_LOG.test(name)),
  );
  return [...always, others[Object.keys(CASES).indexOf(name) % others.length]];
}

/** Checks what `compare`, on library.html, says of a case. */
export function expectAsStock(name, { differences, afterwards, warnings, glError, colours }) {
  expect(colours).toBeGreaterThan(2);
  expect(Object.entries(differences).filter(([, pixels]) => pixels > STRAY_PIXELS)).toEqual([]);
  expect({ afterwards, glError }).toEqual({ afterwards: 0, glError: 0 });
  expect(warnings).toEqual(name.startsWith('MSAA') ? [expect.stringMatching(/MSAA.*fitted/)] : []);
}
