// Converts a strategy's depth, read through viewDistance.glsl, to what stock three.js would have written.

// How stock depth follows from distance: see Projection.ts.
struct StockCurve {
  bool isOrthographic;
  vec2 tilt;
  float slope, offset, windowEnd, windowSpan, log2Top;
};

uniform highp sampler2D strategyDepths, destinationDepths;
uniform bool isStockAlready;
uniform StockCurve storedCurve;
uniform float stockSky;
uniform vec4 viewport;
// One step of the destination's buffer: so much depth, and a share of the depth.
uniform vec2 stockStep;
// How much too far a surface is put, so that it passes the test when it is drawn again: in each kind of depth.
uniform float stockMarginSteps, strategyMargin;

// However far a surface is, it must not read as sky, and a driver may round the last few steps up to 1.
const float STEPS_SHORT_OF_SKY = 4.0;

// Distant stock depth is close to that of the far plane, so its difference from that is what keeps the digits.
// A "nearness" is that difference, from 0 at the far plane to 1 at the near one.

float nearnessOf(StockCurve curve, float stock) {
  return (curve.windowEnd - stock) / curve.windowSpan;
}

float stepAt(StockCurve curve, float nearness) {
  return stockStep.x / abs(curve.windowSpan) + stockStep.y * nearness;
}

// What an oblique near plane adds to clip z / w at this pixel.
float tiltHere(StockCurve curve) {
  return dot(curve.tilt, 2.0 * (gl_FragCoord.xy - viewport.xy) / viewport.zw - 1.0);
}

float nearnessAt(StockCurve curve, float z) {
  if (curve.isOrthographic) return -0.5 * (curve.slope * z + curve.offset);
  if (curve.log2Top > 0.0) return 1.0 - log2(1.0 + z) / curve.log2Top;
  return -0.5 * (tiltHere(curve) + curve.slope + curve.offset / z);
}

float distanceAt(StockCurve curve, float nearness) {
  if (curve.isOrthographic) return (-2.0 * nearness - curve.offset) / curve.slope;
  if (curve.log2Top > 0.0) return exp2((1.0 - nearness) * curve.log2Top) - 1.0;
  // The bound keeps an infinite far plane within float32.
  return curve.offset / min(-2.0 * nearness - tiltHere(curve) - curve.slope, -1e-37);
}

float toStockDepth(float depth) {
  if (isStockAlready) return depth;
  if (isBackground(depth)) return stockSky;
  float away = 2.0 * pdBackground - 1.0;
  float nearness = nearnessAt(storedCurve, viewDistance(depth + away * strategyMargin));
  float step = stepAt(storedCurve, max(nearness, 0.0));
  nearness = clamp(nearness - stockMarginSteps * step, STEPS_SHORT_OF_SKY * step, 1.0);
  return storedCurve.windowEnd - storedCurve.windowSpan * nearness;
}
