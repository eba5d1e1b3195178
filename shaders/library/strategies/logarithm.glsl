#define pdLogScale pdCurve.y
#define pdLogOffset pdCurve.z
#define pdLog2Top pdCurve.w

float pdDepth(float z) {
  // Behind the eye there is no logarithm; the floor is the one Outerra published.
  return log2(max(1e-6, pdLogScale * z + pdLogOffset)) / pdLog2Top;
}

// The multiplication by w undoes the rasteriser's division, at the vertices and nowhere else.
float pdClipZ(float z, float beyond) {
#ifdef PD_MIRRORED
  float depth = sign(z) * pdDepth(abs(z));
#else
  float depth = pdDepth(z);
#endif
  return (2.0 * depth - 1.0) * z;
}
