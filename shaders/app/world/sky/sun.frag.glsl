in vec2 fromCentre;
in vec3 colour;

void main() {
  float radius = length(fromCentre);
  float glare = 1.4 / (1.0 + radius) * (1.0 - smoothstep(0.0, 24.0, radius));
  gl_FragColor = vec4(colour * (4.0 * (1.0 - smoothstep(0.9, 1.1, radius)) + glare), 1.0);
}
