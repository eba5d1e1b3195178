// What both vertex mains have in common. patchShader.ts says what each PD_ switch means.

#ifdef PD_READS_DEPTH
out float pdStockPastFar;
#endif

// Two results that differ by less than this share of their size, about four float32 roundings, are the same.
const float PD_SAME = 5e-7;
// The most that rounding adds to a projected z, as a share of its terms.
const float PD_PROJECTION_NOISE = 2e-6;

// The material's main may run up to three times, with different matrices. Only gl_Position is kept from the
// earlier runs, so the compiler drops the rest of them. Lighting and fog come from the last, with the true matrices.
// Stock z is a large term that says nothing, plus a small one that tells the distance. The probe run's projection
// has only the small one, so whatever the material does with z, its result keeps all its digits.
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
  #ifdef PD_ORTHOGRAPHIC
  if (run != PD_RUN_TRUE) pd_projectionMatrix[3].z = 0.0;
  #else
  if (run == PD_RUN_PROBE) {
    for (int i = 0; i < 3; i++) pd_projectionMatrix[i].z = 0.0;
    pd_projectionMatrix[3].z = pdProjectionOffset / pdToPastFar.x;
  }
  #endif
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
