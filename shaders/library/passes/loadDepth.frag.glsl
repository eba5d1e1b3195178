// Fills a frame's depth buffer from the destination's stock depth. Where that is still what was stored there,
// the finer depth that it came from is used instead. Converter.ts defines the SOURCE_ and REUSE_ modes.

uniform int source;
uniform int reuse;
uniform float clearValue;
uniform StockCurve loadedCurve;

// Storing and reading back rounds stock depth by up to two steps.
const float UNCHANGED_STEPS = 2.5;
// Loaded depth is put about four steps too far, so that a surface which is drawn again passes the test against itself.
// This is that margin for stock depth, for a share of a slice, and for a float32 distance.
const float STOCK_MARGIN_STEPS = 3.0;
const float SLICE_MARGIN = 1e-6;
const float DISTANCE_MARGIN = 5e-7;

#ifndef INTO_STOCK_DEPTH
float fromStockDepth(float nearness) {
  float margin = source == SOURCE_DESTINATION ? STOCK_MARGIN_STEPS * stepAt(loadedCurve, nearness) : 0.0;
  pdShift = 0.0;
  pdBeyond = clamp(distanceAt(loadedCurve, max(nearness - margin, 0.0)), pdNear, pdFar);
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
  pdBeyond = z + abs(z) * DISTANCE_MARGIN;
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

  float nearness = nearnessOf(loadedCurve, stock);
  bool isUnchanged = (nearness > 0.0) == (nearnessOf(loadedCurve, storedAsStock) > 0.0) &&
    abs(stock - storedAsStock) <= UNCHANGED_STEPS * (stockStep.x + stockStep.y * stock);
  if (isUnchanged && reuse == REUSE_INTACT) discard;
  if (isUnchanged && reuse == REUSE_VALUE) gl_FragDepth = stored;
#ifdef INTO_STOCK_DEPTH
  else gl_FragDepth = stock;
#else
  else if (nearness <= 0.0) gl_FragDepth = pdFarDepth;
  else if (isUnchanged && reuse == REUSE_DISTANCE) gl_FragDepth = fromStoredDepth(stored);
  else gl_FragDepth = fromStockDepth(nearness);
#endif
}
