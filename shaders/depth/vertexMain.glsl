// Runs the material's own main, then replaces clip z. pdRange is (near, far, A, B), where the
// camera's projection gives z = A * w + B.

#ifdef PD_FRAGMENT
// 0 for almost every material. The distance itself comes from gl_FragCoord.w, which is rounded less.
out float pdBias;
#endif

// The view distance that the material meant. That is w, unless it chose a z of its own, as
// full-screen quads and depth-biased shaders do.
float pdMeantDistance(vec4 clip) {
#ifdef PD_CUSTOM
  float expected = pdRange.z * clip.w + pdRange.w;
  if (clip.w > 0.0 && abs(clip.z - expected) > 2e-6 * (clip.w - pdRange.w)) {
    return min(pdRange.w / min(clip.z / clip.w - pdRange.z, -1e-30), 0.99999 * pdRange.y);
  }
#endif
  return clip.w;
}

void main() {
#ifdef PD_SHIFTED
  // A first run with the eye moved up by pdDraw.x. Only its w is kept, so the compiler drops the
  // rest; lighting and fog come from the second run, with the true eye.
  pdPlaceEye(true);
  pdMain();
  float beyond = gl_Position.w;
  pdPlaceEye(false);
#endif
  pdMain();
  float w = gl_Position.w;
  float meant = pdMeantDistance(gl_Position);

#if defined(PD_FRAGMENT)
  pdBias = meant - w;
  // Clips at the near plane only. The far plane, which float32 cannot place, is left to the fragment.
  float z = 0.5 * meant - 1.5 * pdRange.x;
#elif defined(PD_SHIFTED)
  #ifdef PD_CUSTOM
  // A shader that does not go through the view matrices did not feel the move.
  if (abs(beyond - (meant - pdDraw.x)) > 2e-6 * (abs(meant) + pdDraw.x)) beyond = meant - pdDraw.x;
  #endif
  float z = pdClipZ(meant, beyond);
#else
  float z = pdClipZ(meant);
#endif
  gl_Position.z = meant == w ? z : z / meant * w;
}
