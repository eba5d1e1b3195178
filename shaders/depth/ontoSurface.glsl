// For lines and points under `coplanar: 'last'`. A pixel of one has the depth of its middle, which is some way off,
// so on a sloping face half of its pixels lie behind the face. Those are brought in front of it.

// The depth of the opaque faces.
uniform highp sampler2D pdSurfaceDepths;
// How far a pixel may be from the middle of its line: so many pixels, and so many more at a distance of 1.
uniform float pdLineRadius, pdLineRadiusAtOne;
// The rounding between a line's depth and a face's: so much depth, and a share of the depth.
uniform float pdRoundingDepth, pdRoundingShare;

float pdSurfaceAt(ivec2 offset) {
  ivec2 pixel = clamp(ivec2(gl_FragCoord.xy) + offset, ivec2(0), textureSize(pdSurfaceDepths, 0) - 1);
  return texelFetch(pdSurfaceDepths, pixel, 0).r;
}

// The face's slope along an axis. Lines often lie on a crease or an outline, so it is taken from the side that is flat.
float pdSurfaceSlope(float here, ivec2 axis) {
  vec2 near = vec2(pdSurfaceAt(-axis), pdSurfaceAt(axis));
  vec2 further = vec2(pdSurfaceAt(-2 * axis), pdSurfaceAt(2 * axis));
  vec2 slopes = abs(near - here);
  vec2 bends = abs(2.0 * near - further - here);
  float slope = bends.x < bends.y ? slopes.x : slopes.y;
  bool isFlat = min(bends.x, bends.y) < 0.25 * slope;
  return isFlat ? slope : min(slopes.x, slopes.y);
}

float pdOntoSurface(float depth, float inverseW) {
  float radius = pdLineRadius + pdLineRadiusAtOne * inverseW;
#ifdef PD_POINT
  radius += length((gl_PointCoord - 0.5) / vec2(dFdx(gl_PointCoord.x), dFdy(gl_PointCoord.y)));
#endif
  float surface = pdSurfaceAt(ivec2(0));
  if (surface == pdFarDepth) return depth;
  float slope = length(vec2(pdSurfaceSlope(surface, ivec2(1, 0)), pdSurfaceSlope(surface, ivec2(0, 1))));
  float rounding = pdRoundingDepth + pdRoundingShare * surface;
  float away = 2.0 * pdFarDepth - 1.0;
  if (away * (depth - surface) > radius * slope + rounding) return depth;
  // A pixel's worth of slope puts it in front of all the face's samples. The face's depth was pushed back by a rounding,
  // or by two where the driver's unit of polygon offset is two steps.
  return away * min(away * depth, away * surface - slope - 3.0 * rounding);
}
