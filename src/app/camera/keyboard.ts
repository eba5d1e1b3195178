/** AZERTY has these four in one another's places. Going by place there keeps the shape of W A S D and Q E. */
const SWAPPED_ON_AZERTY = /^[aqwz]{2}$/;

export const isTyping = ({ target }: Event) =>
  target instanceof Element && target.closest('input, select, textarea, dialog') !== null;

/**
 * The name of a key, in lower case, on any layout. A key that types a Latin letter is that letter, as the help says.
 * One that does not, as on a Russian or Greek keyboard, is the letter or digit that a US keyboard has in its place.
 */
export function keyOf({ key = '', code }: Pick<KeyboardEvent, 'key' | 'code'>): string {
  const typed = key.toLowerCase();
  const inPlace = /^(?:Key|Digit)(\w)$/.exec(code)?.[1].toLowerCase();
  if (!inPlace || typed === '?') return typed;
  const isLatin = /^[a-z]$/.test(typed);
  return isLatin && !SWAPPED_ON_AZERTY.test(typed + inPlace) ? typed : inPlace;
}
