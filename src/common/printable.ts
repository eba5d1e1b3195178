const LONGEST_NAME = 60;

/** A name from a file or a page, for a terminal: short, and with nothing in it that the terminal would obey. */
export function printable(name: string, longest = LONGEST_NAME): string {
  const letters = [...name.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, '\ufffd')];
  return letters.slice(0, longest).join('') + (letters.length > longest ? '…' : '');
}
