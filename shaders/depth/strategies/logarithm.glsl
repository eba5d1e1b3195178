// pdCurve is (c, offset, 1 / log2(c * far + offset), mirror).

float pdDepth(float z) {
  // Behind the eye there is no logarithm; the floor is the one Outerra published.
  return log2(max(1e-6, pdCurve.x * z + pdCurve.y)) * pdCurve.z;
}

// The multiplication by w undoes the rasteriser's division, at the vertices and nowhere else.
float pdClipZ(float z) {
  float depth = pdCurve.w > 0.0 ? sign(z) * pdDepth(abs(z)) : pdDepth(z);
  return (2.0 * depth - 1.0) * z;
}
