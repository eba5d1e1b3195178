// Stock depth for another near plane: planes.x is that, and planes.y is near / far.
uniform highp sampler2D depths;
uniform vec2 planes;

void main() {
  float depth = texelFetch(depths, ivec2(gl_FragCoord.xy), 0).r;
  float z = viewDistance(depth);
  gl_FragDepth = isBackground(depth) ? 1.0 : clamp((z - planes.x) / (z * (1.0 - planes.y)), 0.0, 0.9999998);
  gl_FragColor = vec4(0.0);
}
