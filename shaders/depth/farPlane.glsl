// For sky boxes: pdCurve.x is where the strategy keeps its far plane.
float pdClipZ(float w) {
  return pdCurve.x * w;
}
