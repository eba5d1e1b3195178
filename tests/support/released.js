/* Each sample in tests/fixtures/released was written by the commit that names its folder, and `capture` by 2cadd19. None may be made again. */
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratch } from './cli.js';

export const RELEASED = 'tests/fixtures/released';

/** A copy of a sample folder, for a command to write into. */
export function copyOf(sample) {
  const copy = scratch();
  cpSync(join(RELEASED, sample), copy, { recursive: true });
  return copy;
}

/** Matches whatever has the same fields, of the same types. */
export function shapeOf(value) {
  if (typeof value !== 'object') return expect.any(value.constructor);
  if (Array.isArray(value)) return value.map(shapeOf);
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, shapeOf(field)]));
}
