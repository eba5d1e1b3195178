// The fragment shader's main. It runs the material's own, pdMain, and writes the strategy's depth.
// patchShader.ts says what each PD_ switch means.

#ifdef PD_READS_DEPTH
in float pdStockZ;

// Gives the material the gl_FragCoord and gl_FragDepth that it would have had under stock depth.
void pdSetStockDepth(float inverseW) {
  pdFragDepth = 0.5 + 0.5 * pdStockZ * inverseW;
  pdFragCoord = vec4(gl_FragCoord.xy, pdFragDepth, inverseW);
}
#endif

#ifndef PD_PER_PIXEL

void main() {
  pdSetStockDepth(gl_FragCoord.w);
  pdMain();
}

#else

// The share by which the material raised 1 / distance, with a z of its own.
in float pdNearerBy;
// 1 where it pinned its vertices to the far plane, as a sky box does.
in float pdAtFarPlane;
// The distance beyond the shifted eye.
in float pdBeyondEye;

// polygonOffset, which GL does not apply to gl_FragDepth: a factor on the slope, so much depth, and a share of the depth.
uniform float pdOffsetFactor, pdOffsetDepth, pdOffsetShare;

// Interpolation may round a varying that is 1 at every corner.
const float PD_NEARLY_ONE = 0.999;
// Where the distance beyond the shifted eye is more than this share of the whole, it is no finer than the whole.
const float PD_LARGEST_BEYOND = 0.25;

// The strategy's depth. With hasOwnZ, the material has moved the surface, and pdBeyondEye no longer holds.
float pdDepthAt(float inverseDistance, bool hasOwnZ) {
  // MSAA may shade a pixel centre that lies off its triangle, where the distance can be anything.
  float z = clamp(1.0 / max(inverseDistance, PD_TINY), pdNear, pdFar);
  pdShift = 0.0;
  pdBeyond = z;
#ifdef PD_SHIFTS_EYE
  if (!hasOwnZ && abs(pdBeyondEye) < PD_LARGEST_BEYOND * z) {
    pdShift = pdEyeShift;
    pdBeyond = pdBeyondEye;
  }
#endif
  return pdDepth(z);
}

void main() {
  float inverseW = gl_FragCoord.w * pdClipScale;
  float inverseDistance = inverseW * (1.0 + pdNearerBy);
  bool hasOwnZ = pdNearerBy != 0.0 || pdAtFarPlane != 0.0;
  bool isAtFarPlane = pdAtFarPlane > PD_NEARLY_ONE;
  // In the other cases the vertex shader has clipped at the far plane already.
  bool isPastFarPlane = !hasOwnZ && pdTilt == vec2(0.0) && inverseW > 0.0 && inverseW * pdFar < 1.0;
#ifdef PD_READS_DEPTH
  pdSetStockDepth(inverseW);
#endif

#ifdef PD_WRITES_DEPTH
  pdMain();
  if (pdFragDepth != pdFragCoord.z) {
    // Stock depth is linear in 1 / distance.
    inverseDistance += 2.0 * (pdFragDepth - pdFragCoord.z) / pdProjectionOffset;
    hasOwnZ = true;
    isAtFarPlane = pdFragDepth >= 1.0;
  }
  gl_FragDepth = isAtFarPlane ? pdFarDepth : pdDepthAt(inverseDistance, hasOwnZ);
#else
  float depth = isAtFarPlane ? pdFarDepth : pdDepthAt(inverseDistance, hasOwnZ);
  // Before the material's main, whose discard would leave derivatives undefined.
  float slope = max(abs(dFdx(depth)), abs(dFdy(depth)));
  gl_FragDepth = depth + (pdOffsetFactor * slope + pdOffsetDepth + pdOffsetShare * depth);
  pdMain();
#endif
  if (isPastFarPlane) discard;
}

#endif
