precision highp float;
uniform highp sampler2D colours;
out vec4 colour;

void copyColour() {
  colour = texelFetch(colours, ivec2(gl_FragCoord.xy), 0);
}
