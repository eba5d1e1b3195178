uniform sampler2D only;
flat in uint id;
out vec4 bytes;

void main() {
  bytes = vec4((uvec4(id) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;
#ifdef LIMITED
  if (distance(bytes, texelFetch(only, ivec2(gl_FragCoord.xy), 0)) > 0.002) discard;
#endif
}
