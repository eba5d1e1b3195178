import { formatGap, formatPair, type Fight } from '../truth/Fight.js';
import { formatDistance } from '../precision/units.js';
import { formatShare } from '../truth/Score.js';
import { printable } from './table.js';

export const FIGHT_HEADINGS = ['fight', 'gap', 'distance', 'cause', 'share'];

/** The cells of a fight's row, in the terminal and in a report. */
export const fightRow = (fight: Fight) => [
  formatPair({ ...fight, objects: [printable(fight.objects[0]), printable(fight.objects[1])] }),
  formatGap(fight),
  formatDistance(fight.distance),
  fight.cause,
  formatShare(fight.share),
];
