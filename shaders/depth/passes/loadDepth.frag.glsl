// Fills a frame's depth buffer from the destination's stock depth. Where that is still what was stored there,
// the finer depth that it came from is used instead. DepthConverter.ts defines the SOURCE_ and REUSE_ modes.

uniform int source;
uniform int reuse;
uniform float clearValue;
uniform highp sampler2D destinationDepths;

// Storing and reading back rounds stock depth by up to two steps.
const float UNCHANGED_STEPS = 2.5;
// Loaded depth is put about four steps too far, so that a surface which is drawn again passes the test against itself.
// This is that margin for stock depth, for a share of a slice, and for a float32 distance.
const float STOCK_MARGIN_STEPS = 3.0;
const float SLICE_MARGIN = 1e-6;
const float DISTANCE_MARGIN = 1.0000005;

#ifndef INTO_STOCK_DEPTH
float fromStockDepth(float stock) {
  float margin = source == SOURCE_DESTINATION ? STOCK_MARGIN_STEPS * stockStep : 0.0;
  float shortOfOne = max(1.0 - stock - margin, 0.0);
  float z = pdProjectionOffset / min(-2.0 * shortOfOne - tiltHere(pdTilt) - pdProjectionSlope, -PD_TINY);
  pdShift = 0.0;
  pdBeyond = clamp(z, pdNear, pdFar);
  return pdDepth(pdBeyond);
}

float fromStoredDepth(float stored) {
  float z = clamp(viewDistance(stored), pdNear, pdFar);
  PdSegment segment = pdSegmentAt(stored);
  if (PD_DECODER == PD_PIECEWISE && segment.far <= PD_NARROW_SEGMENT * segment.near) {
    // A slice holds more than a float32 distance does, so the distance is rebuilt in two parts.
    float share = (stored - segment.nearDepth) / (segment.farDepth - segment.nearDepth) + SLICE_MARGIN;
    pdShift = segment.near;
    pdBeyond = share * (segment.far - segment.near) * (z / segment.far);
    return pdDepth(z);
  }
  pdShift = 0.0;
  pdBeyond = z * DISTANCE_MARGIN;
  return pdDepth(pdBeyond);
}
#endif

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  float stored = texelFetch(strategyDepths, pixel, 0).r;
  float storedAsStock = toStockDepth(stored);
  float stock = storedAsStock;
  if (source == SOURCE_CLEARVALUE) stock = clearValue;
  if (source == SOURCE_DESTINATION) stock = texelFetch(destinationDepths, pixel, 0).r;

  bool isUnchanged = (stock < 1.0) == (storedAsStock < 1.0) && abs(stock - storedAsStock) <= UNCHANGED_STEPS * stockStep;
  // The buffer holds the right value already.
  if (isUnchanged && reuse == REUSE_VALUE) discard;
#ifdef INTO_STOCK_DEPTH
  gl_FragDepth = stock;
#else
  if (stock >= 1.0) gl_FragDepth = pdFarDepth;
  else if (isUnchanged && reuse == REUSE_DISTANCE) gl_FragDepth = fromStoredDepth(stored);
  else gl_FragDepth = fromStockDepth(stock);
#endif
}
