// The real depth buffer, through MEASURE: its decoded distance, or its step.
uniform highp sampler2D source;
uniform vec3 colours[10];
uniform float skyOpacity;

void main() {
  float depth = texelFetch(source, ivec2(gl_FragCoord.xy), 0).r;
  float decades = log2(MEASURE(depth)) * 0.30103 - float(FIRST);
  float along = clamp(decades, 0.0, 8.999);
  vec3 colour = mix(colours[int(along)], colours[int(along) + 1], fract(along));
  // Ten contour bands to a decade give shape to what would otherwise be a smooth wash.
  gl_FragColor = isBackground(depth) ? vec4(0.0, 0.0, 0.0, skyOpacity) : vec4(colour * (1.0 - 0.14 * fract(10.0 * decades)), 1.0);
}
