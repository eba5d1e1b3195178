import type { Range } from '../precision/curves.js';
import { NARROW_SEGMENT, Piecewise } from '../precision/Piecewise.js';
import { assumedSubject, NEAREST_SLICE, SlicePlan } from '../precision/SlicePlan.js';
import type { DrawList } from '../draws/Draw.js';
import type { Extent, Spec, Strategy, Technique } from '../Strategy.js';
import { fittedOrthographic } from './fittedOrthographic.js';
import { allSegments, oneSegment, segmentHolding } from './segments.js';

/**
 * Reversed float, with a slice of the buffer inserted around each distant subject: see SlicePlan.
 *
 * A float32 view distance is only good to 8 m at 90,000 km. In a slice, depth therefore comes from the
 * distance beyond its near end, with the large part taken off the matrix in float64: see eyeShift.ts.
 *
 * The slices and the gaps between them are the segments of one curve, and every object is drawn once, on that
 * curve. One that lies within a segment gets its depth from the vertex shader, and keeps early-Z. One that
 * crosses a knot, or whose bounds are not known, looks the curve up at each pixel. Under MSAA, if one
 * object has to, all do.
 */
export const fitted: Strategy<'fitted'> = {
  name: 'fitted',
  summary: 'Reversed float, with a float64 slice around each distant subject. Millimetres at any distance.',
  defaultFormat: 'd32f',
  options: {},
  curve: (spec, range) => curveFor(spec, range, range),
  curveAround: (spec, distance, range) => curveFor(spec, range, assumedSubject(distance, range)),
  rounding: { distance: 2 ** -24, exactBeyond: NEAREST_SLICE, depth: 0 },
  costs: (_, { clipControl }) => [
    `early-Z on objects that cross a slice${clipControl ? '' : ' or are deeper than their distance'}, or have unknown bounds`,
  ],
  technique: ({ format }, { clipControl }) => fittedTechnique(format === 'd32f', clipControl),
};

/**
 * Room around an object in its slice, since bounds that are not reliable are only a hint. It is half the object's
 * radius, but at most so many metres and such a share of its distance, so that the slice stays thin.
 */
const MARGIN = { metres: 50, share: 1 / 512 };
/**
 * Without clip control, depth passes through [−1, 1]. That holds a far/near ratio of 2^1.5 as finely as a float
 * buffer does, so a deeper segment is drawn through a window of at most this ratio around each object.
 */
const WINDOW_RATIO = 2.8;

const plan = new SlicePlan();

function fittedTechnique(isFloat: boolean, clipControl: boolean): Technique {
  /** With no slice the curve is plain reversed float, and bounds do not matter. */
  const isPlainReversed = (curve: Piecewise) => clipControl && curve.segments === 1;

  const needsWindow = (curve: Piecewise, segment: number) =>
    isFloat && !clipControl && curve.distance(segment + 1) > WINDOW_RATIO * curve.distance(segment);

  /** The segment in which the vertex shader can give an object its depth, or null if it needs gl_FragDepth. */
  function vertexSegmentOf(extent: Readonly<Extent>, curve: Piecewise): number | null {
    const segment = segmentHolding(extent, curve);
    if (segment === null || !needsWindow(curve, segment)) return segment;
    return extent.near > 0 && extent.far < WINDOW_RATIO * windowStartFor(extent) ? segment : null;
  }

  return {
    path: 'fitted slices',
    reversed: true,
    clipControl,
    perPixel: allSegments,
    patches: [oneSegment, allSegments],
    orthographic: fittedOrthographic(isFloat),

    begin(frame) {
      const { encoding, extents, previous } = frame;
      const { curve } = encoding;
      plan.begin(encoding, isFloat);
      // The eye can be shifted only along view-space z.
      if (encoding.projection.isAxial) extents.eachInView(addToPlan);
      plan.finish(curve, previous?.slices);
      encoding.slices.copy(plan.slices);
      // gl_FragDepth gives a pixel's samples one depth, which would cut through a thin layer drawn without it.
      if (frame.isMultisampled && !isPlainReversed(curve))
        frame.allPerPixel ||= !extents.every((extent) => vertexSegmentOf(extent, curve) !== null);
    },

    describe(draws, { curve }, object) {
      if (isPlainReversed(curve)) return addWithClipControl(draws, curve, 0);
      const extent = object.extent();
      const segment = vertexSegmentOf(extent, curve);
      if (segment === null) return void draws.add(allSegments);
      if (clipControl) return addWithClipControl(draws, curve, segment);

      let near = curve.distance(segment);
      let far = curve.distance(segment + 1);
      if (needsWindow(curve, segment)) {
        const start = windowStartFor(extent);
        near = Math.max(near, start);
        far = Math.min(far, WINDOW_RATIO * start);
      }
      // Otherwise the object is wholly beyond the camera's planes.
      if (far > near) addWithDepthRange(draws, curve, segment, near, far);
    },
  };
}

function addToPlan({ near, far, radius }: Readonly<Extent>): void {
  const margin = Math.min(radius / 2, MARGIN.metres, MARGIN.share * Math.abs(near));
  plan.add(near - margin, far + margin);
}

/** Windows start at every half octave, so that objects near each other share one, and round alike. */
const windowStartFor = ({ near }: Readonly<Extent>) =>
  Math.fround(2 ** (Math.floor(2 * Math.log2(near)) / 2));

/** With clip control, clip z / w is the depth itself. It is worked out from the end of the segment that loses no digits. */
function addWithClipControl(draws: DrawList, curve: Piecewise, segment: number): void {
  const near = curve.distance(segment);
  const far = curve.distance(segment + 1);
  const slope = curve.slope(segment);
  const { clipZ } = draws.add(oneSegment);
  if (far <= NARROW_SEGMENT * near) {
    clipZ.perDistance = curve.depth(segment);
    clipZ.eyeShift = near;
    clipZ.perBeyond = slope;
  } else {
    clipZ.perDistance = curve.depth(segment + 1) + (slope * near) / far;
    clipZ.constant = -slope * near;
  }
}

/** Without it, the stretch from `near` to `far` fills clip space, and gl.depthRange puts that in its place on the curve. */
function addWithDepthRange(
  draws: DrawList,
  curve: Piecewise,
  segment: number,
  near: number,
  far: number,
): void {
  const { depthRange, clipZ } = draws.add(oneSegment);
  depthRange.start = curve.depthAt(segment, far);
  depthRange.end = curve.depthAt(segment, near);
  clipZ.perDistance = 1;
  clipZ.eyeShift = near;
  clipZ.perBeyond = (-2 * far) / (far - near);
}

/** For predictions: the curve of a scene that holds one subject. */
function curveFor({ format }: Spec, range: Range, subject: Range) {
  const curve = new Piecewise();
  plan.begin(range, format === 'd32f');
  plan.add(subject.near, subject.far);
  plan.finish(curve);
  return curve.toCurve(range);
}
