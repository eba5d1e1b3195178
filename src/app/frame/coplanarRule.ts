/* A module of its own, so that the bundler can split the rule off from the rest of the library. */
export { coplanarRule } from '../../library/lean.js';
