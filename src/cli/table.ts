import { formatDistance } from '../common/units.js';

/** Plain text in aligned columns, the first row being the heading. */
export function table(rows: readonly string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export const orElse = (metres: number | null, otherwise: string) =>
  metres === null ? otherwise : formatDistance(metres);

export const printJson = (value: unknown) => console.log(JSON.stringify(value, null, 2));

const LONGEST_NAME = 60;

/** A name from a file or a page, for a terminal: short, and with nothing in it that the terminal would obey. */
export function printable(name: string, longest = LONGEST_NAME): string {
  const letters = [...name.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, '\ufffd')];
  return letters.slice(0, longest).join('') + (letters.length > longest ? '…' : '');
}
