import { choose, InputError } from '../../common/InputError.js';

export const COPLANAR_MODES = ['off', 'last'] as const;
/** With `last`, of surfaces in one plane the later shows, and lines show on their faces. */
export type Coplanar = (typeof COPLANAR_MODES)[number];

export function parseCoplanar(value: unknown): Coplanar {
  if (typeof value !== 'string') throw new InputError(`coplanar is "off" or "last", not ${String(value)}.`);
  return choose('coplanar', value, COPLANAR_MODES);
}
