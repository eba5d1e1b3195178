// depth = pdCurve.x / distance - pdCurve.y

// With clip control, clip z / w reaches the buffer untouched.
float pdClipZ(float z) {
  return pdCurve.x - pdCurve.y * z;
}

float pdDepth(float z) {
  return pdCurve.x / z - pdCurve.y;
}
