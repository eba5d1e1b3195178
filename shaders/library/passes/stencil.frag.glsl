// A shader cannot read a stencil buffer, so it is carried through a colour buffer, one bit at a time.
#ifdef TO_COLOUR
out vec4 colour;

void main() {
  colour = vec4(1.0);
}
#else
uniform highp sampler2D colours;

void main() {
  // With MSAA, the bit goes by most of the pixel's samples.
  if (texelFetch(colours, ivec2(gl_FragCoord.xy), 0).r < 0.5) discard;
}
#endif
