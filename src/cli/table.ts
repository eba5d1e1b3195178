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
