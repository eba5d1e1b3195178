import { STRATEGY_PATHS } from '../../../src/library/strategies/index.ts';
import { testRandomScenes } from '../../support/randomScenes.js';

/** A software driver compiles anew for each mix of shader and state, so here the strategies take the scenes by turns. */
const trials = Array.from({ length: 4 * STRATEGY_PATHS.length }, (_, seed) => ({
  seed,
  settings: [
    {
      spec: STRATEGY_PATHS[seed % STRATEGY_PATHS.length],
      // Nothing in these scenes shares a plane, so the switch must change nothing.
      coplanar: Math.floor(seed / STRATEGY_PATHS.length) % 2 ? 'last' : 'off',
    },
  ],
}));

testRandomScenes({ 'four under each strategy, two of them with the coplanar switch on': trials });
