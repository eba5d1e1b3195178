import { STRATEGY_PATHS } from '../../src/depth/strategies/index.ts';
import { testRandomScenes } from '../support/randomScenes.js';

/** A software driver compiles anew for each mix of shader and state, so here the strategies take the scenes by turns. */
const trials = Array.from({ length: 4 * STRATEGY_PATHS.length }, (_, seed) => ({
  seed,
  specs: [STRATEGY_PATHS[seed % STRATEGY_PATHS.length]],
}));

testRandomScenes({ 'four under each strategy': trials });
