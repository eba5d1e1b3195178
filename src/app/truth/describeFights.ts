import type { Coplanar } from '../../library/lean.js';
import { formatDistance, formatShare } from '../../common/units.js';
import type { Fight } from './Fight.js';
import { MIN_GAP } from './types.js';

/* The words for a list of fights, on the page, in the terminal and in a report. */

/** The headings of `factsOf`. */
export const FIGHT_FACTS = ['gap', 'distance', 'cause', 'share', 'visible'];

export const factsOf = ({ gap, distance, cause, share, visible }: Fight) => [
  cause === 'coplanar' || gap < MIN_GAP * distance ? 'none' : formatDistance(gap),
  formatDistance(distance),
  cause,
  formatShare(share),
  visible ? 'yes' : 'no',
];

export const TOLERANCE_EXPLANATION =
  'The switch “later face wins” has a tolerance, which took a real gap for one plane. Without the switch, the nearer face shows.';

/** Why the switch should be turned the other way, or empty if it should not. */
export function adviceOn(fights: readonly Fight[], coplanar: Coplanar): string {
  const has = (cause: Fight['cause']) => fights.some((fight) => fight.cause === cause);
  if (coplanar === 'last') return has('tolerance') ? TOLERANCE_EXPLANATION : '';
  return has('coplanar') ? 'No depth buffer can order coplanar faces.' : '';
}
