// For lines and points that lie on a face or on a line, under `coplanar: 'last'`. A pixel of one has the depth of its
// middle, which is some way off, so on a sloping face half of its pixels lie behind the face. The face's depth is
// therefore carried to that middle and compared there, and a pixel that matches is brought in front.

// The depth of the opaque faces.
uniform highp sampler2D pdSurfaceDepths;
// The clip x, y and w of the middle.
in vec3 pdMiddle;
// The viewport's middle and half its size, in pixels.
uniform float pdViewportX, pdViewportY, pdViewportHalfWidth, pdViewportHalfHeight;
// Where in its pixel a face's depth was taken, from the centre.
uniform float pdSampleX, pdSampleY;
// How far a line may be from a face that it lies on: the slope over so many pixels, so much depth, and a share of the depth.
uniform float pdSnappingPixels, pdRoundingDepth, pdRoundingShare;
// How far it is pushed back among lines, at a distance of 1.
uniform float pdLineBack;

// A face whose depth is pushed back lies behind its lines. Further behind than this many pixels, it hides none of a thin one.
const float PD_PUSHED_PIXELS = 1.5;

float pdSurfaceAt(ivec2 offset) {
  ivec2 pixel = clamp(ivec2(gl_FragCoord.xy) + offset, ivec2(0), textureSize(pdSurfaceDepths, 0) - 1);
  return texelFetch(pdSurfaceDepths, pixel, 0).r;
}

// Along one axis: the face's change of depth over a pixel, how much that changes in turn, and the change on the other side.
// Lines often lie on a crease or an outline, so it is taken from the side that is flat.
struct PdSlope {
  float change;
  float bend;
  float otherSide;
};

PdSlope pdSurfaceSlope(float here, ivec2 axis) {
  vec2 near = vec2(pdSurfaceAt(-axis), pdSurfaceAt(axis));
  vec2 further = vec2(pdSurfaceAt(-2 * axis), pdSurfaceAt(2 * axis));
  vec2 changes = vec2(here - near.x, near.y - here);
  vec2 bends = abs(2.0 * near - further - here);
  if (bends.y < bends.x) {
    changes = changes.yx;
    bends = bends.yx;
  }
  if (bends.x < 0.25 * abs(changes.x)) return PdSlope(changes.x, bends.x, changes.y);
  if (abs(changes.y) < abs(changes.x)) changes = changes.yx;
  return PdSlope(changes.x, 0.0, changes.y);
}

float pdOntoSurface(float depth, float inverseW) {
  float away = 2.0 * pdFarDepth - 1.0;
  float surface = pdSurfaceAt(ivec2(0));
  float rounding = pdRoundingDepth + pdRoundingShare * depth;
  float back = 0.0;
  if (pdLineBack != 0.0) {
    // pdSurfaceDepth has left this pixel's distance in pdShift and pdBeyond.
    float unmoved = pdDepth(pdShift + pdBeyond);
    pdBeyond = max(pdBeyond + pdLineBack / inverseW, pdNear - pdShift);
    back = away * (pdDepth(pdShift + pdBeyond) - unmoved) + sign(pdLineBack) * rounding;
  }
  if (surface == pdFarDepth) return depth + away * back;

  PdSlope alongX = pdSurfaceSlope(surface, ivec2(1, 0));
  PdSlope alongY = pdSurfaceSlope(surface, ivec2(0, 1));
  vec2 gradient = vec2(alongX.change, alongY.change);
  float slope = length(gradient);
  vec2 middle = vec2(pdViewportX, pdViewportY) + vec2(pdViewportHalfWidth, pdViewportHalfHeight) * pdMiddle.xy / pdMiddle.z;
  vec2 offset = middle - gl_FragCoord.xy - vec2(pdSampleX, pdSampleY);
  float behind = away * (depth - surface - dot(gradient, offset));

  // The further the depth is carried, the more its rounding and its curve count.
  vec2 reach = abs(offset);
  float doubt = rounding * (1.0 + reach.x + reach.y);
  doubt += dot(vec2(alongX.bend, alongY.bend), 0.5 * reach * (reach + 1.0));
  // Beside a crease, this pixel may belong to either face. A larger jump is an outline, and no crease.
  vec2 creases = abs(vec2(alongX.otherSide, alongY.otherSide) - gradient);
  doubt += dot(creases * step(creases, vec2(2.0 * slope)), reach);
  bool liesOn = behind <= pdSnappingPixels * slope + doubt && -behind <= PD_PUSHED_PIXELS * slope + 4.0 * doubt;

  // From here on, greater is further.
  depth *= away;
  surface *= away;
  // A pixel's worth of slope puts it in front of all the face's samples. It must be in front of the face's true
  // place too, where a decal will come.
  if (liesOn) depth = min(depth - rounding, surface - slope - 3.0 * rounding);
  // Its order among lines must neither bring it through a face nor send it behind one.
  if (depth < surface) depth = min(depth + back, max(depth, surface - 0.6 * slope - rounding));
  return away * depth;
}
