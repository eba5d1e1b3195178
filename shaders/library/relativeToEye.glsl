// Rendering relative to the eye: see Cozzi and Ring, 3D Engine Design for Virtual Globes (2011), section 5.4.
// Two float32 numbers that are close have an exact difference, so the eye comes off a vertex before any matrix does.

// The eye in the object's own coordinates, rounded to float32, and that very point in view space.
uniform highp vec3 pdEyeInObject, pdEyeInView;

#ifdef PD_HAS_LOW_PART
// What float32 could not hold of a float64 position.
PD_ATTRIBUTE highp vec3 pdPositionLow;
#else
const highp vec3 pdPositionLow = vec3(0.0);
#endif

// (a - b) + c. The max keeps a compiler from regrouping it, which would lose the small c.
highp vec3 pdDifferencePlus(highp vec3 a, highp vec3 b, highp vec3 c) {
  return max(a - b, -1e38) + c;
}

// modelView * placement * point, where placement is an instance's matrix.
highp vec4 pdToView(highp mat4 modelView, highp mat4 placement, highp vec4 point) {
  highp vec3 turned = (placement * vec4(point.xyz, 0.0)).xyz;
  highp vec3 moved = placement[3].xyz * point.w;
  highp vec3 low = (placement * vec4(pdPositionLow, 0.0)).xyz * point.w;
  // On each axis, the eye comes off the larger of the two.
  highp vec3 isMovedLarger = step(abs(turned), abs(moved));
  highp vec3 larger = moved * isMovedLarger + turned * (1.0 - isMovedLarger);
  highp vec3 smaller = turned * isMovedLarger + moved * (1.0 - isMovedLarger);
  highp vec3 fromEye = pdDifferencePlus(larger, pdEyeInObject * point.w, smaller + low);
  return vec4((modelView * vec4(fromEye, 0.0)).xyz + pdEyeInView * point.w, point.w);
}

// For a product of matrices, which stays as it is.
highp mat4 pdToView(highp mat4 modelView, highp mat4 placement, highp mat4 other) {
  return modelView * placement * other;
}
