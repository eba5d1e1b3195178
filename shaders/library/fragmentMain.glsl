// The fragment shader's main. It runs the material's own, pdMain, and writes the strategy's depth.
// patchShader.ts says what each PD_ switch means.

#ifdef PD_READS_DEPTH
in float pdStockPastFar;

// Gives the material the gl_FragCoord and gl_FragDepth that it would have had under stock depth.
void pdSetStockDepth(float inverseW) {
  pdFragDepth = pdWindowEnd + 0.5 * pdWindowSpan * pdStockPastFar * inverseW;
  pdFragCoord = vec4(gl_FragCoord.xy, pdFragDepth, inverseW);
}
#endif

#ifndef PD_PER_PIXEL

void main() {
  pdSetStockDepth(gl_FragCoord.w * pdClipScale);
  pdMain();
}

#else

// The distance beyond the shifted eye.
in float pdBeyondEye;

// polygonOffset, which GL does not apply to gl_FragDepth: a factor on the slope, so much depth, and a share of the depth.
uniform float pdOffsetFactor, pdOffsetDepth, pdOffsetShare;

// pdSurfaceDepth gives the strategy's depth for a surface that the material has moved by so much stock depth.

#ifdef PD_ORTHOGRAPHIC

#define pdInverseW gl_FragCoord.w
#define pdIsPastFarPlane false

float pdSurfaceDepth(float moved) {
  pdShift = pdEyeShift;
  pdBeyond = pdBeyondEye + 2.0 * moved / (pdWindowSpan * pdProjectionSlope);
  return pdDepth(pdShift + pdBeyond);
}

#else

// The factor by which the material raised 1 / distance, from vertices with a z of their own, and the others' share.
in float pdOwnNearer;
in float pdPlainShare;
// 1 where it pinned its vertices to the far plane, as a sky box does.
in float pdAtFarPlane;
// pdFar over the distance at which to discard, or 0. It is a varying, to leave the material one more uniform.
in float pdFarOverCut;

// For a draw under another gl.depthRange than its frame's: what that does to 1 / distance, as a share and a constant.
uniform float pdRangeShare, pdRangeConstant;

// Interpolation may round a varying that is 1 at every corner.
const float PD_NEARLY_ONE = 0.999;
// Where the distance beyond the shifted eye is more than this share of the whole, it is no finer than the whole.
const float PD_LARGEST_BEYOND = 0.25;

#define pdInverseW (gl_FragCoord.w * pdClipScale)
#define pdHasOwnZ (pdOwnNearer != 0.0 || pdAtFarPlane != 0.0)
// In the other cases the vertex shader has clipped at the far plane already.
#define pdIsPastFarPlane (!pdHasOwnZ && pdTilt == vec2(0.0) && pdInverseW > 0.0 && pdInverseW * pdFar < pdFarOverCut)

// Two logarithmic depths that differ by less than this are one value, rounded in two ways.
const float PD_SAME_LOGARITHM = 5e-7;

// The logarithm that three.js's own chunk writes stands for this pixel's w, which is known more finely.
float pdInverseDistanceOfLogarithm(float depth) {
  float ofW = log2(1.0 + 1.0 / max(pdInverseW, PD_TINY)) / pdStockLog2Top;
  return abs(depth - ofW) < PD_SAME_LOGARITHM ? pdInverseW : 1.0 / max(exp2(depth * pdStockLog2Top) - 1.0, PD_TINY);
}

float pdSurfaceDepth(float moved) {
  float inverseDistance = pdInverseW * (pdHasOwnZ ? pdOwnNearer + pdPlainShare : 1.0);
  bool isAtFarPlane = pdAtFarPlane > PD_NEARLY_ONE;
  bool isMoved = pdHasOwnZ || pdRangeShare != 0.0 || pdRangeConstant != 0.0;
  inverseDistance += pdRangeShare * inverseDistance + pdRangeConstant;
#ifdef PD_WRITES_DEPTH
  if (moved != 0.0) {
    isMoved = true;
    isAtFarPlane = (pdFragDepth - pdWindowEnd) * pdWindowSpan >= 0.0;
    // Stock depth is three.js's logarithm, or else linear in 1 / distance.
    if (pdStockLog2Top > 0.0) inverseDistance = pdInverseDistanceOfLogarithm(pdFragDepth);
    else inverseDistance += 2.0 * moved / (pdWindowSpan * pdProjectionOffset);
  }
#endif
  // MSAA may shade a pixel centre that lies off its triangle, where the distance can be anything.
  float z = clamp(1.0 / max(inverseDistance, PD_TINY), pdNear, pdFar);
  pdShift = 0.0;
  pdBeyond = z;
#ifdef PD_SHIFTS_EYE
  if (!isMoved && abs(pdBeyondEye) < PD_LARGEST_BEYOND * z) {
    pdShift = pdEyeShift;
    pdBeyond = pdBeyondEye;
  }
#endif
  return isAtFarPlane ? pdFarDepth : pdDepth(z);
}

#endif

void main() {
#ifdef PD_READS_DEPTH
  pdSetStockDepth(pdInverseW);
#endif
#ifdef PD_WRITES_DEPTH
  pdMain();
  gl_FragDepth = pdSurfaceDepth(pdFragDepth - pdFragCoord.z);
#else
  float depth = pdSurfaceDepth(0.0);
  // Before the material's main, whose discard would leave derivatives undefined.
  float slope = max(abs(dFdx(depth)), abs(dFdy(depth)));
  depth += pdOffsetFactor * slope + pdOffsetDepth + pdOffsetShare * depth;
  #ifdef PD_ON_SURFACE
  depth = pdOntoSurface(depth, pdInverseW);
  #endif
  gl_FragDepth = depth;
  pdMain();
#endif
  if (pdIsPastFarPlane) discard;
}

#endif
