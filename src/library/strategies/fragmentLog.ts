import type { Strategy } from '../Strategy.js';
import { beginLogarithm, logarithm, logInFragment } from './logarithm.js';

/*
 * EXT_conservative_depth would not win early-Z back. The logarithm would have to stay behind a depth that the
 * rasteriser can interpolate, and for a large triangle that bound is too loose to reject much. Of the drivers that
 * we test, only SwiftShader has the extension, and it has no early-Z to keep.
 */

/**
 * gl_FragDepth = log curve of the interpolated view distance.
 *
 * Right at every pixel, and the best that an integer buffer can do for its bits. The depth is not
 * known until the fragment shader has run, so hidden pixels can no longer be skipped.
 */
export const fragmentLog: Strategy<'fragment-log'> = {
  ...logarithm,
  name: 'fragment-log',
  summary: 'A logarithm at every pixel. Even precision in any format, without early-Z.',
  costs: () => ['early-Z (writes gl_FragDepth)'],
  technique: (spec) => ({
    path: 'log per pixel',
    perPixel: logInFragment,
    begin: ({ encoding }) => beginLogarithm(spec, encoding),
  }),
};
