// The usual 1/z projection for one slice, written in the distance beyond its near plane.
// pdCurve is (far / (far - near), far - near).
float pdClipZ(float z, float beyond) {
  float clipZ = 2.0 * pdCurve.x * beyond - z;
  // In a deep slice, rounding could leave a vertex from behind it on its far plane.
  return beyond > pdCurve.y ? max(clipZ, z * 1.0000004) : clipZ;
}
