uniform highp sampler2D depths;
// Clip z and w as linear functions of the view distance.
uniform vec4 projection;

void main() {
  copyColour();
  float depth = texelFetch(depths, ivec2(gl_FragCoord.xy), 0).r;
  vec2 clip = projection.xz * viewDistance(depth) + projection.yw;
  gl_FragDepth = isBackground(depth) ? 1.0 : 0.5 * clip.x / clip.y + 0.5;
}
