// The family of the curve (0 piecewise, 1 logarithmic, 2 linear), then its parameters: see Encoding.ts.
uniform highp vec4 pdDecode;
// The knots of a piecewise curve, two to a vector, and the number of segments between them.
uniform highp vec4 pdSlices[64];
uniform highp int pdSliceCount;
// The depth between two stored values; 0 in a float buffer.
uniform highp float pdSpacing;
uniform highp float pdBackground;

// True where nothing has written depth.
bool isBackground(highp float depth) {
  return depth == pdBackground;
}

highp vec2 pdSliceEnd(int i) {
  highp vec4 pair = pdSlices[i / 2];
  return i / 2 * 2 == i ? pair.xy : pair.zw;
}

// The distance and depth at the near end, then the far end, of the segment that holds a depth.
highp vec4 pdSliceAt(highp float depth) {
  int low = 0;
  int high = pdSliceCount;
  for (int i = 0; i < 7; i++) {
    if (high - low < 2) break;
    int middle = (low + high) / 2;
    if (pdBackground > 0.0 ? pdSliceEnd(middle).y <= depth : pdSliceEnd(middle).y >= depth) low = middle;
    else high = middle;
  }
  return vec4(pdSliceEnd(low), pdSliceEnd(high));
}

// Metres along the view axis.
highp float viewDistance(highp float depth) {
  if (pdDecode.x == 2.0) return pdDecode.y + pdDecode.z * depth;
  if (pdDecode.x == 1.0) return (exp2(depth * pdDecode.w) - pdDecode.z) / pdDecode.y;
  highp vec4 slice = pdSliceAt(depth);
  highp float nearShare = (slice.w - depth) / (slice.w - slice.y);
  return 1.0 / max(nearShare / slice.x + (1.0 - nearShare) / slice.z, 1e-37);
}

// Metres from this depth to the next one that the buffer can hold.
highp float viewStep(highp float depth) {
  highp float power = exp2(floor(log2(max(depth, 2e-38))));
  if (pdDecode.x == 0.0) {
    // Far down a fitted curve the spacing itself is too small for a float, so it is taken as a share of the segment.
    highp vec4 slice = pdSliceAt(depth);
    highp float span = abs(slice.w - slice.y);
    highp float share = pdSpacing > 0.0 ? pdSpacing / span : power / span * 1.1920929e-7;
    highp float z = viewDistance(depth);
    return z / slice.x * share * (slice.z - slice.x) / slice.z * z;
  }
  highp float spacing = pdSpacing > 0.0 ? pdSpacing : power * 1.1920929e-7;
  if (pdDecode.x == 2.0) return abs(pdDecode.z) * spacing;
  return exp2(depth * pdDecode.w) * 0.6931472 * pdDecode.w / pdDecode.y * spacing;
}
