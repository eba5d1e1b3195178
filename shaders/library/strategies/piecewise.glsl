// Depth that is linear in 1/z between knots, or with PD_LINEAR_SEGMENTS in z: see Piecewise.ts.
// A knot is a distance in x and a depth in y. Each vector holds two.
layout(std140) uniform PdKnots {
  vec4 pdKnots[64];
};
uniform highp int pdSegments;

vec2 pdKnot(int i) {
  vec4 pair = pdKnots[i >> 1];
  return (i & 1) == 0 ? pair.xy : pair.zw;
}

// This pixel's distance beyond a knot.
// The two large numbers must cancel before the small one is added; the max keeps a compiler from regrouping them.
float pdPast(float knot) {
  return max(pdShift - knot, -1e38) + pdBeyond;
}

float pdDepth(float z) {
  int low = 0;
  int high = pdSegments;
  while (high - low > 1) {
    int middle = (low + high) >> 1;
    if (pdPast(pdKnot(middle).x) >= 0.0) low = middle;
    else high = middle;
  }
  vec2 near = pdKnot(low);
  vec2 far = pdKnot(high);
#ifdef PD_LINEAR_SEGMENTS
  return near.y + (far.y - near.y) * (pdPast(near.x) / (far.x - near.x));
#else
  float slope = (far.y - near.y) * (far.x / (far.x - near.x));
  // The same line, from whichever end loses no digits.
  if (far.x <= PD_NARROW_SEGMENT * near.x) return near.y + slope * (pdPast(near.x) / z);
  return far.y + slope * (near.x / far.x) - slope * (near.x / z);
#endif
}
