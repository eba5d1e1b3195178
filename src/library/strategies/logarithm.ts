import glsl from '../../../shaders/library/strategies/logarithm.glsl?raw';
import { logCurve, type Range } from '../precision/curves.js';
import { InputError } from '../../common/InputError.js';
import type { Encoding } from '../Encoding.js';
import type { ShaderPatch, Spec, Strategy } from '../Strategy.js';
import { DECODERS } from './decoders.js';

export const logInVertex: ShaderPatch = { key: 'log-vertex', stage: 'vertex', glsl };
export const logInFragment: ShaderPatch = { key: 'log-fragment', stage: 'fragment', glsl };

/*
 * The published curves are all log(c·z + offset) / log(c·far + offset):
 *   ulrich   c = 1/near, offset = 0   the same relative step everywhere
 *   kemen    any c,      offset = 1   linear up to about 1/c
 *   ysaneya  any c and offset         offset moves the curve's zero, and with it the near clip
 *   outerra  c = 1,      offset = 1   log2(1 + w)
 */
const isUlrich = ({ options }: Spec) => (options.curve ?? 'ulrich') === 'ulrich';
const cOf = (spec: Spec, near: number) => (isUlrich(spec) ? 1 / near : Number(spec.options.c ?? 1));
const offsetOf = (spec: Spec) => (isUlrich(spec) ? 0 : Number(spec.options.offset ?? 1));

/** What the three log strategies have in common. */
export const logarithm = {
  defaultFormat: 'd24',
  decoder: DECODERS.logarithm,
  options: {
    curve: ['ulrich', 'kemen', 'ysaneya', 'outerra'],
    c: { min: 1e-9, max: 1e9 },
    offset: { min: 0, max: 1e6 },
  },
  optionLabels: { curve: 'Curve', c: 'Scale, c', offset: 'Offset' },
  check({ options: { curve, c, offset } }: Spec) {
    if (c !== undefined && curve !== 'kemen' && curve !== 'ysaneya') {
      throw new InputError(`c=${c} goes with curve=kemen or curve=ysaneya.`);
    }
    if (offset !== undefined && curve !== 'ysaneya') {
      throw new InputError(`offset=${offset} goes with curve=ysaneya.`);
    }
  },
  curve: (spec: Spec, range: Range) => logCurve(range, cOf(spec, range.near), offsetOf(spec)),
} satisfies Partial<Strategy>;

export function beginLogarithm(spec: Spec, encoding: Encoding): void {
  // A logarithm has no end, so an infinite far plane is put where its step is still 4e-6 of the distance.
  if (encoding.far === Infinity) encoding.setFar(1e30 * encoding.near);
  const c = cOf(spec, encoding.near);
  const offset = offsetOf(spec);
  const log2Top = Math.log2(c * encoding.far + offset);
  if (!(log2Top > 0)) logCurve(encoding, c, offset); // Throws, naming the values.
  encoding.near = Math.max(encoding.near, (1 - offset) / c);
  encoding.setParameters(c, offset, log2Top);
}
