import { formatDistance } from '../../../common/units.js';
import type { Note } from './Note.js';

/* glTF is in metres, and a model is always taken at its word. Some exporters forget that, so an odd size gets a note. */

/** The radii of most models, in metres: from a ring to a town. */
const USUAL_RADIUS = { min: 0.02, max: 2500 };
/** That of a house. */
const TYPICAL_RADIUS = 12;
const UNITS = [
  { symbol: 'mm', name: 'millimetres', metres: 1e-3 },
  { symbol: 'cm', name: 'centimetres', metres: 1e-2 },
  { symbol: 'km', name: 'kilometres', metres: 1e3 },
];

export const isOddSize = (radius: number) => radius < USUAL_RADIUS.min || radius > USUAL_RADIUS.max;

/** For a model that is shown in metres: none, or a note that names the unit in which its size would be most usual. */
export function oddSizeNote(radius: number): Note[] {
  const oddness = (metres: number) => Math.abs(Math.log((radius * metres) / TYPICAL_RADIUS));
  const [unit] = UNITS.toSorted((a, b) => oddness(a.metres) - oddness(b.metres));
  if (!isOddSize(radius) || isOddSize(radius * unit.metres)) return [];
  const [given, suggested] = [1, unit.metres].map((metres) => formatDistance(2 * radius * metres));
  return [
    {
      topic: 'unit',
      text: `It is ${given} across, and is shown at that size. If it was made in ${unit.name}, it is ${suggested} across.`,
      remedy: { aim: 'show it so', flag: `--unit ${unit.symbol}`, control: 'choose the Unit' },
      unit,
    },
  ];
}

/**
 * The unit that a stored link means, if it names none. Up to 8c21f1a a model of an odd size was scaled by this power of
 * ten, and the link's camera is placed for that. Links made since name such a model's unit.
 */
export function unitOfStoredLink(radius: number): string {
  const metres = Number(`1e${Math.round(Math.log10(TYPICAL_RADIUS / radius))}`);
  return UNITS.find((unit) => unit.metres === metres)?.symbol ?? `${metres}m`;
}
