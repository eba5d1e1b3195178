// The nearest distance in each block of the depth buffer, in steps of an octave past the near plane.
uniform highp sampler2D depths;
uniform vec2 planes;

void main() {
  ivec2 corner = ivec2(gl_FragCoord.xy) * BLOCK;
  ivec2 last = textureSize(depths, 0) - 1;
  float nearest = pdBackground;
  for (int i = 0; i < BLOCK * BLOCK; i++) {
    float depth = texelFetch(depths, min(corner + ivec2(i % BLOCK, i / BLOCK), last), 0).r;
    nearest = pdBackground > 0.0 ? min(nearest, depth) : max(nearest, depth);
  }
  float steps = floor(float(STEPS_PER_OCTAVE) * log2(viewDistance(nearest) / planes.x) - 0.01);
  gl_FragColor = vec4(isBackground(nearest) ? 1.0 : clamp(steps, 0.0, 254.0) / 255.0);
}
