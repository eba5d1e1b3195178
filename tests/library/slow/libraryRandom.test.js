import { STRATEGY_PATHS } from '../../../src/library/strategies/index.ts';
import { testRandomScenes } from '../../support/randomScenes.js';

const BATCH = 50;
/** Nothing in these scenes shares a plane, so the switch must change nothing. Each strategy has it on for one scene in three. */
const settingsFor = (seed) =>
  STRATEGY_PATHS.map((spec, i) => ({ spec, coplanar: (seed + i) % 3 === 0 ? 'last' : 'off' }));
const batchFrom = (first) => [
  `seeds ${first} to ${first + BATCH - 1}, under every strategy`,
  Array.from({ length: BATCH }, (_, i) => ({ seed: first + i, settings: settingsFor(first + i) })),
];

testRandomScenes(Object.fromEntries([0, 50, 100, 150].map(batchFrom)));
