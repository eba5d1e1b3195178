import { THROUGH_CLIP_SPACE } from '../precision/formats.js';
import type { Extent, Strategy } from '../Strategy.js';
import { beginLogarithm, logarithm, logInFragment, logInVertex } from './logarithm.js';

/**
 * An object is near when it starts within this many of its own depths from the near plane.
 * Beyond that a vertex logarithm sags by at most (1/8)² / 8, or 0.2% of the distance.
 */
const NEAR_IN_DEPTHS = 8;

const isDistant = ({ near, far, isReliable }: Extent, plane: number) =>
  isReliable && near - plane > NEAR_IN_DEPTHS * (far - near);

/**
 * Kemen's compromise: the fragment logarithm for objects near or through the near plane, and the
 * vertex logarithm, with early-Z, for the rest. Nothing pops, but thin layers on large distant
 * triangles can still mis-sort.
 */
export const hybridLog: Strategy<'hybrid-log'> = {
  ...logarithm,
  name: 'hybrid-log',
  summary: 'Fragment log for near objects, vertex log for the rest.',
  rounding: THROUGH_CLIP_SPACE,
  costs: () => ['early-Z on near objects', 'needs fine tessellation on distant ones'],
  technique: (spec) => ({
    path: 'log per pixel when near',
    bendsPlanes: true,
    perPixel: logInFragment,
    patches: [logInVertex, logInFragment],
    begin(frame) {
      beginLogarithm(spec, frame.encoding);
      // gl_FragDepth gives a pixel's samples one depth, which would cut through a thin layer drawn without it.
      frame.allPerPixel ||=
        frame.isMultisampled && !frame.extents.every((each) => isDistant(each, frame.encoding.near));
    },
    describe: (draws, { near }, object) =>
      draws.add(isDistant(object.extent(), near) ? logInVertex : logInFragment),
  }),
};
