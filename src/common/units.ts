import { InputError } from './InputError.js';

const UNITS: [metres: number, names: string][] = [
  [1e-9, 'nm nanometre nanometres nanometer nanometers'],
  [1e-6, 'um µm μm micron microns'],
  [1e-3, 'mm millimetre millimetres millimeter millimeters'],
  [1e-2, 'cm centimetre centimetres centimeter centimeters'],
  [1, 'm metre metres meter meters'],
  [1e3, 'km kilometre kilometres kilometer kilometers'],
  [0.0254, 'in inch inches " ″'],
  [0.3048, "ft foot feet ' ′"],
  [0.9144, 'yd yard yards'],
  [1609.344, 'mi mile miles'],
];
const UNIT_CHOICES = `Choose from: ${UNITS.map(([, names]) => names.split(' ')[0]).join(', ')}`;
const metresPer = (unit: string) =>
  UNITS.find(([, names]) => names.split(' ').includes(unit.toLowerCase()))?.[0];
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A plain finite number. Unlike `Number`, it refuses blanks, hexadecimal and `Infinity`. */
export function parseNumber(text: string, what: string): number {
  const plain = text.trim().replace('−', '-');
  if (!DECIMAL.test(plain) || !Number.isFinite(Number(plain))) {
    throw new InputError(`${what} "${text}" is not a number. Write it like 12, 0.5 or 1e-5.`);
  }
  return Number(plain);
}

/** Removes digit grouping and decimal commas, unless the text could mean two numbers. */
function withoutGrouping(digits: string, fail: (why: string) => never): string {
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)) {
    fail(`could mean ${digits.replace(',', '')} or ${digits.replace(',', '.')}. Write one of those.`);
  }
  if (/^[+-]?[1-9]\d{0,2}([,\s_'’])\d{3}(\1\d{3})*(\.\d*)?$/.test(digits)) {
    return digits.replace(/[,\s_'’]/g, '');
  }
  return digits.replace(',', '.');
}

/** Whether it is just what `formatDistance` prints, such as `100,000 km`. The comma then groups digits. */
const isAsPrinted = (digits: string, unit: string) =>
  formatDistance(1e3 * Number(digits.replace(',', ''))) === `${digits} km` && unit.toLowerCase() === 'km';

/** Metres from a distance as people type it: `205km`, `1e8`, `2.54 cm`, `1in`, `100 000 km`. */
export function parseDistance(text: string, what = 'Distance'): number {
  const fail = (why: string): never => {
    throw new InputError(`${what} "${text}" ${why}`);
  };
  const [, digits = '', unit = ''] = /^(.*\d\.?)\s*(\D*)$/.exec(text.trim().replace('−', '-')) ?? [];
  if (unit === 'Mm') fail('could be megametres or millimetres. Write km or mm.');
  const plain = isAsPrinted(digits, unit) ? digits.replace(',', '') : withoutGrouping(digits, fail);
  if (!DECIMAL.test(plain)) fail('is not a distance. Write it like 205km, 1e8, 2.54 cm or 1in.');
  const scale = metresPer(unit || 'm') ?? fail(`has an unknown unit. ${UNIT_CHOICES}.`);
  // Rounding makes 2.54 cm and 1 in the same float64; bare metres are kept to the last bit.
  const metres = scale === 1 ? Number(plain) : Number((Number(plain) * scale).toPrecision(15));
  return Number.isFinite(metres) ? metres : fail('is too large.');
}

/** Metres from the name of a unit, such as `ft`, or from the length of one, such as `10cm`. */
export function parseUnit(text: string, what: string): number {
  if (/\d/.test(text)) return parseDistance(text, what);
  if (metresPer(text.trim()) !== undefined) return parseDistance(`1${text.trim()}`, what);
  throw new InputError(`Unknown ${what} "${text}". ${UNIT_CHOICES}, or give a length such as 10cm.`);
}

/** Three significant digits in the unit that suits, such as `2.81 cm`. */
export const formatDistance = (metres: number) => formatTo(3, metres);

/** A number with more digits than these was worked out, and not typed. */
const MAX_TYPED_DIGITS = 10;

/** For a distance that the user may have set, which must read as it was given: `12,345 km`, and not `12,300 km`. */
export function formatSetting(metres: number): string {
  const wasTyped = Number(metres.toPrecision(MAX_TYPED_DIGITS)) === metres;
  return wasTyped ? formatTo(MAX_TYPED_DIGITS, metres) : formatDistance(metres);
}

function formatTo(digits: number, metres: number): string {
  if (!Number.isFinite(metres)) return metres === Infinity ? '∞' : '–';
  const size = Math.abs(Number(metres.toPrecision(digits)));
  if (size !== 0 && size < 1e-9) return `${metres.toExponential(1)} m`;
  const units = [
    [1e3, 'km'],
    [1, 'm'],
    [1e-2, 'cm'],
    [1e-3, 'mm'],
    [1e-6, 'µm'],
    [1e-9, 'nm'],
  ] as const;
  const [scale, unit] = units.find(([least]) => size >= least) ?? units[1];
  return `${(metres / scale).toLocaleString('en-US', { maximumSignificantDigits: digits })} ${unit}`;
}

/** A share as a percentage with two significant digits, or more when it is large. */
export function formatShare(share: number): string {
  const percent = 100 * share;
  return `${percent === 0 ? 0 : percent >= 1 ? percent.toFixed(1) : Number(percent.toPrecision(2))}%`;
}
