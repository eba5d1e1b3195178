// One segment of a piecewise curve. The coefficients are worked out for each draw: see Draw.clipZ.
// They are its perDistance, perBeyond and constant.
uniform vec4 pdSegment;

float pdClipZ(float z, float beyond) {
  return pdSegment.x * z + pdSegment.y * beyond + pdSegment.z;
}
