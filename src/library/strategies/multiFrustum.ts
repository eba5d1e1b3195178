import type { Range } from '../precision/curves.js';
import { FARTHEST, Piecewise } from '../precision/Piecewise.js';
import type { ShaderPatch, Spec, Strategy } from '../Strategy.js';
import { allSegments, oneSegment } from './segments.js';

const USUAL_RATIO = 1000;
/** As many as a float has exponents for. With more, the ratio is raised. */
const MAX_FRUSTA = 120;
/** Opaque things run on this far into the next frustum, or float32 clipping would leave a crack between the two. */
const OVERLAP = 1.002;

/** A z on the far plane would land on that of every frustum. */
const oneFrustum: ShaderPatch = { ...oneSegment, key: 'frustum', needsProjectedZ: true };

/** In a float buffer each frustum gets up to four exponents, which step as a 24-bit buffer of its own would. */
function divide(curve: Piecewise, { format, options }: Spec, { near, far }: Range): Piecewise {
  const octaves = Math.log2(Math.min(far, FARTHEST) / near);
  const perFrustum = Math.max(Math.log2(Number(options.ratio ?? USUAL_RATIO)), octaves / MAX_FRUSTA);
  // The slack keeps rounding from adding a last frustum with no depth.
  const count = Math.max(Math.ceil(octaves / perFrustum - 1e-6), 1);
  const exponents = Math.min(Math.floor(MAX_FRUSTA / count), 4);
  curve.start(near, 0);
  for (let i = 1; i <= count; i++)
    curve.to(
      i < count ? near * 2 ** (i * perFrustum) : far,
      format === 'd32f' ? 2 ** (exponents * (i - count)) : i / count,
    );
  return curve;
}

/**
 * Standard depth in several frusta of one far/near ratio, as CesiumJS draws without its logarithm.
 * The step grows with z² within a frustum, and starts again at the next.
 *
 * Where CesiumJS clears depth between frusta, these share one buffer through gl.depthRange. The
 * picture is the same, and the buffer can still be read afterwards.
 */
export const multiFrustum: Strategy<'multi-frustum'> = {
  name: 'multi-frustum',
  summary:
    'Standard depth in several frusta, one behind another. An object is drawn once for each that it reaches.',
  defaultFormat: 'd32f',
  options: { ratio: { min: 2, max: 1e12 } },
  optionLabels: { ratio: 'Far / near of each' },
  curve: (spec, range) => divide(new Piecewise(), spec, range).toCurve(range),
  costs: () => ['an extra draw for each boundary that an object crosses', 'a seam there in blended ones'],
  technique: (spec) => ({
    path: 'frusta of 1/z',
    perPixel: allSegments,
    patches: [oneFrustum],
    begin: ({ encoding }) => void divide(encoding.curve, spec, encoding),
    describe(draws, { curve }, object) {
      const { near: from, far: to, isReliable } = object.extent();
      const first = isReliable ? curve.find(from / OVERLAP) : 0;
      const last = isReliable ? curve.find(to) : curve.segments - 1;
      for (let n = first; n <= last; n++) {
        // Back to front for blending, front to back for early-Z.
        const i = object.isBlended ? first + last - n : n;
        const near = curve.distance(i);
        const far = curve.distance(i + 1) * (object.isBlended || i + 1 === curve.segments ? 1 : OVERLAP);
        const draw = draws.add(oneFrustum);
        draw.isRepeat = n > first;
        draw.depthRange.start = curve.depth(i);
        draw.depthRange.end = Math.min(curve.depthAt(i, far), 1);
        draw.clipZ.perDistance = (far + near) / (far - near);
        draw.clipZ.constant = (-2 * far * near) / (far - near);
      }
    },
  }),
};
