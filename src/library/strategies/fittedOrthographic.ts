import { LinearPlan } from '../precision/LinearPlan.js';
import type { Extent, ShaderPatch, Technique } from '../Strategy.js';
import { PIECEWISE_LINEAR } from '../Encoding.js';
import { allSegments, oneSegment, segmentHolding } from './segments.js';

const inVertex: ShaderPatch = { ...oneSegment, key: 'linear-segment', isOrthographic: true };
const inFragment: ShaderPatch = {
  ...allSegments,
  key: 'piecewise-linear',
  glsl: `#define PD_LINEAR_SEGMENTS\n${allSegments.glsl}`,
  isOrthographic: true,
};

/** A segment of this many times the view's height steps by a four-thousandth of a pixel in a picture of a thousand rows. */
const SEGMENT_IN_HEIGHTS = 2;
/** Room around an object, as a share of the view's height. It keeps a flat one off the knots, where it would be clipped. */
const MARGIN = 1 / 64;

const plan = new LinearPlan();

/** One segment from near to far: stock depth, but through shaders that we can add to. */
export const patchedOrthographic: Technique = {
  path: 'linear',
  perPixel: inFragment,
  patches: [inVertex, inFragment],
  begin: ({ encoding }) => encoding.setDecoder(PIECEWISE_LINEAR),
  describe(draws, { curve }, object) {
    const segment = curve.segments === 1 ? 0 : segmentHolding(object.extent(), curve);
    if (segment === null) return void draws.add(inFragment);
    const near = curve.distance(segment);
    const { depthRange, clipZ } = draws.add(inVertex);
    depthRange.start = curve.depth(segment);
    depthRange.end = curve.depth(segment + 1);
    clipZ.eyeShift = near;
    clipZ.perBeyond = 2 / (curve.distance(segment + 1) - near);
    clipZ.constant = -1;
  },
};

/**
 * `fitted` for an orthographic camera. Stock depth spreads its steps evenly from near to far, however little of that
 * is used; here they go to what is in view. See LinearPlan. An object within one segment keeps early-Z.
 */
export const fittedOrthographic = (isFloat: boolean): Technique => ({
  ...patchedOrthographic,
  path: 'fitted segments',

  begin(frame) {
    const { encoding, extents } = frame;
    const { curve, projection } = encoding;
    const margin = MARGIN * projection.height;
    plan.begin();
    extents.eachInView(({ near, far }) => plan.add(near - margin, far + margin));
    // Depth that is in the buffer already keeps its segments.
    const previous = frame.previous?.curve;
    for (let i = 1; previous && i < previous.segments; i++)
      plan.add(previous.distance(i), previous.distance(i) + margin);
    plan.finish(curve, encoding, SEGMENT_IN_HEIGHTS * projection.height, isFloat);
    encoding.setDecoder(PIECEWISE_LINEAR);
    // gl_FragDepth gives a pixel's samples one depth, which would cut through a thin layer drawn without it.
    const isInOneSegment = (extent: Readonly<Extent>) => segmentHolding(extent, curve) !== null;
    frame.allPerPixel ||= frame.isMultisampled && curve.segments > 1 && !extents.every(isInOneSegment);
  },
});
