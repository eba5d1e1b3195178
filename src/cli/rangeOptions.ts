import { defaultState, FIELDS, parseDistanceIn } from '../app/state.js';
import { checkRange, type Range } from '../precision/curves.js';

export interface RangeOptions {
  readonly near?: string;
  readonly far?: string;
}

export function readRange({ near, far }: RangeOptions): Range {
  const state = defaultState();
  const range = {
    near: near === undefined ? state.near : FIELDS.near(near, state),
    far: far === undefined ? state.far : FIELDS.far(far, state),
  };
  checkRange(range);
  return range;
}

export const readDistance = (text: string) => parseDistanceIn('--at', text, 1e-9, 1e30);
