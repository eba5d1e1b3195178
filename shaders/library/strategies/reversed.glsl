// depth = near * (far - z) / (z * (far - near)), in a form that holds for a far plane at 1e37.

// With clip control, clip z / w reaches the buffer untouched.
float pdClipZ(float z, float beyond) {
  float scale = pdNear / (1.0 - pdNear / pdFar);
  return scale - scale / pdFar * z;
}

float pdDepth(float z) {
  float scale = pdNear / (1.0 - pdNear / pdFar);
  return scale / z - scale / pdFar;
}
