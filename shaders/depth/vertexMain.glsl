// The vertex shader's main. It runs the material's own, pdMain, and then replaces clip z.
// patchShader.ts says what each PD_ switch means.

#ifdef PD_PER_PIXEL
// The fragment shader takes the distance from gl_FragCoord.w, which is rounded less than a varying. These add to it.
out float pdNearerBy;
out float pdAtFarPlane;
out float pdBeyondEye;
#endif
#ifdef PD_READS_DEPTH
out float pdStockZ;
#endif

// The z translations of two matrices as seen from the shifted eye. See eyeShift.ts.
uniform float pdShiftedModelViewZ, pdShiftedViewZ;
// Whether the model's translation is to be moved from modelMatrix into viewMatrix.
uniform bool pdViewIncludesModel;

// Two results that differ by less than this share of their size, about four float32 roundings, are the same.
const float PD_SAME = 5e-7;
// The most that rounding adds to a projected z, as a share of its terms.
const float PD_PROJECTION_NOISE = 2e-6;
// The probe run's projection gives clip z = PD_PROBE_SCALE * w. It is a power of two, 2^-40, so that this is exact, and it is
// so small that anything which the material adds to z stands out.
const float PD_PROBE_SCALE = 1.0 / 1099511627776.0;
// Just under 1/2, so that a vertex on the far plane is not rounded out of the clip volume.
const float PD_ALMOST_HALF = 0.4999995;

// The material's main may run up to three times, with different matrices. Only gl_Position is kept from the
// earlier runs, so the compiler drops the rest of them. Lighting and fog come from the last, with the true matrices.
const int PD_RUN_SHIFTED = 0;
const int PD_RUN_PROBE = 1;
const int PD_RUN_TRUE = 2;

vec4 pdRunMaterial(int run) {
#ifdef PD_HAS_modelViewMatrix
  pd_modelViewMatrix = modelViewMatrix;
  if (run == PD_RUN_SHIFTED) pd_modelViewMatrix[3].z = pdShiftedModelViewZ;
#endif
#ifdef PD_HAS_viewMatrix
  pd_viewMatrix = viewMatrix;
  if (run == PD_RUN_SHIFTED) pd_viewMatrix[3].z = pdViewIncludesModel ? pdShiftedModelViewZ : pdShiftedViewZ;
#endif
#ifdef PD_HAS_modelMatrix
  pd_modelMatrix = modelMatrix;
  if (run == PD_RUN_SHIFTED && pdViewIncludesModel) pd_modelMatrix[3].xyz = vec3(0.0);
#endif
#ifdef PD_HAS_projectionMatrix
  pd_projectionMatrix = projectionMatrix;
  if (run == PD_RUN_PROBE) {
    for (int i = 0; i < 4; i++) pd_projectionMatrix[i].z = PD_PROBE_SCALE * projectionMatrix[i].w;
  }
#endif
  pdMain();
  return gl_Position;
}

// The distance beyond the shifted eye.
float pdDistanceBeyond(float w, float shiftedW) {
  float coarse = w - pdEyeShift;
  // A shader that does not go through the view matrices did not feel the shift.
  bool feltShift = abs(shiftedW - coarse) <= PD_SAME * (abs(w) + abs(shiftedW));
  return feltShift ? shiftedW : coarse;
}

// What a material did to the projection's z on purpose, as sky boxes, screen quads and biased decals do.
struct PdMaterialZ {
  bool isSet;
  // What it added to clip z.
  float added;
};

PdMaterialZ pdFindMaterialZ(vec4 clip, vec4 probe) {
  PdMaterialZ own = PdMaterialZ(false, 0.0);
#ifdef PD_MAY_SET_Z
  float added = (clip.z - clip.w) - (dot(pdTilt, clip.xy) + pdProjectionSlope * clip.w + pdProjectionOffset);
  float noise = PD_PROJECTION_NOISE * (abs(clip.w) - pdProjectionOffset);
  #ifdef PD_PROBES_Z
  // The probe run shows even a bias that the true z is too coarse to hold. Where the two agree, it is the finer.
  float addedToProbe = probe.z - PD_PROBE_SCALE * probe.w;
  own.isSet = !(abs(addedToProbe) <= PD_SAME * PD_PROBE_SCALE * abs(clip.w));
  if (abs(addedToProbe - added) <= noise) added = addedToProbe;
  #else
  own.isSet = abs(added) > noise;
  #endif
  if (own.isSet) own.added = added;
  #ifdef PD_PINS_TO_FAR
  if (clip.z == clip.w) own.isSet = true;
  #endif
#endif
  return own;
}

// The share by which that raises 1 / distance: the material means the vertex to be at w / (1 + share).
float pdShareNearer(PdMaterialZ own) {
  return own.added / pdProjectionOffset;
}

#ifdef PD_PER_PIXEL

// Depth comes from the fragment shader, so clip z serves only for clipping.
float pdZForClipping(vec4 clip, PdMaterialZ own) {
  // z <= w then clips at the near plane. Float32 cannot place the far plane, so that is left to the fragment shader.
  if (!own.isSet && pdTilt == vec2(0.0)) return pdNear;
  // The material's own z and an oblique plane must clip as they would have: stock z, reversed to fit the clip volume.
  return clip.w - (clip.w + clip.z) * (PD_ALMOST_HALF - PD_ALMOST_HALF * pdLowestZ);
}

#else

// The strategy's clip z for a vertex whose z the material has set.
float pdClipZForMaterialZ(vec4 clip, PdMaterialZ own) {
  float pastFar = clip.z - clip.w;
  bool isPutAtOrPastFar = pastFar == 0.0 || (pastFar > 0.0 && abs(own.added) > pastFar);
  if (isPutAtOrPastFar) {
    // No distance stands for that, so it goes as far past the strategy's far plane. Reversed depth runs the other
    // way, through a clip volume half as deep.
    float farZ = mix(pdLowestZ, 1.0, pdFarDepth);
    float direction = pdFarDepth > 0.0 ? 1.0 : -0.5;
    return farZ * clip.w + direction * pastFar;
  }
  float nearer = 1.0 + pdShareNearer(own);
  float meantDistance = clip.w / nearer;
  // pdClipZ is meant to be divided by that distance, but the rasteriser will divide by w.
  float z = pdClipZ(meantDistance, meantDistance - pdEyeShift) * nearer;
  // Rounding must not clip what the material put just inside a plane.
  bool wasInside = abs(clip.z) <= clip.w;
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
  pdStockZ = clip.z;
#endif
#ifdef PD_PER_PIXEL
  pdNearerBy = pdShareNearer(own);
  pdAtFarPlane = own.isSet && clip.z == clip.w ? 1.0 : 0.0;
  pdBeyondEye = beyond;
  gl_Position.z = pdZForClipping(clip, own);
  gl_Position *= pdClipScale;
#else
  gl_Position.z = own.isSet ? pdClipZForMaterialZ(clip, own) : pdClipZ(clip.w, beyond);
#endif
}
