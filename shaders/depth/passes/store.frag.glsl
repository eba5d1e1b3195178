// Copies a frame into its destination: its colours, its depth as stock depth, or both.

#ifdef COLOUR
uniform highp sampler2D colours;
out vec4 colour;
#endif

void main() {
#ifdef COLOUR
  colour = texelFetch(colours, ivec2(gl_FragCoord.xy), 0);
#endif
#ifdef DEPTH
  gl_FragDepth = toStockDepth(texelFetch(strategyDepths, ivec2(gl_FragCoord.xy), 0).r);
#endif
}
