import { SPACINGS, type DepthFormat } from '../precision/formats.js';
import type { GlState } from '../gl/GlState.js';
import { windowEndOf, windowSpanOf, type Projection } from '../Projection.js';
import type { ProgramUniforms } from '../shaders/ProgramUniforms.js';
import type { ShaderPatch } from '../shaders/ShaderPatch.js';
import type { DrawCall } from '../three/DrawCall.js';
import type { Draw, Surfaces } from './Draw.js';
import type { DrawContext } from './DrawContext.js';
import { distanceToOrigin, largestTranslation, setEyeShift } from './eyeShift.js';
import { offsetPixels, offsetSteps } from './polygonOffset.js';

/** One step of a polygon offset, for a fragment shader: so much depth, plus a share of the depth. For d16 a unit comes to two stored values. */
const OFFSET_STEP: Record<DepthFormat, { depth: number; share: number }> = {
  d16: { depth: 2 ** -18, share: 0 },
  d24: { depth: 2 ** -24, share: 0 },
  d32f: { depth: 0, share: 2 ** -23 },
};
/** SwiftShader's setup overflows float32 from a w of about 1e11, as would a product of three with a triangle's area. */
const LARGEST_W = 1e9;
/** With depth from the vertex shader only its clipper overflows, by squaring a w of 1e19. */
const LARGEST_CLIPPED_W = 1e15;

/** The power of two by which to scale clip space, for an object that reaches this far. */
const clipScaleFor = (far: number) =>
  far > LARGEST_W && far < Infinity ? 2 ** -Math.ceil(Math.log2(far / LARGEST_W)) : 1;

/** Sets those of our uniforms that differ from one draw to the next. `patch` is the one that the material got. */
export function setDrawUniforms(
  uniforms: ProgramUniforms,
  draw: Readonly<Draw>,
  patch: ShaderPatch,
  call: DrawCall,
  context: DrawContext,
  state: GlState,
): void {
  const { perDraw } = uniforms;
  if (perDraw.pdLargestTranslation.isUsed)
    perDraw.pdLargestTranslation.set(largestTranslation(call.object, call.camera));
  perDraw.pdPushShare.set(draw.depthBias.share);
  if (draw.surfaces) setSurfaceUniforms(uniforms, draw.surfaces, context, state);
  if (patch.stage === 'vertex') return setPerVertexUniforms(uniforms, draw, patch, call);
  setPerPixelUniforms(uniforms, draw, patch, call, context);
  setRangeUniforms(uniforms, context.encoding.projection, state.depthRange.host);
}

function setSurfaceUniforms(
  { perDraw }: ProgramUniforms,
  { sample, pixels, steps, back }: Surfaces,
  { encoding: { format } }: DrawContext,
  state: GlState,
): void {
  const [x, y, width, height] = state.viewport.host;
  perDraw.pdViewportX.set(x + width / 2);
  perDraw.pdViewportY.set(y + height / 2);
  perDraw.pdViewportHalfWidth.set(width / 2);
  perDraw.pdViewportHalfHeight.set(height / 2);
  perDraw.pdSampleX.set(sample[0]);
  perDraw.pdSampleY.set(sample[1]);
  perDraw.pdSnappingPixels.set(pixels);
  perDraw.pdRoundingDepth.set(steps * SPACINGS[format]);
  perDraw.pdRoundingShare.set(steps * OFFSET_STEP[format].share);
  perDraw.pdLineBack.set(back);
}

function setPerVertexUniforms(
  uniforms: ProgramUniforms,
  { clipZ }: Readonly<Draw>,
  patch: ShaderPatch,
  { object, camera }: DrawCall,
): void {
  const { perDraw } = uniforms;
  if (patch.shiftsEye) {
    uniforms.pdSegment.set(clipZ.perDistance, clipZ.perBeyond, clipZ.constant, 0);
    // The shift differs for every object, so it is sent only where it counts.
    if (clipZ.perBeyond !== 0) setEyeShift(uniforms, clipZ.eyeShift, object, camera);
  }
  // Its origin is near enough to go by, and saves measuring every object.
  const distance = distanceToOrigin(object);
  perDraw.pdClipScale.set(distance > LARGEST_CLIPPED_W ? clipScaleFor(distance) : 1);
}

function setPerPixelUniforms(
  uniforms: ProgramUniforms,
  draw: Readonly<Draw>,
  patch: ShaderPatch,
  call: DrawCall,
  { encoding, technique, extents }: DrawContext,
): void {
  const { perDraw } = uniforms;
  const { object, camera, material } = call;
  if (patch.shiftsEye) {
    // Vertices are as exact as they can be when measured from their own origin.
    const shift = encoding.projection.isAxial ? Math.fround(distanceToOrigin(object)) : 0;
    setEyeShift(uniforms, shift, object, camera);
  }
  perDraw.pdClipScale.set(encoding.far > LARGEST_W ? clipScaleFor(extents.of(call).far) : 1);

  const step = OFFSET_STEP[encoding.format];
  const perStoredStep = encoding.format === 'd16' ? SPACINGS.d16 / step.depth : 1;
  const steps = offsetSteps(draw, material, technique, perStoredStep);
  perDraw.pdOffsetFactor.set(offsetPixels(draw, material, technique));
  perDraw.pdOffsetDepth.set(step.depth * steps);
  perDraw.pdOffsetShare.set(step.share * steps);
}

/** A draw under a gl.depthRange of its own goes to the distance that has the same stock depth under the frame's range. */
function setRangeUniforms(
  { perDraw }: ProgramUniforms,
  projection: Projection,
  range: readonly number[],
): void {
  const { isReversed, windowEnd, windowSpan, slope, offset } = projection;
  const hasOwnRange = projection.isChangedBy(range);
  const share = hasOwnRange ? windowSpanOf(range, isReversed) / windowSpan - 1 : 0;
  const shift = hasOwnRange ? (windowEndOf(range, isReversed) - windowEnd) / windowSpan : 0;
  perDraw.pdRangeShare.set(share);
  perDraw.pdRangeConstant.set((2 * shift + share * slope) / offset);
}
