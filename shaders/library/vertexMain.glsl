// The vertex shader's main under a perspective camera. It runs the material's own, pdMain, and then replaces clip z.

#ifdef PD_PER_PIXEL
// The fragment shader takes the distance from gl_FragCoord.w, which is rounded less than a varying. These add to it.
out float pdOwnNearer;
out float pdPlainShare;
out float pdAtFarPlane;
out float pdBeyondEye;
out float pdFarOverCut;
#endif

// Where our shaders cut surfaces: at pdFar, or further if stock three.js draws further. In between, all has the far
// plane's depth. It is 0 if the rasteriser cuts at pdFar instead, since a discard takes all of a pixel's samples at once.
uniform float pdClipFar;
#define pdClipsAtFar (pdClipFar == 0.0)

// The size of the translations in the object's matrices. A shader that multiplies those first rounds z in proportion.
uniform float pdLargestTranslation;

// For each draw: the share of its distance by which a surface is pushed away from the eye. See coplanar/tolerance.ts.
uniform float pdPushShare;

// Just under 1/2, so that a vertex on the far plane is not rounded out of the clip volume.
const float PD_ALMOST_HALF = 0.4999995;

// Half a step of float32. Stock clip z that is past w by a smaller share than this is rounded to w.
const float PD_HALF_STEP = 6e-8;

// The distance that a material's z stands for. Sky boxes, biased decals, fat lines and splats make it other than w.
struct PdMaterialZ {
  bool isSet;
  // The vertex is meant to be at w / nearer.
  float nearer;
  // Clip z less w.
  float pastFar;
};

PdMaterialZ pdFindMaterialZ(vec4 clip, vec4 probe) {
  PdMaterialZ own = PdMaterialZ(false, 1.0, dot(pdToPastFar, clip.zw));
#ifdef PD_MAY_SET_Z
  float fromW = dot(pdTilt, clip.xy) + pdProjectionSlope * clip.w;
  // This is the projection's offset, unless the material has changed z or w.
  float offset = own.pastFar - fromW;
  float noise = PD_PROJECTION_NOISE * (abs(clip.w) - pdProjectionOffset);
  own.isSet = abs(offset - pdProjectionOffset) > noise;
  // Whether the material chooses z with no regard to the projection's, as a sky dome does with z = 0.999999 * w.
  bool ignoresProjection = false;
  #ifdef PD_NEVER_PROJECTS
  ignoresProjection = true;
  #endif
  #ifdef PD_PROBES_Z
  ignoresProjection = probe.z == clip.z;
  float probed = pdToPastFar.x * probe.z;
  if (abs(probed - pdProjectionOffset) <= -PD_SAME * pdProjectionOffset) {
    // Only a clamp, which the probe's z does not reach, can have changed the true one.
    own.isSet = abs(offset - pdProjectionOffset) > noise + PD_PROJECTION_NOISE * pdLargestTranslation;
  } else if (abs(probed - offset) <= noise) {
    // The two runs agree, and the probe is the finer.
    own.isSet = true;
    own.pastFar = fromW + probed;
    offset = probed;
  } else if (own.pastFar == 0.0) own.isSet = true;
  #endif
  #ifdef PD_PINS_TO_FAR
  if (own.pastFar == 0.0) own.isSet = true;
  #endif
  own.isSet = own.isSet || ignoresProjection;
  if (!own.isSet) return own;
  own.nearer = offset / pdProjectionOffset;
  // Stars that are sent as directions, with a w of 0, are at infinity. An ordinary matrix may round that onto its far
  // plane. A reversed one keeps the digits, and clips them.
  if (own.pastFar > 0.0 && own.pastFar <= PD_HALF_STEP * clip.w) {
    bool isReversed = pdToPastFar.y == 0.0;
    if (!isReversed) own.pastFar = 0.0;
    else if (abs(own.nearer) < PD_SAME) own.pastFar = clip.w;
  }
  // Under logarithmicDepthBuffer such a z is tested against logarithms, and so it is one.
  if (ignoresProjection && pdStockLog2Top > 0.0)
    own.nearer = clip.w / max(exp2((1.0 + 0.5 * own.pastFar / clip.w) * pdStockLog2Top) - 1.0, pdNear);
#endif
  return own;
}

#ifdef PD_PER_PIXEL

// Depth comes from the fragment shader, so clip z serves only for clipping.
float pdZForClipping(vec4 clip, PdMaterialZ own) {
  if (!own.isSet && pdTilt == vec2(0.0)) {
    // z <= w then clips at the near plane. Float32 often cannot place the far plane, so the fragment shader does.
    if (!pdClipsAtFar) return pdNear;
    float reversedZ = pdNear * (pdFar - clip.w) / (pdFar - pdNear);
    return reversedZ * (1.0 - pdLowestZ) + pdLowestZ * clip.w;
  }
  // The material's own z and an oblique plane must clip as they would have: stock z, reversed to fit the clip volume.
  return clip.w - (2.0 * clip.w + own.pastFar) * (PD_ALMOST_HALF - PD_ALMOST_HALF * pdLowestZ);
}

#else

// The strategy's clip z for a vertex whose z the material has set.
float pdClipZForMaterialZ(vec4 clip, PdMaterialZ own) {
  float added = (own.nearer - 1.0) * pdProjectionOffset;
  bool isPutAtOrPastFar = own.pastFar == 0.0 || (own.pastFar > 0.0 && abs(added) > own.pastFar);
  if (isPutAtOrPastFar) {
    // No distance stands for that, so it goes as far past the strategy's far plane. Reversed depth runs the other
    // way, through a clip volume half as deep.
    float farZ = mix(pdLowestZ, 1.0, pdFarDepth);
    float direction = pdFarDepth > 0.0 ? 1.0 : -0.5;
    return farZ * clip.w + direction * own.pastFar;
  }
  float meantDistance = clip.w / own.nearer;
  // pdClipZ is meant to be divided by that distance, but the rasteriser will divide by w.
  float z = pdClipZ(meantDistance, meantDistance - pdEyeShift) * own.nearer;
  // Rounding must not clip what the material put just inside a plane.
  bool wasInside = own.pastFar <= 0.0 && own.pastFar >= -2.0 * clip.w;
  return wasInside ? clamp(z, pdLowestZ * clip.w, clip.w) : z;
}

#endif

void main() {
#ifdef PD_SHIFTS_EYE
  float shiftedW = pdRunMaterial(PD_RUN_SHIFTED).w;
#endif
#ifdef PD_PROBES_Z
  vec4 probe = pdRunMaterial(PD_RUN_PROBE);
#else
  vec4 probe = vec4(0.0);
#endif
  vec4 clip = pdRunMaterial(PD_RUN_TRUE);

#ifdef PD_SHIFTS_EYE
  float beyond = pdDistanceBeyond(clip.w, shiftedW);
#else
  float beyond = clip.w - pdEyeShift;
#endif
  PdMaterialZ own = pdFindMaterialZ(clip, probe);

#ifdef PD_READS_DEPTH
  pdStockPastFar = own.pastFar;
#endif
#ifdef PD_PER_PIXEL
  pdOwnNearer = own.isSet ? own.nearer : 0.0;
  pdPlainShare = own.isSet ? 0.0 : 1.0;
  pdAtFarPlane = own.isSet && own.pastFar == 0.0 ? 1.0 : 0.0;
  pdFarOverCut = pdClipsAtFar ? 0.0 : pdFar / pdClipFar;
  pdBeyondEye = beyond + pdPushShare * clip.w;
  gl_Position.z = pdZForClipping(clip, own);
  // This moves it along its ray, and spares the fragment shader a uniform.
  gl_Position *= 1.0 + pdPushShare;
#else
  gl_Position.z = own.isSet ? pdClipZForMaterialZ(clip, own) : pdClipZ(clip.w, beyond);
  if (pdPushShare != 0.0 && !own.isSet) {
    float push = pdPushShare * clip.w;
    gl_Position.z = pdClipZ(clip.w + push, beyond + push) / (1.0 + pdPushShare);
  }
  // A vertex that its shader has moved beyond the depth range, to where stock still draws.
  if (!own.isSet && pdLowestZ == 0.0 && clip.w > pdFar && clip.w <= pdClipFar) gl_Position.z = 0.0;
#endif
#ifdef PD_ON_SURFACE
  pdSetMiddle(clip.w / own.nearer);
#endif
  gl_Position *= pdClipScale;
}
