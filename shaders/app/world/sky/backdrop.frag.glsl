in vec2 inPane;

void main() {
  float glow = 1.0 - smoothstep(0.0, 0.85, length((inPane - vec2(0.5, 0.55)) * vec2(1.1, 0.9)));
  gl_FragColor = vec4(mix(vec3(0.11, 0.125, 0.15), vec3(0.27, 0.295, 0.335), glow), 1.0);
}
