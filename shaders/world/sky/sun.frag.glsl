in vec2 fromCentre;
in vec3 colour;

void main() {
  float radius = length(fromCentre);
  float glare = 1.4 / (1.0 + radius) * smoothstep(24.0, 0.0, radius);
  gl_FragColor = vec4(colour * (4.0 * smoothstep(1.1, 0.9, radius) + glare), 1.0);
}
