// Fills a frame's depth buffer from the destination's. Where that still holds what was handed back to it,
// the finer value that it came from is kept.
uniform highp sampler2D stocks;
// Where stock depth comes from: from 0 to 1 it is that value, at 2 `stocks`, and at 3 the held depth itself.
uniform float source;
// What the held depth is good for: 0 nothing, 1 its distance, 2 as it stands.
uniform int held;

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  float depth = texelFetch(depths, at, 0).r;
  float handed = toStock(depth);
  float stock = source == 3.0 ? handed : source == 2.0 ? texelFetch(stocks, at, 0).r : source;
  bool isKept = held > 0 && stock < 1.0 == handed < 1.0 && abs(stock - handed) <= 2.5 * stockStep.x;
  if (isKept && held == 2) discard;
#ifdef STOCK
  gl_FragDepth = stock;
#else
  // A few steps too far, so that a surface drawn again passes the test against itself.
  float shortOfOne = max(1.0 - stock - (source == 2.0 ? 3.0 * stockStep.x : 0.0), 0.0);
  float z = pdLensOffset / min(-2.0 * shortOfOne - tiltOf(pdLens) - pdLensSlope, -1e-37);
  z = clamp(isKept ? viewDistance(depth) : z, pdNear, pdFar);
  pdShift = 0.0;
  pdBeyond = z;
  vec4 slice = pdSliceAt(depth);
  if (isKept && pdDecode.x == 0.0 && slice.z <= 1.5 * slice.x) {
    pdShift = slice.x;
    // And four steps here, for the same reason.
    pdBeyond = ((depth - slice.y) / (slice.w - slice.y) + 1e-6) * (slice.z - slice.x) * (z / slice.z);
  } else if (isKept) pdBeyond = z *= 1.0000005;
  gl_FragDepth = stock >= 1.0 ? pdFarDepth : pdDepth(z);
#endif
}
