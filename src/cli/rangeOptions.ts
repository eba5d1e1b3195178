import { defaultState, FIELDS, parseDistanceIn, rangeAt } from '../app/state/state.js';
import type { Range } from '../library/lean.js';
import { checkRange } from '../library/tools.js';

export interface RangeOptions {
  readonly near?: string;
  readonly far?: string;
}

export const isAuto = ({ near }: RangeOptions) =>
  near !== undefined && FIELDS.near(near, defaultState()) === 'auto';

/** With `--near auto`, the camera is taken to look straight down from `distance`. */
export function readRange({ near, far }: RangeOptions, distance = 0): Range {
  const state = defaultState();
  const planes = {
    near: near === undefined ? state.near : FIELDS.near(near, state),
    far: far === undefined ? state.far : FIELDS.far(far, state),
  };
  const range = rangeAt(planes, distance);
  checkRange(range);
  return range;
}

export const readDistance = (text: string) => parseDistanceIn('--at', text, 1e-9, 1e30);
