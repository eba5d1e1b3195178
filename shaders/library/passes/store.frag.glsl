// Copies a frame into its destination: its colours, its depth as stock depth, or both.

#ifdef COLOUR
uniform highp sampler2D colours;
out vec4 colour;
#endif

// Whether destinationDepths holds the depth that the frame began with.
uniform bool wasLoaded;
// Loading and storing each put a surface a few steps too far.
const float ROUND_TRIP_STEPS = 10.0;

// Whether the frame has left a pixel's depth as it found it. A host's depth may lie outside the range that it gave us.
bool isAsLoaded(float depth, float stock, float loaded) {
  float before = clamp(nearnessOf(storedCurve, loaded), 0.0, 1.0);
  if (isBackground(depth)) return before == 0.0;
  float further = before - nearnessOf(storedCurve, stock);
  return further >= 0.0 && further <= ROUND_TRIP_STEPS * stepAt(storedCurve, before);
}

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
#ifdef COLOUR
  colour = texelFetch(colours, pixel, 0);
#endif
#ifdef DEPTH
  float depth = texelFetch(strategyDepths, pixel, 0).r;
  float stock = toStockDepth(depth);
  if (wasLoaded && !isStockAlready) {
    float loaded = texelFetch(destinationDepths, pixel, 0).r;
    if (isAsLoaded(depth, stock, loaded)) stock = loaded;
  }
  gl_FragDepth = stock;
#endif
}
