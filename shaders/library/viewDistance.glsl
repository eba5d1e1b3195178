// Decodes a depth buffer under any strategy. It must compile as GLSL ES 1.00 too, hence no bit operations or while loops.

// The id of the strategy's decoder in x, then the numbers that it needs: see Encoding.ts.
uniform highp vec4 pdDecode;
#define PD_DECODER pdDecode.x
// Piecewise curves need no decoder. Between knots they are linear in 1 / distance, or for an orthographic camera in distance.
#define PD_PIECEWISE 0.0
#define PD_PIECEWISE_LINEAR -1.0
// The knots of a piecewise curve, as distance and depth, two to a vector; and the number of segments between them.
// Their names are public, in DepthRenderer.uniforms. The slices of `fitted` are some of the segments.
uniform highp vec4 pdSlices[64];
uniform highp int pdSliceCount;
// The depth between two stored values; 0 in a float buffer.
uniform highp float pdSpacing;
uniform highp float pdBackground;

// viewDistance.ts puts the strategies' decoders here.
#include <decoders>

// True where nothing has written depth.
bool isBackground(highp float depth) {
  return depth == pdBackground;
}

// One segment of a piecewise curve.
struct PdSegment {
  highp float near;
  highp float nearDepth;
  highp float far;
  highp float farDepth;
};

highp vec2 pdDecodeKnot(int i) {
  highp vec4 pair = pdSlices[i / 2];
  return i / 2 * 2 == i ? pair.xy : pair.zw;
}

PdSegment pdSegmentAt(highp float depth) {
  int low = 0;
  int high = pdSliceCount;
  // Seven halvings search all 127 segments.
  for (int i = 0; i < 7; i++) {
    if (high - low < 2) break;
    int middle = (low + high) / 2;
    highp float knotDepth = pdDecodeKnot(middle).y;
    bool isKnotNearer = pdBackground > 0.0 ? knotDepth <= depth : knotDepth >= depth;
    if (isKnotNearer) low = middle;
    else high = middle;
  }
  return PdSegment(pdDecodeKnot(low).x, pdDecodeKnot(low).y, pdDecodeKnot(high).x, pdDecodeKnot(high).y);
}

// Metres along the view axis.
highp float viewDistance(highp float depth) {
  if (PD_DECODER > PD_PIECEWISE) return pdDistanceAt(depth);
  PdSegment segment = pdSegmentAt(depth);
  highp float nearShare = (segment.farDepth - depth) / (segment.farDepth - segment.nearDepth);
  if (PD_DECODER == PD_PIECEWISE_LINEAR) return segment.far - nearShare * (segment.far - segment.near);
  // The floor keeps an infinite far plane within float32.
  return 1.0 / max(nearShare / segment.near + (1.0 - nearShare) / segment.far, 1e-37);
}

// Metres from this depth to the next one that the buffer can hold.
highp float viewStep(highp float depth) {
  const highp float floatEpsilon = 1.1920929e-7, leastFloat = 2e-38;
  highp float powerOfTwo = exp2(floor(log2(max(depth, leastFloat))));
  highp float spacing = pdSpacing > 0.0 ? pdSpacing : powerOfTwo * floatEpsilon;
  if (PD_DECODER > PD_PIECEWISE) return pdMetresPerDepth(depth) * spacing;
  // Far down a fitted curve the spacing itself is too small for a float, so it is taken as a share of the segment.
  PdSegment segment = pdSegmentAt(depth);
  highp float span = abs(segment.farDepth - segment.nearDepth);
  highp float share = pdSpacing > 0.0 ? pdSpacing / span : powerOfTwo / span * floatEpsilon;
  if (PD_DECODER == PD_PIECEWISE_LINEAR) return share * (segment.far - segment.near);
  highp float z = viewDistance(depth);
  return z / segment.near * share * (segment.far - segment.near) / segment.far * z;
}
