import { adviceOn, factsOf, FIGHT_FACTS } from '../app/truth/describeFights.js';
import { formatPair, type Fight } from '../app/truth/Fight.js';
import type { Result } from './report.js';
import { printable } from '../common/printable.js';

export const FIGHT_HEADINGS = ['fight', ...FIGHT_FACTS];

/** The cells of a fight's row, in the terminal and in a report. */
export const fightRow = (fight: Fight) => [
  formatPair({ objects: [printable(fight.objects[0]), printable(fight.objects[1])] }),
  ...factsOf(fight),
];

/** What `--coplanar` has to do with some results' fights, in no line or more. */
export function coplanarAdvice(results: readonly Result[]): string[] {
  const lines = results.flatMap(({ fights, url }) => {
    const isOn = new URLSearchParams(url).get('coplanar') === 'last';
    const advice = adviceOn(fights, isOn ? 'last' : 'off');
    const remedy = isOn ? 'To turn it off, leave out' : 'To have the later one show, pass';
    return advice ? `${advice} ${remedy} --coplanar last.` : [];
  });
  return [...new Set(lines)];
}
