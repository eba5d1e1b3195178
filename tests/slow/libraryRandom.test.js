import { STRATEGY_PATHS } from '../../src/depth/strategies/index.ts';
import { testRandomScenes } from '../support/randomScenes.js';

const BATCH = 50;
const batchFrom = (first) => [
  `seeds ${first} to ${first + BATCH - 1}, under every strategy`,
  Array.from({ length: BATCH }, (_, i) => ({ seed: first + i, specs: STRATEGY_PATHS })),
];

testRandomScenes(Object.fromEntries([0, 50, 100, 150].map(batchFrom)));
