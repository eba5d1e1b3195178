// A shader cannot read a stencil buffer, so it is carried through a colour buffer, one bit to a pass.
uniform int bit;
#ifdef TO_COLOUR
out vec4 colour;

void main() {
  colour = vec4(float(bit) / 255.0, 0.0, 0.0, 1.0);
}
#else
uniform highp sampler2D colours;

void main() {
  if ((int(255.0 * texelFetch(colours, ivec2(gl_FragCoord.xy), 0).r + 0.5) & bit) == 0) discard;
}
#endif
