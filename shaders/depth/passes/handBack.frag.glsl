#ifdef COLOUR
uniform highp sampler2D colours;
out vec4 colour;
#endif

void main() {
#ifdef COLOUR
  colour = texelFetch(colours, ivec2(gl_FragCoord.xy), 0);
#endif
#ifdef DEPTH
  gl_FragDepth = toStock(texelFetch(depths, ivec2(gl_FragCoord.xy), 0).r);
#endif
}
