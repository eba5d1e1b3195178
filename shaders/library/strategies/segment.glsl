// One segment of a piecewise curve. The coefficients are worked out for each draw: see Draw.clipZ.
uniform float pdPerDistance, pdPerBeyond, pdConstant;

float pdClipZ(float z, float beyond) {
  return pdPerDistance * z + pdPerBeyond * beyond + pdConstant;
}
