// Runs the material's own main, then replaces clip z. Runs before the last keep only a part of
// gl_Position, so the compiler drops the rest; lighting and fog come from the last, with the true matrices.

#ifdef PD_PER_PIXEL
// How much nearer than w the material meant to be, as a share; whether it is pinned to the far plane;
// and the distance beyond the shifted eye. The distance itself comes from gl_FragCoord.w, which is rounded less.
out vec3 pdMeant;
#endif
#ifdef PD_READS_DEPTH
out float pdStockZ;
#endif

// A power of two, so that clip z comes out as exactly this times w if it only went through the projection.
const float PD_MARK = 1.0 / 1099511627776.0;

void pdRun(bool shifted, bool marked) {
#ifdef PD_HAS_modelViewMatrix
  pd_modelViewMatrix = modelViewMatrix;
  if (shifted) pd_modelViewMatrix[3].z = pdShiftedModelView;
#endif
#ifdef PD_HAS_viewMatrix
  pd_viewMatrix = viewMatrix;
  if (shifted) pd_viewMatrix[3].z = pdShiftedView;
#endif
#ifdef PD_HAS_modelMatrix
  pd_modelMatrix = modelMatrix;
  if (shifted && pdFoldsModel) pd_modelMatrix[3].xyz = vec3(0.0);
#endif
#ifdef PD_HAS_projectionMatrix
  pd_projectionMatrix = projectionMatrix;
  for (int i = 0; i < 4; i++) if (marked) pd_projectionMatrix[i].z = PD_MARK * projectionMatrix[i].w;
#endif
  pdMain();
}

void main() {
#ifdef PD_SHIFTED
  pdRun(true, false);
  float shiftedW = gl_Position.w;
#endif
#ifdef PD_REHEARSED
  pdRun(false, true);
  float added = gl_Position.z - PD_MARK * gl_Position.w;
#endif
  pdRun(false, false);
  float z = gl_Position.z;
  float w = gl_Position.w;
  float beyond = w - pdEyeShift;
#ifdef PD_SHIFTED
  // A shader that does not go through the view matrices did not feel the move.
  if (abs(shiftedW - beyond) <= 5e-7 * (abs(w) + abs(shiftedW))) beyond = shiftedW;
#endif
#ifdef PD_READS_DEPTH
  pdStockZ = z;
#endif

  // What the material added to the projection's z on purpose, as sky boxes, screen quads and biased decals do.
  float excess = 0.0;
#ifdef PD_OWN_Z
  excess = (z - w) - (dot(pdTilt, gl_Position.xy) + pdLensSlope * w + pdLensOffset);
  float noise = 2e-6 * (abs(w) - pdLensOffset);
  #ifdef PD_REHEARSED
  bool isOwn = !(abs(added) <= 5e-7 * PD_MARK * abs(w));
  if (!isOwn) excess = 0.0;
  else if (abs(added - excess) <= noise) excess = added;
  #else
  bool isOwn = abs(excess) > noise;
  if (!isOwn) excess = 0.0;
  #endif
  #ifdef PD_PINNED
  isOwn = isOwn || z == w;
  #endif
#else
  const bool isOwn = false;
#endif
  float nearer = excess / pdLensOffset;

#ifdef PD_PER_PIXEL
  pdMeant = vec3(nearer, isOwn && z == w ? 1.0 : 0.0, beyond);
  // Clips at the near plane only, and leaves the far one, which float32 cannot place, to the fragment.
  // A z of its own and an oblique plane are clipped as the material meant, with a hair to spare at the far end.
  gl_Position.z = isOwn || pdTilt != vec2(0.0) ? w - (w + z) * (0.4999995 - 0.4999995 * pdLowestZ) : pdNear;
  gl_Position *= pdScale;
#else
  float farZ = mix(pdLowestZ, 1.0, pdFarDepth);
  if (!isOwn) gl_Position.z = pdClipZ(w, beyond);
  else if (z >= w && (z == w || abs(excess) > abs(z - w))) gl_Position.z = farZ * w + (pdFarDepth > 0.0 ? 1.0 : -0.5) * (z - w);
  else {
    float meant = w / (1.0 + nearer);
    float clipZ = pdClipZ(meant, meant - pdEyeShift) * (1.0 + nearer);
    // Rounding must not clip what the material put just inside a plane.
    gl_Position.z = abs(z) <= w ? clamp(clipZ, pdLowestZ * w, w) : clipZ;
  }
#endif
}
