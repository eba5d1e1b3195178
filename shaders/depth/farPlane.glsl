// For sky boxes: pdCurve.x is where the strategy keeps its far plane.
float pdClipZ(float ignored) {
  return pdCurve.x * gl_Position.w;
}
