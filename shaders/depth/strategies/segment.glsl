// One segment of a piecewise curve: see Draw.line.
uniform vec4 pdLine;

float pdClipZ(float z, float beyond) {
  return pdLine.x * z + pdLine.y * beyond + pdLine.z;
}
