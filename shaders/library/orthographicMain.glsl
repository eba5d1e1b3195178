// The vertex shader's main under an orthographic camera, where the distance is in z alone.

#ifdef PD_PER_PIXEL
out float pdBeyondEye;
#endif

void main() {
#ifdef PD_PROBES_Z
  vec4 shifted = pdRunMaterial(PD_RUN_SHIFTED);
  vec4 probe = pdRunMaterial(PD_RUN_PROBE);
#endif
  vec4 clip = pdRunMaterial(PD_RUN_TRUE);

  float pastFar = dot(pdToPastFar, clip.zw) / clip.w;
  float beyond = (pastFar - pdProjectionOffset) / pdProjectionSlope - pdEyeShift;
#ifdef PD_PROBES_Z
  float probed = pdToPastFar.x * probe.z / probe.w;
  float noise = PD_PROJECTION_NOISE * (1.0 + abs(pdProjectionOffset));
  // Where the runs agree, the probe is the finer.
  if (abs(probed + pdProjectionOffset - pastFar) <= noise)
    beyond = pdDistanceBeyond(probed / pdProjectionSlope, pdToPastFar.x * shifted.z / shifted.w / pdProjectionSlope);
#endif

#ifdef PD_READS_DEPTH
  pdStockPastFar = pastFar * clip.w;
#endif
#ifdef PD_PER_PIXEL
  pdBeyondEye = beyond;
  gl_Position.z = (pastFar + 1.0) * clip.w;
#else
  gl_Position.z = pdClipZ(0.0, beyond) * clip.w;
#endif
#ifdef PD_ON_SURFACE
  pdSetMiddle(1.0);
#endif
}
