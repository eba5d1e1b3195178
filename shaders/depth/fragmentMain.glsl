#ifdef PD_PER_PIXEL
in vec3 pdMeant;
// polygonOffset, which GL does not apply to gl_FragDepth: factor, units, and units relative to the depth.
uniform vec4 pdOffset;
#endif
#ifdef PD_READS_DEPTH
in float pdStockZ;
#endif

void main() {
#ifdef PD_PER_PIXEL
  float nearness = gl_FragCoord.w * pdScale;
#else
  float nearness = gl_FragCoord.w;
#endif
#ifdef PD_READS_DEPTH
  float stock = pdOwnDepth = 0.5 + 0.5 * pdStockZ * nearness;
  pdFragCoord = vec4(gl_FragCoord.xy, stock, nearness);
#endif

#ifdef PD_PER_PIXEL
  bool isPlain = pdMeant.xy == vec2(0.0);
  bool isPinned = pdMeant.y > 0.999;
  bool isTooFar = isPlain && nearness * pdFar < 1.0 && nearness > 0.0 && pdTilt == vec2(0.0);
  float meant = nearness * (1.0 + pdMeant.x);
  #ifdef PD_WRITES_DEPTH
  pdMain();
  if (pdOwnDepth != stock) {
    meant += 2.0 * (pdOwnDepth - stock) / pdLensOffset;
    isPlain = false;
    isPinned = pdOwnDepth >= 1.0;
  }
  #endif
  // MSAA may shade a pixel centre that lies off its triangle, where the distance can be anything.
  float z = clamp(1.0 / max(meant, 1e-37), pdNear, pdFar);
  pdShift = 0.0;
  pdBeyond = z;
  #ifdef PD_SHIFTED
  if (isPlain && abs(pdMeant.z) < 0.25 * z) {
    pdShift = pdEyeShift;
    pdBeyond = pdMeant.z;
  }
  #endif
  float depth = isPinned ? pdFarDepth : pdDepth(z);
  #ifdef PD_WRITES_DEPTH
  gl_FragDepth = depth;
  #else
  float slope = max(abs(dFdx(depth)), abs(dFdy(depth)));
  gl_FragDepth = depth + (pdOffset.x * slope + pdOffset.y + pdOffset.z * depth);
  pdMain();
  #endif
  if (isTooFar) discard;
#else
  pdMain();
#endif
}
