import { parseSpec, type Range } from '../../../library/lean.js';
import { integerCodes, toyFloatCodes } from './codes.js';
import { Ticks } from './Ticks.js';

export const TOY_BITS = 5;
const INTEGER = integerCodes(TOY_BITS);
const FLOAT = toyFloatCodes(3, TOY_BITS - 3);

/** These spend whole exponents of a float, and the toy has only eight. So they are shown in an integer buffer. */
const TOY_SPECS: Record<string, string | undefined> = {
  fitted: 'fitted:d24',
  'multi-frustum': 'multi-frustum:d24:ratio=3',
};

/** A strategy's own curve, in a buffer of a few bits. Its options are for a planet's range, and are left out. */
export function toyTicks(text: string, planes: Range, subject: number): Ticks {
  const { strategy, format } = parseSpec(text);
  const spec = parseSpec(TOY_SPECS[strategy.name] ?? `${strategy.name}:${format}`);
  const curve = strategy.curveAround?.(spec, subject, planes) ?? strategy.curve(spec, planes);
  return new Ticks(curve, spec.format === 'd32f' ? FLOAT : INTEGER);
}
