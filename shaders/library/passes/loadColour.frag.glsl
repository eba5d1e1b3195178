// Draws the destination's colours into a multisampled buffer, which nothing can be copied into.

uniform highp sampler2D destinationColours;
// With hasSamples, what the buffer's own samples resolve to. Where that is the destination's colour they are kept.
uniform highp sampler2D colours;
uniform bool hasSamples;
out vec4 colour;

void main() {
  colour = texelFetch(destinationColours, ivec2(gl_FragCoord.xy), 0);
  if (hasSamples && colour == texelFetch(colours, ivec2(gl_FragCoord.xy), 0)) discard;
}
