// Converts a strategy's depth, read through viewDistance.glsl, to what stock three.js would have written.

uniform highp sampler2D strategyDepths;
uniform bool isStockAlready;
// The projection that stock depth is for: see Projection.ts.
uniform vec2 stockTilt;
uniform float stockSlope, stockOffset;
uniform vec4 viewport;
// One step of the destination's buffer.
uniform float stockStep;
// How much too far a surface is put, so that it passes the test when it is drawn again: in each kind of depth.
uniform float stockMargin, strategyMargin;

// However far a surface is, it must not read as sky, and a driver may round the last few steps up to 1.
const float STEPS_SHORT_OF_SKY = 4.0;

// What an oblique near plane adds to clip z / w at this pixel.
float tiltHere(vec2 tilt) {
  return dot(tilt, 2.0 * (gl_FragCoord.xy - viewport.xy) / viewport.zw - 1.0);
}

float toStockDepth(float depth) {
  if (isStockAlready) return depth;
  if (isBackground(depth)) return 1.0;
  float away = 2.0 * pdBackground - 1.0;
  float z = viewDistance(depth + away * strategyMargin);
  // Distant stock depth is close to 1, so its difference from 1 is what keeps the digits.
  float shortOfOne = -0.5 * (tiltHere(stockTilt) + stockSlope + stockOffset / z);
  return 1.0 - clamp(shortOfOne - stockMargin, STEPS_SHORT_OF_SKY * stockStep, 1.0);
}
