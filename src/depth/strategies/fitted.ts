import type { Range } from '../../precision/curves.js';
import { Piecewise } from '../../precision/Piecewise.js';
import { assumedSubject, NEAREST_SLICE, SlicePlan } from '../../precision/SlicePlan.js';
import type { Draw, Extent, Spec, Strategy } from '../Strategy.js';
import { allSegments, oneSegment } from './segments.js';

/** A segment whose far end is more than this many times its near end is worked out from the far end. */
const WIDE = 1.5;

const plan = new SlicePlan();

/** With room to spare, since bounds that are not certain are only a hint. */
function addToPlan({ near, far, radius }: Readonly<Extent>): void {
  const margin = Math.min(radius / 2, 50, Math.abs(near) / 512);
  plan.add(near - margin, far + margin);
}

function curveFor({ format }: Spec, range: Range, occupied: Range) {
  const curve = new Piecewise();
  plan.begin(range, format === 'd32f');
  plan.add(occupied.near, occupied.far);
  plan.finish(curve);
  return curve.toCurve(range);
}

/** The segment that holds all of an object, or −1. What is beyond the camera's planes is clipped, and does not count. */
function segmentOf({ near, far, certain }: Readonly<Extent>, curve: Piecewise): number {
  if (!certain) return -1;
  const segment = curve.find(near);
  return segment + 1 === curve.segments || far < curve.distance(segment + 1) ? segment : -1;
}

/**
 * Without clip control, depth passes through [−1, 1], which holds one octave and a half of distance as
 * finely as a float does. Returns the start of the run of that length that holds an object, or 0.
 */
function windowOf({ near, far }: Readonly<Extent>): number {
  const start = Math.fround(2 ** (Math.floor(2 * Math.log2(near)) / 2));
  return near > 0 && far < 2.8 * start ? start : 0;
}

/** With clip control, clip z / w is the depth itself. */
function drawDirectly(draw: Draw, curve: Piecewise, segment: number): void {
  const near = (draw.shift = curve.distance(segment));
  const far = curve.distance(segment + 1);
  const slope = curve.slope(segment);
  if (far > WIDE * near) draw.line(curve.depth(segment + 1) + (slope * near) / far, 0, -slope * near);
  else draw.line(curve.depth(segment), slope, 0);
  draw.submit(oneSegment);
}

/** Otherwise a stretch of the segment fills clip space, and gl.depthRange puts it in its place. */
function drawThroughRange(draw: Draw, curve: Piecewise, segment: number, near: number, far: number): void {
  draw.shift = near;
  draw.rangeStart = curve.depthAt(segment, far);
  draw.rangeEnd = curve.depthAt(segment, near);
  draw.line(1, (-2 * far) / (far - near), 0);
  draw.submit(oneSegment);
}

/**
 * Reversed float, with a slice of the buffer let in around each distant subject: see SlicePlan.
 *
 * A float32 view distance is only good to 8 m at 90,000 km. In a slice, depth therefore comes from the
 * distance beyond its near end, with the large part taken off the matrix in float64.
 *
 * Every object is drawn once, on the one curve. One that lies within a segment of it keeps early-Z.
 * One that crosses a knot, or whose bounds are not known, looks the curve up at each pixel.
 */
export const fitted: Strategy = {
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
  technique({ format }, { clipControl }) {
    const isFloat = format === 'd32f';
    const needsWindow = (curve: Piecewise, segment: number) =>
      isFloat && !clipControl && curve.distance(segment + 1) > 2.8 * curve.distance(segment);
    const segmentWithEarlyZ = (extent: Readonly<Extent>, curve: Piecewise) => {
      const segment = segmentOf(extent, curve);
      return segment >= 0 && needsWindow(curve, segment) && windowOf(extent) === 0 ? -1 : segment;
    };
    const isPlain = (curve: Piecewise) => clipControl && curve.segments === 1;
    return {
      path: 'fitted slices',
      reversed: true,
      clipControl,
      perPixel: allSegments,
      begin(frame) {
        const { encoding, earlier } = frame;
        const survey = frame.survey();
        const curve = encoding.piecewise();
        plan.begin(encoding, isFloat);
        if (encoding.lens.isAxial) survey.eachInView(addToPlan);
        plan.finish(curve, earlier?.slices);
        encoding.slices.copy(plan.slices);
        // gl_FragDepth gives a pixel's samples one depth, which would cut through a thin layer drawn without it.
        if (frame.isMultisampled && !isPlain(curve))
          frame.allPerPixel ||= !survey.everyDrawn((extent) => segmentWithEarlyZ(extent, curve) >= 0);
      },
      draw(draw, { curve }) {
        if (isPlain(curve)) return drawDirectly(draw, curve, 0);
        const extent = draw.extent();
        const segment = segmentWithEarlyZ(extent, curve);
        if (segment < 0) return void draw.submit(allSegments);
        if (clipControl) return drawDirectly(draw, curve, segment);
        const start = needsWindow(curve, segment) ? windowOf(extent) : 0;
        const near = Math.max(start, curve.distance(segment));
        const far = Math.min(2.8 * start || Infinity, curve.distance(segment + 1));
        if (far > near) drawThroughRange(draw, curve, segment, near, far);
      },
    };
  },
};
