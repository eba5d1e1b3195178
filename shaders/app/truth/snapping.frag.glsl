precision highp float;
precision highp int;
out vec4 bytes;

// The depth that the rasteriser interpolated, bit for bit.
void main() {
  bytes = vec4((uvec4(floatBitsToUint(gl_FragCoord.z)) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;
}
