in float pdBias;
// polygonOffset, which GL does not apply to gl_FragDepth: factor, units, and units relative to the depth.
uniform highp vec4 pdOffset;

void main() {
  float z = 1.0 / gl_FragCoord.w + pdBias;
  // MSAA may shade a pixel centre that lies off its triangle, where the distance can be anything.
  float depth = pdDepth(max(z, pdRange.x));
  float slope = max(abs(dFdx(depth)), abs(dFdy(depth)));
  gl_FragDepth = depth + (pdOffset.x * slope + pdOffset.y + pdOffset.z * depth);
  pdMain();
  if (z > pdRange.y) discard;
}
